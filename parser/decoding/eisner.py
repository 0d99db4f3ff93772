"""Eisner's algorithm over a lattice: the best chart, and arc probabilities.

`arcs[d, h]` scores node h as the head of node d, and column n scores d as the root. A node's own
score belongs in all of its row. Chart items end at positions, not nodes, so any two that meet lie
on one path:

    right[h, p]    h with its right dependents' subtrees, as far as position p
    left[h, p]     h with its left dependents' subtrees, back to position p
    inner[a, b]    = sum over p of right[a, p] * left[b, p], for a before b
    right[h, p]    = sum over d of inner[h, d] * arcs[d, h] * right[d, p]
    left[h, p]     = sum over d of inner[d, h] * arcs[d, h] * left[d, p]
    tree           = sum over r of left[r, first] * arcs[r, n] * right[r, last]
"""

import numpy as np

from parser.core.kernel import Floats, Ints, kernel
from parser.core.lattice import Lattice, best_prefixes


@kernel
def _first_nodes(lattice: Lattice) -> Ints:
    """For each position, and one past the last, the first node that starts at or after it."""
    first = np.zeros(lattice.end.max() + 2, np.int64)
    for position in lattice.start:
        first[position + 1] += 1
    return np.cumsum(first)


@kernel
def best_chart(lattice: Lattice, arcs: Floats) -> tuple[Floats, Floats, Floats]:
    """`right`, `left` and `inner`, with max for sum and plus for times."""
    start, end = lattice
    n, last, first = len(start), end.max(), _first_nodes(lattice)
    right, left = np.full((n, last + 1), -np.inf), np.full((n, last + 1), -np.inf)
    inner = np.full((n, n), -np.inf)
    for node in range(n):
        right[node, end[node]] = left[node, start[node]] = 0.0
    for position in range(last - 1, -1, -1):
        for a in range(first[position], first[position + 1]):
            for b in range(first[end[a]], n):
                if arcs[a, b] == arcs[b, a] == -np.inf:
                    continue
                for p in range(end[a], start[b] + 1):
                    inner[a, b] = max(inner[a, b], right[a, p] + left[b, p])
                for p in range(end[b], last + 1):
                    right[a, p] = max(right[a, p], inner[a, b] + arcs[b, a] + right[b, p])
        for d in range(first[position], n):
            for h in range(first[end[d]], n):
                score = inner[d, h] + arcs[d, h] + left[d, position]
                left[h, position] = max(left[h, position], score)
    return right, left, inner


@kernel
def _weights(lattice: Lattice, arcs: Floats) -> Floats:
    """exp(arcs), scaled against overflow by factors that are the same for every tree.

    Each tree has one root, so a model is free to shift all root scores; they get their own factor.
    """
    n = len(arcs)
    peaks = np.empty(n)
    for d in range(n):
        peaks[d] = arcs[d, :n].max()
        if peaks[d] == -np.inf:
            peaks[d] = arcs[d, n]
    prefix, _ = best_prefixes(lattice, peaks)
    weights, roots = np.zeros((n, n + 1)), np.full(n, -np.inf)
    for d in range(n):
        if prefix[lattice.start[d]] > -np.inf and peaks[d] > -np.inf:
            shift = prefix[lattice.end[d]] - prefix[lattice.start[d]]
            roots[d] = arcs[d, n] - shift
            for h in range(n):
                if arcs[d, h] > -np.inf:
                    weights[d, h] = np.exp(arcs[d, h] - shift)
    if roots.max() > -np.inf:
        weights[:, n] = np.exp(roots - roots.max())
    return weights


@kernel
def arc_marginals(lattice: Lattice, arcs: Floats) -> Floats:
    """Each arc's probability over all paths and trees, laid out as `arcs`; zeros if no tree."""
    start, end = lattice
    n, last, first = len(start), end.max(), _first_nodes(lattice)
    weights = _weights(lattice, arcs)
    right, left, inner = np.zeros((n, last + 1)), np.zeros((n, last + 1)), np.zeros((n, n))
    for node in range(n):
        right[node, end[node]] = left[node, start[node]] = 1.0
    leftward = np.zeros((n, n))  # [h, d]: inner * weight of an arc to the left
    column = np.empty(n)
    for position in range(last - 1, -1, -1):
        for a in range(first[position], first[position + 1]):
            for b in range(first[end[a]], n):
                if weights[a, b] == weights[b, a] == 0.0:
                    continue
                inner[a, b] = _dot(right[a], left[b], end[a], start[b] + 1)
                leftward[b, a] = inner[a, b] * weights[a, b]
                _add(right[a], inner[a, b] * weights[b, a], right[b], end[b], last + 1)
        for h in range(first[position], n):
            left[h, position] += _dot(leftward[h], column, first[position], h)
            column[h] = left[h, position]

    marginals = np.zeros((n, n + 1))
    total = 0.0
    for r in range(n):
        total += left[r, 0] * weights[r, n] * right[r, last]
    if not 1e-290 < total < 1e290:
        return marginals

    # The outside pass is the inside pass backwards: each d_ array is d log(total) / d item.
    d_right, d_left, d_leftward = np.zeros(right.shape), np.zeros(left.shape), np.zeros((n, n))
    d_column = np.empty(n)
    for r in range(n):
        d_left[r, 0] = weights[r, n] * right[r, last] / total
        d_right[r, last] = weights[r, n] * left[r, 0] / total
        marginals[r, n] = d_left[r, 0] * left[r, 0]
    for position in range(last):
        for h in range(n):
            column[h], d_column[h] = left[h, position], d_left[h, position]
        for h in range(n - 1, first[position] - 1, -1):
            _add(d_leftward[h], d_column[h], column, first[position], h)
            _add(d_column, d_column[h], leftward[h], first[position], h)
        for a in range(first[position], first[position + 1]):
            for b in range(n - 1, first[end[a]] - 1, -1):
                if inner[a, b] == 0.0:
                    continue
                outside = _dot(d_right[a], right[b], end[b], last + 1) * weights[b, a]
                _add(d_right[b], inner[a, b] * weights[b, a], d_right[a], end[b], last + 1)
                marginals[b, a] = outside * inner[a, b]
                marginals[a, b] = d_leftward[b, a] * leftward[b, a]
                outside += d_leftward[b, a] * weights[a, b]
                _add(d_right[a], outside, left[b], end[a], start[b] + 1)
                _add(d_left[b], outside, right[a], end[a], start[b] + 1)
    return marginals


@kernel
def _dot(x: Floats, y: Floats, begin: int, stop: int) -> float:
    total = 0.0
    for i in range(np.uint64(begin), np.uint64(stop)):  # unsigned: no test for negative indices
        total += x[i] * y[i]
    return total


@kernel
def _add(target: Floats, factor: float, x: Floats, begin: int, stop: int) -> None:
    for i in range(np.uint64(begin), np.uint64(stop)):
        target[i] += factor * x[i]
