"""The k best trees that the DIG and the pins let through (thesis, algorithms 4 and 5)."""

from typing import NamedTuple

import numpy as np

from parser.core.kernel import Flags, Floats, Ints
from parser.core.lattice import Lattice
from parser.decoding.kbest import ABSENT, best_trees

# Costs that outweigh any difference of scores, and then any number of unlicensed arcs.
_UNLICENSED, _UNPINNED = 1e4, 1e7


class Found(NamedTuple):
    score: float
    path: Ints
    heads: Ints  # as the decoder numbers them


def surviving_trees(
    lattice: Lattice, arcs: Floats, unlicensed: Flags, unpinned: Flags, b: int | None, k: int
) -> list[Found]:
    """Of the trees that keep the most pins, the best with at most b unlicensed arcs.

    b rises until a tree survives, and None sets no limit. Raising it from 0 ends at the fewest
    that any tree has, which one search finds. Other limits choose from the results of both.
    """
    costs = [0.0] if b is None else [_UNLICENSED] if b == 0 else [0.0, _UNLICENSED]
    found: dict[bytes, tuple[int, int, Found]] = {}
    for cost in costs:
        for tree in best_trees(lattice, arcs - cost * unlicensed - _UNPINNED * unpinned, k)[1]:
            path = np.flatnonzero(tree != ABSENT)
            used = path, tree[path]
            each = Found(float(arcs[used].sum()), *used)
            found[tree.tobytes()] = int(unpinned[used].sum()), int(unlicensed[used].sum()), each
    fewest_broken, least_bad = min(entry[:2] for entry in found.values())
    survivors = [
        each
        for broken, badness, each in found.values()
        if broken == fewest_broken and (b is None or badness <= max(b, least_bad))
    ]
    return sorted(survivors, key=lambda each: -each.score)[:k]
