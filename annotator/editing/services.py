from collections.abc import Sequence
from typing import NamedTuple

from django.db import transaction
from django.db.models import QuerySet

from annotator.accounts.models import User
from annotator.corpus.faults import as_reviewed, lift_repaired_flags
from annotator.corpus.models import (
    FINISHED,
    Cause,
    Document,
    DocumentKind,
    Pins,
    Revision,
    Sentence,
    Status,
)
from annotator.corpus.queries import locked, next_stamp, refuse_joined
from annotator.errors import ConflictError, RefusedError
from annotator.grammar.services import request_grammar_update
from annotator.parsing.services import request_retraining
from annotator.prepared import prepared
from annotator.projects.access import Action, require
from annotator.projects.models import Project
from annotator.projects.services import settle_scheme
from annotator.work.claiming import note_saved
from annotator.work.guards import refuse_change
from treebank.scheme import Scheme
from treebank.tree import Tree
from treebank.validation import Problem, validate


def save_tree(
    *,
    user: User,
    sentence: Sentence,
    parent: int,
    tree: Tree,
    done: bool | None = None,
    pins: Pins | None = None,
) -> Sentence:
    """Append a revision. With `done` left out, a finished tree stays so while it is valid."""
    project, pins = sentence.project, pins or {}
    require(user, project, Action.ANNOTATE)
    if not tree.words:
        raise RefusedError("invalid", "A tree needs at least one word.")
    if beyond := [word for word in pins if int(word) > len(tree.words)]:
        raise RefusedError("invalid", f"The sentence has no word {beyond[0]}.")
    tree = as_reviewed(tree)
    with transaction.atomic():
        sentence = locked(sentence)
        if not sentence.joined_to_id:
            refuse_change(user, sentence)
            refuse_stale(sentence, parent)
            status = status_after_save(sentence, tree, done)
            former_sent_id, former_status = sentence.sent_id, sentence.status
            append_revision(user, sentence, tree, status, pins, Cause.EDIT)
            lift_repaired_flags(sentence, former_sent_id)
            note_saved(sentence, user, former_status)
        elif tree != sentence.tree:
            # It is refused below, but kept in the history of the sentence that took this one in.
            append_revision(user, sentence, tree, Status.IN_PROGRESS, pins, Cause.EDIT)
    refuse_joined(sentence)
    return sentence


def refuse_stale(sentence: Sentence, parent: int) -> None:
    if sentence.revision != parent:
        raise ConflictError(
            "stale_revision",
            "This sentence has been saved elsewhere since you opened it.",
            revision=sentence.revision,
        )


def blocking_problems(tree: Tree, scheme: Scheme) -> list[Problem]:
    return [problem for problem in validate(tree, scheme) if problem.blocking]


class Change(NamedTuple):
    sentence: Sentence
    tree: Tree
    status: str
    pins: Pins


def append_revision(
    user: User, sentence: Sentence, tree: Tree, status: str, pins: Pins, cause: Cause
) -> None:
    append_revisions(user, sentence.project, [Change(sentence, tree, status, pins)], cause)


def append_revisions(
    user: User, project: Project, changes: Sequence[Change], cause: Cause
) -> list[Revision]:
    """For services that have checked the role, and locked the sentences."""
    scheme, stamp, revisions = project.scheme, next_stamp(project), []
    settle_scheme(project=project, scheme=scheme)
    private = _private_documents(project)
    listed = [each for each in changes if each.sentence.document_id not in private]
    if any(each.status in FINISHED or each.sentence.status in FINISHED for each in listed):
        request_grammar_update(project=project)
    finishing = [
        s.pk for s, _, status, _ in listed if status in FINISHED and s.status not in FINISHED
    ]
    for sentence, tree, status, pins in changes:
        sentence.set_tree(tree, scheme)
        sentence.status = status
        sentence.stamp = 0 if sentence.document_id in private else stamp
        sentence.revision += 1
        sentence.save()
        revisions.append(
            Revision(
                sentence=sentence,
                number=sentence.revision,
                parent=sentence.revision - 1,
                author=user,
                cause=cause,
                status=status,
                pins=pins,
                packed_tree=sentence.packed_tree,
            )
        )
    revisions = Revision.objects.bulk_create(revisions)
    if finishing:
        project.assignments.filter(sentence__in=finishing, sent_back=True).update(sent_back=False)
        request_retraining(project=project)
    return revisions


@prepared
def _private_documents(project: Project) -> QuerySet[Document, int]:
    return project.documents.filter(kind=DocumentKind.COPIES).values_list("pk", flat=True)


def status_after_save(sentence: Sentence, tree: Tree, done: bool | None) -> Status:
    blocking = blocking_problems(tree, sentence.project.scheme)
    if done and blocking:
        raise RefusedError(
            "invalid_tree",
            f"This tree cannot be marked done yet. {blocking[0].message}",
            problems=[problem._asdict() for problem in blocking],
        )
    if done is None:
        done = sentence.status in FINISHED and not blocking
    if done and sentence.status == Status.APPROVED:  # only a linguist gets this far
        return Status.APPROVED
    return Status.DONE if done else Status.IN_PROGRESS
