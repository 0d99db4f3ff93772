"""Annotating the text of approved sentences afresh, to be scored against their trees."""

from django.db import transaction
from django.db.models import OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce

from annotator.accounts.models import User
from annotator.corpus.models import FINISHED, Revision, Sentence, Status
from annotator.corpus.packing import unpack_tree
from annotator.corpus.queries import sentences_of
from annotator.errors import RefusedError
from annotator.projects.access import Action, lock, require
from annotator.projects.models import Project
from annotator.work.assigning import refuse_strangers
from annotator.work.copies import copies_document
from annotator.work.models import Assignment, Purpose
from annotator.work.queries import assignments_of
from treebank import Scheme, Tree, TreebankError
from treebank.evaluation import evaluate

MEASURES = ("Words", "Tags", "UAS", "LAS")


def start(*, user: User, project: Project, count: int, learner: int | None = None) -> list[int]:
    """The ids of the new copies. Everyone gets the same sentences, so scores can be compared."""
    from annotator.parsing.preannotation import segmenter  # it loads the parser

    learner = learner or user.pk
    require(user, project, Action.ANNOTATE if learner == user.pk else Action.JUDGE)
    refuse_strangers(project, [learner])
    # By the dictionary alone: the parser has learnt the answers.
    scheme = project.scheme
    segment = segmenter(project, scheme)
    with transaction.atomic():
        lock(project)
        met = project.assignments.filter(user=learner).values("sentence")
        approved = sentences_of(project).filter(status=Status.APPROVED).exclude(pk__in=met)
        if not (originals := list(approved[:count])):
            message = "There is no approved tree left that is new to this person."
            raise RefusedError("nothing_to_practise", message)
        document, ids = copies_document(project), []
        for original in originals:
            copy = Sentence(
                project=project, document=document, position=original.position, status=Status.RAW
            )
            text = Tree(()).with_comment("text", scheme.text(original.tree))
            copy.set_tree(segment(text), scheme)
            copy.save()
            project.assignments.create(
                sentence=original, user_id=learner, purpose=Purpose.PRACTICE, copy=copy
            )
            ids.append(copy.pk)
    return ids


def results(project: Project, viewer: User) -> QuerySet[Assignment]:
    """Finished practice, the newest first, less what would give the viewer an answer away."""
    unsolved = Assignment.objects.filter(user=viewer, purpose=Purpose.PRACTICE).exclude(
        copy__status__in=FINISHED
    )
    rows = assignments_of(project).filter(purpose=Purpose.PRACTICE, copy__status__in=FINISHED)
    # The answer as it was when the text was taken, since the sentence may be split later.
    answers = Revision.objects.filter(
        sentence=OuterRef("sentence"), created__lte=OuterRef("created")
    ).order_by("-number")
    answer = Coalesce(Subquery(answers.values("packed_tree")[:1]), "sentence__packed_tree")
    rows = rows.exclude(sentence__in=unsolved.values("sentence")).annotate(packed_answer=answer)
    return rows.select_related("user", "copy", "sentence__document").order_by("-pk")


def answer_of(result: Assignment) -> Tree:
    return unpack_tree(vars(result)["packed_answer"])


def scores(answer: Tree, tree: Tree, scheme: Scheme) -> dict[str, float] | None:
    """None if the text was altered, since words are matched by their characters."""
    try:
        found = evaluate([answer], [tree], scheme)
    except TreebankError:
        return None
    return {name: round(found[name], 2) for name in MEASURES}
