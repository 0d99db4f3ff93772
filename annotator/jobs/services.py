from collections.abc import Collection
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from annotator.accounts.models import User
from annotator.errors import ConflictError
from annotator.jobs import broker, sharing
from annotator.jobs.models import ACTIVE, Job, Kind, State
from annotator.projects.access import Action, lock, require, require_role
from annotator.projects.models import Project


def enqueue(
    *, project: Project, kind: Kind, title: str, user: User | None = None, **arguments: Any
) -> Job:
    """For services that have already checked who is asking."""
    job = project.jobs.create(
        kind=kind, title=title, user=user, arguments=arguments, heartbeat=timezone.now()
    )
    _send_on_commit(job)
    return job


def enqueue_catch_up(*, project: Project, kind: Kind, title: str) -> Job:
    """Queue a job that works out for itself what is left to do, so that one of a kind is enough."""
    lock(project)  # keeps a worker from starting the job before the caller's changes are visible
    jobs = project.jobs.filter(kind=kind, parent=None)
    if waiting := jobs.filter(state=State.QUEUED).first():
        return waiting
    jobs.exclude(state__in=ACTIVE).delete()
    return enqueue(project=project, kind=kind, title=title)


@transaction.atomic
def cancel(*, user: User, job: Job) -> Job:
    require_role(user, job.project, Action.MANAGE)
    row = Job.objects.filter(pk=job.pk)
    if not stop(job.project, row):
        raise ConflictError("job_ended", "This job has already ended.")
    return row.get()


def stop(project: Project, jobs: QuerySet[Job]) -> int:
    """How many had not ended. For services that have already checked who is asking."""
    lock(project)
    shared = set(jobs.filter(batches__isnull=False).values_list("pk", flat=True))
    for job_id in shared:
        sharing.end(job_id, State.CANCELLED, "")
    queued = jobs.filter(state=State.QUEUED).update(state=State.CANCELLED, message="", details={})
    return len(shared) + queued + jobs.filter(state=State.RUNNING).update(cancelling=True)


def retry(*, user: User, job: Job) -> Job:
    require(user, job.project, Action.MANAGE)
    if not _restart(job, (State.FAILED, State.CANCELLED)):
        raise ConflictError("job_not_failed", "Only a failed or cancelled job can be retried.")
    return Job.objects.get(pk=job.pk)


def requeue(*, job: Job, kind: Kind, title: str, **arguments: Any) -> Job:
    """Give a job that has ended its next step. For services that have checked who is asking."""
    ended = set(State) - set(ACTIVE)
    if not _restart(job, ended, kind=kind, title=title, arguments=job.arguments | arguments):
        raise ConflictError("job_active", "Wait for this job to end, or cancel it.")
    return Job.objects.get(pk=job.pk)


def dismiss(*, user: User, job: Job) -> None:
    require(user, job.project, Action.MANAGE)
    deleted, _ = Job.objects.filter(pk=job.pk).exclude(state__in=ACTIVE).delete()
    if not deleted:
        raise ConflictError("job_active", "Cancel this job before dismissing it.")


def _restart(job: Job, states: Collection[State], **fields: Any) -> bool:
    restarted = Job.objects.filter(pk=job.pk, state__in=states).update(
        state=State.QUEUED,
        progress=0,
        message="",
        details={},
        cancelling=False,
        crashes=0,
        heartbeat=timezone.now(),
        **fields,
    )
    if restarted:
        _send_on_commit(Job.objects.get(pk=job.pk))
    return bool(restarted)


def _send_on_commit(job: Job) -> None:
    transaction.on_commit(lambda: broker.send_soon(job), robust=True)
