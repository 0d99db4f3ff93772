"""Handing out sentences in bulk, and taking them back."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db import transaction
from django.db.models import Count, QuerySet

from annotator.accounts.models import User
from annotator.corpus.faults import as_reviewed
from annotator.corpus.models import UNTOUCHED, Cause
from annotator.corpus.queries import documents_of
from annotator.editing.services import append_revision
from annotator.errors import RefusedError
from annotator.projects.access import Action, lock, require
from annotator.projects.models import Project
from annotator.work.bulk import add_assignments
from annotator.work.copies import give_blind_copies
from annotator.work.models import Assignment, Purpose
from annotator.work.queries import OPEN_BLIND, pool, unfinished, workers


class Assigned(NamedTuple):
    sentences: int
    blind: int


@transaction.atomic
def assign(
    *,
    user: User,
    project: Project,
    users: Sequence[int],
    documents: Sequence[int] = (),
    count: int | None = None,
    overlap: float = 0,
    copies: int = 2,
) -> Assigned:
    """Share free sentences out in runs, so that each person reads connected text."""
    require(user, project, Action.JUDGE)
    lock(project)
    users = list(dict.fromkeys(users))
    refuse_strangers(project, users)
    if not documents and not count:
        raise RefusedError("invalid", "Choose files, or give a number of sentences.")
    if overlap and copies > len(users):
        raise RefusedError("invalid", "Blind work needs as many people as there are copies.")
    free = pool(project)
    if documents:
        if documents_of(project).filter(pk__in=documents).count() < len(set(documents)):
            raise RefusedError("invalid", "One of those files is not in this project.")
        free = free.filter(document__in=documents)
    chosen = list(free.values_list("pk", "status")[:count])
    if not chosen:
        raise RefusedError("nothing_free", "All of those sentences are finished or assigned.")
    # A sentence that someone has worked on shows that work to all, so it cannot be blind.
    untouched = [pk for pk, status in chosen if status in UNTOUCHED]
    share = min(len(untouched), max(round(overlap * len(chosen)), overlap > 0))
    blind = dict.fromkeys(untouched[i * len(untouched) // share] for i in range(share))
    single = [pk for pk, _ in chosen if pk not in blind]
    # What those who have gone still had of them.
    left = project.assignments.filter(purpose=Purpose.SINGLE).exclude(user__in=workers(project))
    left.filter(sentence__in=free.values("pk")[:count]).delete()
    _give(project, [(pk, users[i * len(users) // len(single)]) for i, pk in enumerate(single)])
    teams = [(pk, each) for i, pk in enumerate(blind) for each in _team(users, copies, i)]
    give_blind_copies(project, teams)
    return Assigned(len(chosen), len(blind))


def refuse_strangers(project: Project, users: Sequence[int]) -> None:
    if workers(project).filter(pk__in=users).count() < len(users):
        raise RefusedError("invalid", "Work can go only to active members who may annotate.")


def _team(users: Sequence[int], size: int, turn: int) -> list[int]:
    """Each leads in turn, with other partners each round, so that every pair can be compared."""
    rounds, leader = divmod(turn, len(users))
    others = [*users[leader + 1 :], *users[:leader]]
    return [users[leader], *(others[(rounds + k) % len(others)] for k in range(size - 1))]


def _give(project: Project, wanted: Sequence[tuple[int, int]]) -> None:
    add_assignments(project, Purpose.SINGLE, [(pk, user, None) for pk, user in wanted])


@transaction.atomic
def take_back(
    *,
    user: User,
    project: Project,
    holder: int,
    to: int | None = None,
    assignments: Sequence[int] | None = None,
) -> int:
    """Move a person's unfinished work to another, or to the pool. Says how much was moved."""
    require(user, project, Action.JUDGE)
    lock(project)
    chosen = unfinished(project).filter(user=holder)
    if assignments is not None:
        chosen = chosen.filter(pk__in=assignments)
    rows = Assignment.objects.filter(pk__in=chosen.values("pk"))
    single = rows.filter(purpose=Purpose.SINGLE)
    if to is None:
        moved = single.delete()[0] + rows.update(purpose=Purpose.WITHDRAWN)
        _end_lone_blind_work(project)
        return moved
    refuse_strangers(project, [to])
    if to == holder:
        raise RefusedError("invalid", "Choose another person to give the work to.")
    theirs = Assignment.objects.filter(OPEN_BLIND, user=to)
    blind = rows.filter(OPEN_BLIND).exclude(sentence__in=theirs.values("sentence"))
    wanted = [(pk, to) for pk in blind.values_list("sentence", flat=True)]
    blind.update(purpose=Purpose.WITHDRAWN)
    give_blind_copies(project, wanted)
    return single.update(user=to) + len(wanted)


def _end_lone_blind_work(project: Project) -> None:
    """One copy has nothing to be compared with, so its owner goes on with the sentence itself.

    All that was saved in the sentence's copies enters its history, that owner's tree last.
    """
    blind = project.assignments.filter(OPEN_BLIND)
    alone = blind.values("sentence").annotate(copies=Count("pk")).filter(copies=1)
    lone = blind.filter(sentence__in=alone.values("sentence"))
    everyone = project.assignments.filter(sentence__in=alone.values("sentence"))
    _publish(everyone.filter(purpose=Purpose.WITHDRAWN))
    _publish(lone)
    wanted = list(lone.values_list("sentence", "user"))
    lone.update(purpose=Purpose.WITHDRAWN)
    _give(project, wanted)


def _publish(assignments: QuerySet[Assignment]) -> None:
    for each in assignments.filter(copy__revision__gt=0).order_by("pk"):
        if copy := each.copy:
            tree = as_reviewed(copy.tree)
            append_revision(each.user, each.sentence, tree, copy.status, copy.pins, Cause.EDIT)
