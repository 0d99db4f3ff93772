from django.db import transaction

from annotator.accounts.models import User
from annotator.corpus.faults import as_reviewed, lift_repaired_flags
from annotator.corpus.models import FINISHED, Sentence, Status
from annotator.errors import ConflictError, RefusedError
from annotator.grammar.services import request_grammar_update
from annotator.projects.access import Action, require
from annotator.projects.services import settle_scheme
from treebank.tree import Tree
from treebank.validation import validate


@transaction.atomic
def save_tree(
    *, user: User, sentence: Sentence, parent: int, tree: Tree, done: bool | None = None
) -> Sentence:
    """Append a revision. With `done` left out, a finished tree stays so while it is valid."""
    project = sentence.project
    require(user, project, Action.ANNOTATE)
    sentence = Sentence.objects.select_for_update().get(pk=sentence.pk)
    if sentence.revision != parent:
        raise ConflictError(
            "stale_revision",
            "This sentence has been saved elsewhere since you opened it.",
            revision=sentence.revision,
        )
    if not tree.words:
        raise RefusedError("invalid", "A tree needs at least one word.")
    scheme = project.scheme
    blocking = [problem for problem in validate(tree, scheme) if problem.blocking]
    if done and blocking:
        raise RefusedError(
            "invalid_tree",
            f"This tree cannot be marked done yet. {blocking[0].message}",
            problems=[problem._asdict() for problem in blocking],
        )
    was_finished = sentence.status in FINISHED
    if done is None:
        done = was_finished and not blocking

    settle_scheme(project=project, scheme=scheme)
    former_sent_id = sentence.sent_id
    sentence.set_tree(as_reviewed(tree), scheme)
    sentence.status = Status.DONE if done else Status.IN_PROGRESS
    sentence.revision += 1
    sentence.save()
    lift_repaired_flags(sentence, former_sent_id)
    sentence.revisions.create(
        number=sentence.revision,
        parent=parent,
        author=user,
        status=sentence.status,
        packed_tree=sentence.packed_tree,
    )
    if done or was_finished:
        request_grammar_update(project=project)
    return sentence
