"""The lattice: nodes that each span two positions. A path from first to last is a reading."""

from typing import NamedTuple

import numpy as np

from parser.core.kernel import Flags, Floats, Ints, kernel


class Lattice(NamedTuple):
    """Nodes in order of `start`. Position 0 is the first, and the greatest `end` the last."""

    start: Ints
    end: Ints

    @classmethod
    def chain(cls, length: int) -> "Lattice":
        return cls(np.arange(length), np.arange(1, length + 1))

    def select(self, nodes: Ints | Flags) -> "Lattice":
        return Lattice(self.start[nodes], self.end[nodes])


@kernel
def compact(lattice: Lattice) -> Lattice:
    """The same lattice without its unused positions, which would only enlarge a chart."""
    start, end = lattice
    used = np.zeros(end.max() + 1, np.int64)
    for node in range(len(start)):
        used[start[node]] = used[end[node]] = 1
    rank = np.cumsum(used) - 1
    return Lattice(rank[start], rank[end])


@kernel
def best_prefixes(lattice: Lattice, scores: Floats) -> tuple[Floats, Ints]:
    """For each position, the score of the best path to it, and that path's last node."""
    start, end = lattice
    best = np.full(end.max() + 1, -np.inf)
    last = np.full(len(best), -1)
    best[0] = 0.0
    for node in range(len(start)):
        if best[start[node]] + scores[node] > best[end[node]]:
            best[end[node]] = best[start[node]] + scores[node]
            last[end[node]] = node
    return best, last


@kernel
def best_path(lattice: Lattice, scores: Floats) -> Ints:
    """The nodes of the path with the greatest sum of scores; none if there is no path."""
    _, last = best_prefixes(lattice, scores)
    path = np.empty(len(last), np.int64)
    first, node = len(path), last[-1]
    while node >= 0:
        first -= 1
        path[first] = node
        node = last[lattice.start[node]]
    return path[first:]


@kernel
def prune(lattice: Lattice, posteriors: Floats, threshold: float) -> Flags:
    """Keep the likeliest path, and each node past the threshold that lies on a path of such."""
    start, end = lattice
    keep = posteriors >= threshold
    for node in best_path(lattice, np.log(posteriors + 1e-30)):
        keep[node] = True
    reached = np.zeros(end.max() + 1, np.bool_)
    finishes = np.zeros(len(reached), np.bool_)
    reached[0] = finishes[-1] = True
    for node in range(len(start)):
        keep[node] &= reached[start[node]]
        reached[end[node]] |= keep[node]
    for node in range(len(start) - 1, -1, -1):
        keep[node] &= finishes[end[node]]
        finishes[start[node]] |= keep[node]
    return keep


@kernel
def surroundings(lattice: Lattice, weights: Floats) -> Ints:
    """[node, 5]: each node amid the likeliest two before it and the likeliest two after.

    Row n, one past the nodes, stands for the sentence's edge and is its own neighbour.
    """
    start, end = lattice
    n = len(start)
    ending, starting = np.full(end.max() + 1, n), np.full(end.max() + 1, n)
    for node in range(n):
        if ending[end[node]] == n or weights[node] > weights[ending[end[node]]]:
            ending[end[node]] = node
        if starting[start[node]] == n or weights[node] > weights[starting[start[node]]]:
            starting[start[node]] = node
    rows = np.full((n + 1, 5), n)
    for node in range(n):
        rows[node, 1], rows[node, 2], rows[node, 3] = ending[start[node]], node, starting[end[node]]
    for node in range(n):
        rows[node, 0], rows[node, 4] = rows[rows[node, 1], 1], rows[rows[node, 3], 3]
    return rows
