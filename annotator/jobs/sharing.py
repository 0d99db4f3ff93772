"""A job that workers share, as batches.

A batch is a job of its own, so it is claimed and recovered like any other. Users see only its
parent, which runs on no worker, and has batches only until it ends.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from django.db import transaction

from annotator.jobs.models import Job, State
from annotator.projects.access import lock

if TYPE_CHECKING:
    from annotator.jobs.runner import Run


def hand_out(run: "Run", batches: Iterable[dict[str, Any]]) -> None:
    """Queue a batch with each of these arguments. Call it in a `writing` block, and return."""
    job = run.job
    Job.objects.bulk_create(
        (Job(parent=job, project=job.project, kind=job.kind, arguments=each) for each in batches),
        batch_size=500,
    )
    run.update(claim="", heartbeat=None)


def finish_batch(run: "Run", **details: Any) -> list[dict[str, Any]] | None:
    """For a `writing` block. The last batch to end gets the details of all, and calls `end`."""
    run.finish("", **details)
    batches = Job.objects.filter(parent=run.job.parent_id)
    if batches.exclude(state=State.DONE).exists():
        return None
    return list(batches.order_by("pk").values_list("details", flat=True))


def end(parent_id: int | None, state: State, message: str, **details: Any) -> None:
    """Under the project's lock. A batch that is running stops when it finds its row gone."""
    parent = Job.objects.filter(pk__in=[parent_id], state=State.RUNNING)
    if parent.update(state=state, progress=1, message=message, details=details):
        Job.objects.filter(parent=parent_id).delete()


def pass_on_failures() -> None:
    failed = Job.objects.filter(state=State.FAILED).exclude(parent=None)
    for batch in failed.select_related("project"):
        with transaction.atomic():
            lock(batch.project)
            end(batch.parent_id, State.FAILED, batch.message, **batch.details)
