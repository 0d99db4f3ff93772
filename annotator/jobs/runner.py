"""Runs one job: claims it, keeps its heartbeat, and records how it ended.

A handler may be interrupted anywhere and run again, so it must be idempotent.
"""

import logging
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from os import getpid
from typing import Any
from uuid import uuid4

from django.db import DatabaseError, connection, transaction
from django.utils import timezone
from django.utils.module_loading import import_string

from annotator.errors import RefusedError
from annotator.jobs.models import Job, Kind, State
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
HEARTBEAT_SECONDS = 10
REPORT_SECONDS = 0.3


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
        """Show progress. This is where a cancelled job stops."""
        if time.monotonic() - self._reported >= REPORT_SECONDS:
            self._reported = time.monotonic()
            self._update_or_stop(progress=progress, message=message)

    @contextmanager
    def writing(self) -> Iterator[None]:
        """A transaction that begins only if the job is still ours and still wanted."""
        with transaction.atomic():
            self._update_or_stop()
            yield

    def finish(self, message: str, **details: Any) -> None:
        """Call it inside the last `writing` block, so the result and the state commit together."""
        self.update(state=State.DONE, progress=1, message=message, details=details)

    def update(self, **fields: Any) -> None:
        self._row.update(heartbeat=timezone.now(), **fields)

    def _update_or_stop(self, **fields: Any) -> None:
        if not self._row.filter(cancelling=False).update(heartbeat=timezone.now(), **fields):
            raise StoppedError


def claim_prefix(pid: int) -> str:
    return f"{socket.gethostname()}:{pid}:"


def run(job_id: int) -> None:
    claim = claim_prefix(getpid()) + uuid4().hex
    queued = Job.objects.filter(pk=job_id, state=State.QUEUED)
    if not queued.update(state=State.RUNNING, claim=claim, heartbeat=timezone.now()):
        return  # cancelled meanwhile, or sent twice
    attempt = Run(Job.objects.select_related("project").get(pk=job_id))
    try:
        with _heartbeat(attempt):
            import_string(HANDLERS[attempt.job.kind])(attempt)
    except StoppedError:
        attempt.update(state=State.CANCELLED, message="")
    except TreebankError as error:
        place = {"file": error.file, "line": error.line, "text": error.text[:500]}
        details = {"cause": error.cause, **place}
        attempt.update(state=State.FAILED, message=str(error), details=details)
    except RefusedError as error:
        attempt.update(state=State.FAILED, message=str(error), details=error.details)
    except Exception as error:
        log.exception("Job %s failed.", job_id)
        message = f"An unexpected error stopped it ({type(error).__name__}: {error})."
        attempt.update(state=State.FAILED, message=message)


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
