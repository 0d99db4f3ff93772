"""The k best projective trees of a lattice, by Huang and Chiang's (2005) lazy Algorithm 3.

An item is (kind, node, position or node), as in `eisner`. A derivation of it is (-score, edge,
rank of the first part, rank of the second part), so that a heap yields the best first.
"""

import heapq

import numpy as np

from parser.core.kernel import Floats, Ints, kernel
from parser.core.lattice import Lattice
from parser.decoding.eisner import best_chart

RIGHT, LEFT, INNER, TREE = range(4)
ABSENT = -1
Item = tuple[int, int, int]
Derivation = tuple[float, int, int, int]
Chart = tuple[Floats, Floats, Floats]


@kernel
def _parts(item: Item, edge: int, last: int, root: int) -> tuple[Item, Item, int, int]:
    """The two items that an edge joins, and the dependent and head of the arc that it adds."""
    kind, node, other = item
    if kind == RIGHT:
        return (INNER, node, edge), (RIGHT, edge, other), edge, node
    if kind == LEFT:
        return (INNER, edge, node), (LEFT, edge, other), edge, node
    if kind == INNER:
        return (RIGHT, node, edge), (LEFT, other, edge), ABSENT, ABSENT
    return (LEFT, edge, 0), (RIGHT, edge, last), edge, root


@kernel
def _is_bare(lattice: Lattice, item: Item) -> bool:
    kind, node, other = item
    return bool(
        (kind == RIGHT and other == lattice.end[node])
        or (kind == LEFT and other == lattice.start[node])
    )


@kernel
def _first_derivations(chart: Chart, arcs: Floats, item: Item) -> list[Derivation]:
    """A heap with the best derivation along each edge."""
    right, left, inner = chart
    kind, node, other = item
    n, last = len(arcs), right.shape[1] - 1
    heap = []
    for edge in range(last + 1 if kind == INNER else n):
        if kind == RIGHT:
            score = inner[node, edge] + arcs[edge, node] + right[edge, other]
        elif kind == LEFT:
            score = inner[edge, node] + arcs[edge, node] + left[edge, other]
        elif kind == INNER:
            score = right[node, edge] + left[other, edge]
        else:
            score = left[edge, 0] + arcs[edge, n] + right[edge, last]
        if score > -np.inf:
            heap.append((-score, edge, 0, 0))
    heapq.heapify(heap)
    return heap


@kernel
def best_trees(lattice: Lattice, arcs: Floats, k: int) -> tuple[Floats, Ints]:
    """Up to k scores, best first, and for each the head of every node: n for the root, ABSENT
    for a node off that tree's path."""
    chart = best_chart(lattice, arcs)
    n, last = len(arcs), chart[0].shape[1] - 1
    top = (TREE, 0, 0)
    heaps = [_first_derivations(chart, arcs, top)]
    if not heaps[0]:
        return np.empty(0), np.empty((0, n), np.int64)
    found, exhausted = [[heapq.heappop(heaps[0])]], [False]
    slots = np.full((4, n, max(n, last + 1)), -1, np.int32)
    slots[top] = 0

    def slot_of(item: Item) -> int:
        if slots[item] < 0:
            slots[item] = len(found)
            bare = _is_bare(lattice, item)
            heaps.append([(0.0, ABSENT, 0, 0)] if bare else _first_derivations(chart, arcs, item))
            found.append([heapq.heappop(heaps[-1])])
            exhausted.append(bare)
        return int(slots[item])

    wanted = [(top, k - 1)]
    while wanted:
        item, rank = wanted[-1]
        slot = slots[item]
        if rank < len(found[slot]) or exhausted[slot]:
            wanted.pop()
            continue
        cost, edge, i, j = found[slot][-1]
        first, second, _, _ = _parts(item, edge, last, n)
        a, b = slot_of(first), slot_of(second)
        # Raising i only while j is 0 reaches each pair of ranks once.
        if j == 0 and i + 1 >= len(found[a]) and not exhausted[a]:
            wanted.append((first, i + 1))
        elif j + 1 >= len(found[b]) and not exhausted[b]:
            wanted.append((second, j + 1))
        else:
            if j == 0 and i + 1 < len(found[a]):
                step = found[a][i + 1][0] - found[a][i][0]
                heapq.heappush(heaps[slot], (cost + step, edge, i + 1, j))
            if j + 1 < len(found[b]):
                step = found[b][j + 1][0] - found[b][j][0]
                heapq.heappush(heaps[slot], (cost + step, edge, i, j + 1))
            if heaps[slot]:
                found[slot].append(heapq.heappop(heaps[slot]))
            else:
                exhausted[slot] = True

    scores, heads = np.empty(len(found[0])), np.full((len(found[0]), n), ABSENT)
    for tree in range(len(scores)):
        scores[tree] = -found[0][tree][0]
        wanted.append((top, tree))
        while wanted:
            item, rank = wanted.pop()
            if not _is_bare(lattice, item):
                slot = slot_of(item)
                _, edge, i, j = found[slot][rank]
                first, second, dependent, head = _parts(item, edge, last, n)
                if dependent != ABSENT:
                    heads[tree, dependent] = head
                wanted.append((first, i))
                wanted.append((second, j))
    return scores, heads
