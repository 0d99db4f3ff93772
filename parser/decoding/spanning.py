"""Trees whose arcs may cross, over one string of words. `arcs` is laid out as in `eisner`."""

import heapq
from itertools import count

import numpy as np

from parser.core.kernel import Floats, Ints, kernel


def crossing_marginals(arcs: Floats) -> Floats:
    """Each arc's probability over all single-rooted trees, by the matrix-tree theorem."""
    n = len(arcs)
    # Each tree has one root, so all root scores can be shifted: here, to compare with the others.
    arcs, peaks = arcs.copy(), arcs[:, :n].max(axis=1)
    if (both := (peaks > -np.inf) & (arcs[:, n] > -np.inf)).any():
        arcs[:, n] -= (arcs[both, n] - peaks[both]).max()
    # The floor keeps the Laplacian invertible when the best heads form a cycle.
    weights = np.exp(np.maximum(arcs - arcs.max(axis=1, keepdims=True), -25.0))
    np.fill_diagonal(weights, 0.0)
    inner, root = weights[:, :n], weights[:, n]
    laplacian = np.diag(inner.sum(axis=1)) - inner
    laplacian[:, 0] = root
    inverse = np.linalg.inv(laplacian).T
    marginals = np.empty_like(weights)
    marginals[:, n] = root * inverse[:, 0]
    inverse[:, 0] = 0.0
    marginals[:, :n] = inner * (np.diag(inverse)[:, None] - inverse)
    return np.where(arcs > -np.inf, marginals.clip(0.0, 1.0), 0.0)


@kernel
def _best_arborescence(arcs: Floats) -> Ints:
    """Chu-Liu-Edmonds on finite scores. Each cycle becomes a new vertex, numbered after n."""
    n = len(arcs)
    score = np.full((2 * n + 1, n + 1), -np.inf)  # [vertex, head word]
    enters = np.zeros(score.shape, np.int64)  # the word of the vertex that this arc enters
    for d in range(n):
        for h in range(n + 1):
            score[d, h], enters[d, h] = (-np.inf if h == d else arcs[d, h]), d
    vertex_of = np.arange(n + 1)
    parent, chosen = np.full(len(score), -1), np.full(len(score), -1)
    vertices = n + 1
    for vertex in range(len(score)):
        if vertex == n or vertex >= vertices:
            continue
        chosen[vertex] = np.argmax(score[vertex])
        member = vertex_of[chosen[vertex]]
        while member != vertex and chosen[member] >= 0:
            member = vertex_of[chosen[member]]
        if member != vertex:
            continue
        while parent[member] < 0:
            parent[member] = vertices
            for h in range(n + 1):
                gain = score[member, h] - score[member, chosen[member]]
                if gain > score[vertices, h]:
                    score[vertices, h], enters[vertices, h] = gain, enters[member, h]
            member = vertex_of[chosen[member]]
        for word in range(n):
            if parent[vertex_of[word]] == vertices:
                vertex_of[word], score[vertices, word] = vertices, -np.inf
        vertices += 1

    heads, entered = np.empty(n, np.int64), np.zeros(vertices, np.bool_)
    for vertex in range(vertices - 1, -1, -1):
        if vertex != n and not entered[vertex]:
            member = enters[vertex, chosen[vertex]]
            heads[member] = chosen[vertex]
            while member != vertex:
                entered[member] = True
                member = parent[member]
    return heads


def best_crossing_trees(arcs: Floats, k: int) -> tuple[Floats, Ints]:
    """Up to k scores, best first, and their heads.

    After each tree, what is left of its part of the space is divided by the first word whose head
    differs from that tree's (Lawler's method). A part is solved only once its bound is the best.
    """
    n = len(arcs)
    words, order = np.arange(n), count()
    finite = arcs[arcs > -np.inf]
    # A forbidden arc, or a second root, must cost more than any choice of other arcs can gain.
    penalty = n * float(np.ptp(finite) + np.abs(finite).max() + 1) if len(finite) else 1.0
    unsolved: Ints = np.empty(0, np.int64)
    parts = [(0.0, next(order), unsolved, arcs, unsolved, 0)]
    scores: list[float] = []
    trees: list[Ints] = []
    while parts and len(trees) < k:
        cost, _, heads, allowed, previous, word = heapq.heappop(parts)
        if heads is unsolved:
            allowed = allowed.copy()
            if previous is not unsolved:
                kept = allowed[words[:word], previous[:word]]
                allowed[:word] = allowed[word, previous[word]] = -np.inf
                allowed[words[:word], previous[:word]] = kept
            bounded = np.maximum(allowed, -3 * penalty)
            bounded[:, n] -= penalty
            heads = _best_arborescence(bounded)
            score = allowed[words, heads].sum()
            if score > -np.inf and (heads == n).sum() == 1:
                heapq.heappush(parts, (-score, next(order), heads, allowed, previous, word))
            continue
        scores.append(-cost)
        trees.append(heads)
        if len(trees) < k:
            taken, others = allowed[words, heads], allowed.copy()
            others[words, heads] = -np.inf
            after = np.append(np.cumsum(allowed.max(axis=1)[::-1])[-2::-1], 0.0)
            bounds = np.minimum(np.cumsum(taken) - taken + others.max(axis=1) + after, -cost)
            for word in np.flatnonzero(bounds > -np.inf).tolist():
                heapq.heappush(parts, (-bounds[word], next(order), unsolved, allowed, heads, word))
    return np.array(scores), np.array(trees, np.int64).reshape(-1, n)
