"""Timing on a machine whose load varies."""

import gc
import time
from collections.abc import Callable
from typing import Any


def fastest(
    *works: Callable[[], Any], runs: int = 5, clock: Callable[[], float] = time.process_time
) -> list[float]:
    """Each one's least time. They take turns, so that load falls on all alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(runs):
        for work, taken in zip(works, times, strict=True):
            gc.collect()
            began = clock()
            work()
            taken.append(clock() - began)
    return [min(taken) for taken in times]
