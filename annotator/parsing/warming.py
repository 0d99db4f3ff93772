"""Compiles the kernels in one process, while the others wait to load them from its cache."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress

from django.conf import settings

PATIENCE_SECONDS = 600


def warm_up_in_background() -> None:
    def warm_up() -> None:
        with _turn():
            import parser

            parser.warm_up()

    threading.Thread(target=warm_up, daemon=True).start()


def wait_for_kernels() -> None:
    """For a job that would otherwise compile what is being compiled already."""
    with _turn():
        pass


@contextmanager
def _turn() -> Iterator[None]:
    # SQLite's is a file lock that works on every system, and ends with its process.
    with closing(sqlite3.connect(settings.HOME / "kernels.lock", PATIENCE_SECONDS)) as lock:
        with suppress(sqlite3.OperationalError):  # compiling twice does no harm
            lock.executescript("PRAGMA journal_mode=OFF; BEGIN EXCLUSIVE")
        yield
