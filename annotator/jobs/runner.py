"""Runs one job: claims it, keeps its heartbeat, and records how it ended.

A handler may be interrupted anywhere and run again, so it must be idempotent.
"""

import logging
import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from os import getpid
from typing import Any
from uuid import uuid4

from django.db import DatabaseError, OperationalError, connection, transaction
from django.utils import timezone
from django.utils.module_loading import import_string

from annotator import disk
from annotator.errors import RefusedError
from annotator.jobs import sharing, turns
from annotator.jobs.models import Job, Kind, State
from annotator.projects.access import lock
from treebank.errors import TreebankError

log = logging.getLogger(__name__)

HANDLERS: dict[str, str] = {
    Kind.PREVIEW: "annotator.exchange.previewing.preview_upload",
    Kind.IMPORT: "annotator.exchange.importing.import_upload",
    Kind.TRAIN: "annotator.parsing.training.train",
    Kind.SCORE: "annotator.parsing.training.score_upload",
    Kind.PREANNOTATE: "annotator.parsing.preannotation.preannotate",
    Kind.GRAMMAR: "annotator.grammar.extraction.update_grammar",
    Kind.SUSPECTS: "annotator.suspects.surveying.survey",
    Kind.RELABEL: "annotator.scheme.relabelling.relabel",
    Kind.CONSTRAINTS: "annotator.rules.checking.check_trees",
    Kind.COVERAGE: "annotator.rules.phrases.measuring.measure_coverage",
}
BATCH_HANDLERS: dict[str, str] = {
    Kind.PREANNOTATE: "annotator.parsing.preannotation.preannotate_batch",
}
HEARTBEAT_SECONDS = 10
REPORT_SECONDS = 0.3
RETRY_SECONDS = 1


class StoppedError(Exception):
    """The job was cancelled, or given to another worker."""


class Run:
    """One attempt at a job, as its handler sees it."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.project = job.project
        self._row = Job.objects.filter(pk=job.pk, claim=job.claim, state=State.RUNNING)
        self._reported = -REPORT_SECONDS

    def report(self, progress: float, message: str) -> None:
        """Show progress, a batch that of its parent. This is where a cancelled job stops."""
        if time.monotonic() - self._reported < REPORT_SECONDS:
            return
        self._reported = time.monotonic()
        if not self.job.parent_id:
            self._update_or_stop(progress=progress, message=message)
        elif self._row.exists():
            behind = Job.objects.filter(state=State.RUNNING, progress__lte=progress)
            behind.filter(pk=self.job.parent_id).update(progress=progress, message=message)
        else:
            raise StoppedError

    @contextmanager
    def writing(self) -> Iterator[None]:
        """A transaction that locks the project, and begins only if the job is ours and wanted."""
        with transaction.atomic():
            lock(self.project)  # before the job's row, as services take them, or the two deadlock
            self._update_or_stop()
            yield

    def finish(self, message: str, **details: Any) -> None:
        """Call it inside the last `writing` block, so the result and the state commit together."""
        self.update(state=State.DONE, progress=1, message=message, details=details)

    def update(self, **fields: Any) -> None:
        self._row.update(**{"heartbeat": timezone.now(), **fields})

    def _update_or_stop(self, **fields: Any) -> None:
        if not self._row.filter(cancelling=False).update(heartbeat=timezone.now(), **fields):
            raise StoppedError


def claim_prefix(pid: int) -> str:
    return f"{socket.gethostname()}:{pid}:"


def run(job_id: int, on_start: Callable[[], None] = lambda: None) -> None:
    if not (attempt := _claim(job_id)):
        return
    handlers = BATCH_HANDLERS if attempt.job.parent_id else HANDLERS
    try:
        with _heartbeat(attempt):
            on_start()
            import_string(handlers[attempt.job.kind])(attempt)
    except StoppedError:
        _record(attempt, state=State.CANCELLED, message="")
    except Exception as error:
        message, details = _explain(attempt.job, error)
        _record(attempt, state=State.FAILED, message=message.replace("\0", ""), details=details)


def _claim(job_id: int) -> Run | None:
    queued = Job.objects.filter(pk=job_id, state=State.QUEUED)
    if not (job := queued.select_related("project").first()):
        return None  # cancelled meanwhile, or sent twice
    with transaction.atomic():
        lock(job.project)
        if not turns.due().filter(pk=job_id).exists():
            queued.update(heartbeat=None)  # to be sent again when its turn comes
            return None
        claim = claim_prefix(getpid()) + uuid4().hex
        queued.update(
            state=State.RUNNING, claim=claim, heartbeat=timezone.now(), message="", details={}
        )
        return Run(Job.objects.select_related("project").get(pk=job_id))


def _explain(job: Job, error: Exception) -> tuple[str, dict[str, Any]]:
    if disk.is_full(error):
        log.error("Job %s failed, since the disk is full.", job.pk)
        return disk.FULL, {}
    if isinstance(error, TreebankError):
        place = {"file": error.file, "line": error.line, "text": error.text[:500]}
        return str(error), {"cause": error.cause, **place}
    if isinstance(error, RefusedError):
        return str(error), error.details
    log.error("Job %s failed.", job.pk, exc_info=error)
    return f"An unexpected error stopped it ({type(error).__name__}: {error}).", {}


def _record(attempt: Run, **fields: Any) -> None:
    """What stopped the job may also keep us from saying so, for a while."""
    while True:
        try:
            attempt.update(**fields)
            sharing.pass_on_failures()
        except OperationalError:
            connection.close()
            time.sleep(RETRY_SECONDS)
        else:
            return


@contextmanager
def _heartbeat(attempt: Run) -> Iterator[None]:
    ended = threading.Event()

    def beat() -> None:
        while not ended.wait(HEARTBEAT_SECONDS):
            try:
                attempt.update()
            except DatabaseError as error:
                log.warning("Job %s missed a heartbeat: %s", attempt.job.pk, error)
            finally:
                connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        ended.set()
