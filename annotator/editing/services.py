from collections.abc import Sequence
from typing import NamedTuple

from django.db import transaction

from annotator.accounts.models import User
from annotator.corpus.faults import as_reviewed, lift_repaired_flags
from annotator.corpus.models import FINISHED, Cause, Pins, Revision, Sentence, Status
from annotator.corpus.queries import locked, next_stamp, refuse_joined
from annotator.errors import ConflictError, RefusedError
from annotator.grammar.services import request_grammar_update
from annotator.projects.access import Action, require
from annotator.projects.models import Project
from annotator.projects.services import settle_scheme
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
            refuse_stale(sentence, parent)
            status = _status(sentence, blocking_problems(tree, project.scheme), done)
            former_sent_id = sentence.sent_id
            append_revision(user, sentence, tree, status, pins, Cause.EDIT)
            lift_repaired_flags(sentence, former_sent_id)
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
    if any(each.status in FINISHED or each.sentence.status in FINISHED for each in changes):
        request_grammar_update(project=project)
    for sentence, tree, status, pins in changes:
        sentence.set_tree(tree, scheme)
        sentence.status, sentence.stamp = status, stamp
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
    return Revision.objects.bulk_create(revisions)


def _status(sentence: Sentence, blocking: list[Problem], done: bool | None) -> Status:
    if done and blocking:
        raise RefusedError(
            "invalid_tree",
            f"This tree cannot be marked done yet. {blocking[0].message}",
            problems=[problem._asdict() for problem in blocking],
        )
    if done is None:
        done = sentence.status in FINISHED and not blocking
    return Status.DONE if done else Status.IN_PROGRESS
