"""Which queue a job waits in, and when its turn has come.

A project's jobs of one kind run one at a time, in order, so that no handler meets its own twin.
Batches are the exception: they start in order, and run side by side.
"""

from enum import StrEnum

from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Value, When

from annotator.jobs.models import Job, Kind, State


class Queue(StrEnum):
    SHORT = "short"
    LONG = "long"
    BATCHES = "batches"  # every worker takes these, between its own jobs


LONG_KINDS = (Kind.TRAIN, Kind.SCORE, Kind.SUSPECTS, Kind.COVERAGE)

# These also take turns with another kind, which changes what they change.
_LANE = Case(
    When(kind=Kind.SCORE, then=Value(Kind.TRAIN)),
    When(kind=Kind.RELABEL, then=Value(Kind.IMPORT)),
    default=F("kind"),
)


def queue_of(job: Job) -> Queue:
    if job.parent_id:
        return Queue.BATCHES
    return Queue.LONG if job.kind in LONG_KINDS else Queue.SHORT


def due() -> QuerySet[Job]:
    """The queued jobs that may start now, oldest first."""
    jobs = Job.objects.annotate(lane=_LANE)
    earlier = Q(state=State.QUEUED, pk__lt=OuterRef("pk"))
    lane = jobs.filter(parent=None, project=OuterRef("project"), lane=OuterRef("lane"))
    whole = Q(parent=None) & ~Exists(lane.filter(earlier | Q(state=State.RUNNING)))
    batch = ~Q(parent=None) & ~Exists(Job.objects.filter(earlier, parent=OuterRef("parent")))
    return jobs.filter(whole | batch, state=State.QUEUED).order_by("pk")
