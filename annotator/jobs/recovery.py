"""Puts right what a dead worker or a lost message leaves behind."""

import logging
import time
from datetime import timedelta

from django.db import DatabaseError, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from annotator.jobs import broker, runner, sharing
from annotator.jobs.models import Job, State

log = logging.getLogger(__name__)

SILENCE = timedelta(seconds=6 * runner.HEARTBEAT_SECONDS)
MAX_CRASHES = 3
WATCH_SECONDS = 3


def release_jobs_of(pid: int, *, crashed: bool) -> None:
    """Queue again the jobs of a worker on this machine that is known to have ended."""
    _release(Job.objects.filter(claim__startswith=runner.claim_prefix(pid)), crashed=crashed)


def recover() -> None:
    _release(Job.objects.filter(heartbeat__lt=timezone.now() - SILENCE), crashed=True)
    sharing.pass_on_failures()
    broker.send_due()


def watch() -> None:
    while True:
        try:
            recover()
        except DatabaseError as error:
            log.warning("Could not look for lost jobs: %s", error)
        finally:
            connection.close()
        time.sleep(WATCH_SECONDS)


def _release(jobs: QuerySet[Job], *, crashed: bool) -> None:
    running = jobs.filter(state=State.RUNNING)
    if not running.exists():
        return
    with transaction.atomic():
        running.filter(cancelling=True).update(state=State.CANCELLED, message="")
        running.update(crashes=F("crashes") + int(crashed))
        running.filter(crashes__gte=MAX_CRASHES).update(
            state=State.FAILED,
            message=f"The worker died {MAX_CRASHES} times on this job. It may be short of memory.",
        )
        running.update(
            state=State.QUEUED,
            claim="",
            heartbeat=None,
            progress=0,
            message="Interrupted, and waiting to run again",
        )
