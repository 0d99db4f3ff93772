"""Work shared among cores. Forked processes inherit a loaded model and its compiled kernels."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor

_FEWEST_SHARED = 4  # batches
_work: Callable[[range], str]


def in_processes(
    work: Callable[[range], str], batches: Sequence[range], jobs: int | None
) -> Iterator[str]:
    """The results in order. Forking is safe only on Linux, so elsewhere one process does all."""
    if sys.platform == "linux" and len(batches) >= _FEWEST_SHARED:
        jobs = min(jobs or len(os.sched_getaffinity(0)), len(batches) - 1)
    else:
        jobs = 1
    if jobs == 1:
        yield from map(work, batches)
        return
    yield work(batches[0])  # loads the kernels once for all
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("fork"), _begin, (work,))
    try:
        yield from pool.map(_run, batches[1:])
    finally:
        pool.shutdown(cancel_futures=True)


def _begin(work: Callable[[range], str]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle


def _run(batch: range) -> str:
    return _work(batch)
