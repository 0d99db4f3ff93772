from collections.abc import Sequence

from django.db import transaction

from annotator.accounts.models import User
from annotator.agreement.cases import Case, cases_of, ready_sentences, unanimous_ids
from annotator.corpus.faults import as_reviewed, lift_repaired_flags
from annotator.corpus.models import Cause, Pins, Sentence, Status
from annotator.editing.services import Change, append_revisions, blocking_problems
from annotator.errors import ConflictError, RefusedError
from annotator.projects.access import Action, lock, require
from annotator.projects.models import Project
from annotator.work.claiming import hold
from annotator.work.models import Purpose
from treebank.tree import Tree

_BATCH = 200


def merged_tree(case: Case, version: str, choices: Sequence[int]) -> Tree:
    if version != case.version:
        message = "A tree of this sentence has been saved since you opened it."
        raise ConflictError("stale_revision", message)
    return as_reviewed(case.adjudication.merged(choices))


def adjudicate(
    *, user: User, sentence: Sentence, version: str, choices: Sequence[int], approve: bool
) -> Sentence:
    """Unless it is approved, the merged tree becomes the adjudicator's own work in progress."""
    project = sentence.project
    require(user, project, Action.JUDGE)
    with transaction.atomic():
        lock(project)
        cases = cases_of(project, user, list(ready_sentences(project, user).filter(pk=sentence.pk)))
        if not cases:
            message = "This sentence has been adjudicated, or someone is still annotating it."
            raise ConflictError("not_ready", message)
        sentence, tree = cases[0].sentence, merged_tree(cases[0], version, choices)
        if not approve:
            # Without pins, the parser would undo the choices at the first edit.
            ids = range(1, len(tree.words) + 1)
            pins: Pins = {str(word): ["word", "tag", "head", "relation"] for word in ids}
            _settle(user, project, [Change(sentence, tree, Status.IN_PROGRESS, pins)])
            hold(sentence, user)
        elif problems := blocking_problems(tree, project.scheme):
            raise RefusedError(
                "invalid_tree",
                f"These choices do not make a valid tree. {problems[0].message}",
                problems=[problem._asdict() for problem in problems],
            )
        else:
            _settle(user, project, [Change(sentence, tree, Status.APPROVED, {})])
    return sentence


def accept_unanimous(*, user: User, project: Project) -> int:
    """Approve the ready sentences on which all agree, unless the scheme has outdated their tree."""
    require(user, project, Action.JUDGE)
    ids, accepted, scheme = unanimous_ids(project, user), 0, project.scheme
    for start in range(0, len(ids), _BATCH):
        with transaction.atomic():  # short ones, so that others can save meanwhile
            lock(project)
            batch = ready_sentences(project, user).filter(pk__in=ids[start : start + _BATCH])
            changes = []
            for case in cases_of(project, user, list(batch)):
                tree, *others = (as_reviewed(copy.tree) for copy in case.copies)
                if all(tree == other for other in others) and not blocking_problems(tree, scheme):
                    changes.append(Change(case.sentence, tree, Status.APPROVED, {}))
            _settle(user, project, changes)
            accepted += len(changes)
    return accepted


def _settle(user: User, project: Project, changes: list[Change]) -> None:
    sentences = [change.sentence for change in changes]
    flagged = [(each, each.sent_id) for each in sentences if each.flagged]
    project.assignments.filter(sentence__in=sentences, purpose=Purpose.BLIND).update(settled=True)
    append_revisions(user, project, changes, Cause.ADJUDICATE)
    for sentence, former_sent_id in flagged:
        lift_repaired_flags(sentence, former_sent_id)
