"""Keeps one worker process running beside the web server."""

import logging
import os
import subprocess
import sys
import threading
from pathlib import Path

from django.db import DatabaseError, connection

import annotator
from annotator.jobs import recovery

log = logging.getLogger(__name__)

RESTART_DELAY_SECONDS = 1


class Supervisor(threading.Thread):
    def __init__(self) -> None:
        super().__init__(name="supervisor")
        self._stopping = threading.Event()

    def run(self) -> None:
        while not self._stopping.is_set():
            with _start_worker() as worker:
                while worker.poll() is None and not self._stopping.wait(0.2):
                    pass
                # Jobs are written to be interrupted anywhere, so there is nothing to wait for.
                worker.kill()
            crashed = not self._stopping.is_set()
            if crashed:
                log.warning("The worker ended with status %s; starting another.", worker.returncode)
            try:
                recovery.release_jobs_of(worker.pid, crashed=crashed)
            except DatabaseError:
                log.exception("Its jobs will be queued again when their heartbeat is missed.")
            connection.close()
            self._stopping.wait(RESTART_DELAY_SECONDS)

    def stop(self) -> None:
        self._stopping.set()
        self.join()


def _start_worker() -> subprocess.Popen[bytes]:
    paths = [str(Path(annotator.__file__).parent.parent), os.environ.get("PYTHONPATH")]
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "django", "worker", "--attached"],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, paths))},
        stdin=subprocess.PIPE,  # closes however this process ends, which ends the worker
        start_new_session=True,  # Ctrl-C is for the server to handle
    )
