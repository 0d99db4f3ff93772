"""The next sentence for a person, and how a free one becomes theirs."""

from django.db import transaction
from django.db.models import Q

from annotator.accounts.models import User
from annotator.corpus.models import FINISHED, Sentence, Status
from annotator.projects.access import Action, lock, require
from annotator.projects.models import Project, QueueOrder
from annotator.work.copies import give_blind_copies
from annotator.work.guards import assignment_for
from annotator.work.models import Assignment, Purpose
from annotator.work.queries import OPEN_BLIND, holders, pool, queue_of, unfinished, workers


def peek(project: Project, user: User, after: Sentence | None = None) -> int | None:
    """The id that `claim` would most likely give. It reserves nothing."""
    if queued := _queued(project, user, after):
        return queued
    free = _free(project, after)
    return free.pk if free else None


def claim(*, user: User, project: Project, after: Sentence | None = None) -> int | None:
    """The id of the first tree in the user's queue, other than `after`; or else of a free one."""
    require(user, project, Action.ANNOTATE)
    if queued := _queued(project, user, after):
        return queued
    with transaction.atomic():
        lock(project)
        if queued := _queued(project, user, after):  # claimed meanwhile, in another tab
            return queued
        if vacant := _vacant_copy(project, user):
            vacant.purpose = Purpose.WITHDRAWN
            vacant.save(update_fields=["purpose"])
            give_blind_copies(project, [(vacant.sentence_id, user.pk)])
            return _queued(project, user, after)
        if free := _free(project, after):
            hold(free, user)
        return free.pk if free else None


def hold(sentence: Sentence, user: User) -> Assignment:
    """Make it the user's unless somebody has it, under the project's lock."""
    if held := holders(sentence.project, sentence):
        return held[0]
    return Assignment.objects.update_or_create(
        project=sentence.project, sentence=sentence, purpose=Purpose.SINGLE, defaults={"user": user}
    )[0]


def note_saved(sentence: Sentence, user: User, former_status: str) -> None:
    """Whoever works on a free sentence has it from then on."""
    if assignment_for(sentence):
        return
    if sentence.status not in FINISHED or former_status not in FINISHED:
        hold(sentence, user)


def _queued(project: Project, user: User, after: Sentence | None) -> int | None:
    queue = queue_of(project, user)
    first = (queue.exclude(Q(target=after.pk)) if after else queue).first()
    return (first.copy_id or first.sentence_id) if first else None


def _vacant_copy(project: Project, user: User) -> Assignment | None:
    """Blind work that was left unfinished by someone who has gone."""
    mine = Assignment.objects.filter(OPEN_BLIND, user=user)
    left = unfinished(project).filter(OPEN_BLIND).exclude(user__in=workers(project))
    return left.exclude(sentence__in=mine.values("sentence")).first()


def _free(project: Project, after: Sentence | None) -> Sentence | None:
    free = pool(project).exclude(pk=after.pk) if after else pool(project)
    preferred = None
    if project.queue_order == QueueOrder.PARSER:
        preferred = free.filter(status=Status.IN_PROGRESS).first()
    elif after:  # read on from there
        within = free.filter(document=after.document_id, position__gt=after.position)
        preferred = within.first() or free.filter(document__gt=after.document_id).first()
    return preferred or free.first()
