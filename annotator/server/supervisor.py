"""Keeps worker processes running beside the web server."""

import logging
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import cycle, islice
from pathlib import Path

from django.db import DatabaseError, connection

import annotator
from annotator.jobs import recovery
from annotator.jobs.turns import Queue

log = logging.getLogger(__name__)

RESTART_DELAY_SECONDS = 1


@contextmanager
def supervising(workers: int) -> Iterator[None]:
    """One worker does everything. More take the short and the long queue by turns."""
    queues = [None] if workers == 1 else list(islice(cycle([Queue.SHORT, Queue.LONG]), workers))
    stopping = threading.Event()
    threads = [threading.Thread(target=_keep, args=(queue, stopping)) for queue in queues]
    try:
        for thread in threads:
            thread.start()
        yield
    finally:
        stopping.set()
        for thread in filter(threading.Thread.is_alive, threads):
            thread.join()


def _keep(queue: Queue | None, stopping: threading.Event) -> None:
    while not stopping.is_set():
        with _start_worker(queue) as worker:
            while worker.poll() is None and not stopping.wait(0.2):
                pass
            # Jobs are written to be interrupted anywhere, so there is nothing to wait for.
            worker.kill()
        crashed = not stopping.is_set()
        if crashed:
            log.warning("A worker ended with status %s; starting another.", worker.returncode)
        try:
            recovery.release_jobs_of(worker.pid, crashed=crashed)
        except DatabaseError as error:
            log.warning("Its job will be queued again when its heartbeat is missed: %s", error)
        connection.close()
        stopping.wait(RESTART_DELAY_SECONDS)


def _start_worker(queue: Queue | None) -> subprocess.Popen[bytes]:
    paths = [str(Path(annotator.__file__).parent.parent), os.environ.get("PYTHONPATH")]
    choice = ["--queue", queue] if queue else []
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "django", "worker", "--attached", *choice],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, paths))},
        stdin=subprocess.PIPE,  # closes however this process ends, which ends the worker
        # Ctrl-C is for the server to handle. In a session of its own, Linux would give a worker
        # an equal share of the processor, whatever its priority.
        process_group=0,
        creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),  # Windows
    )
