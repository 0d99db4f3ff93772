"""Each word's relatives in its tree, were it to hang under a given head."""

import numpy as np

from parser.core.features import split
from parser.core.kernel import Ints, kernel
from parser.spotting.table import NONE, RELATION, TAG, Table

# The word and its head; their neighbours; the grandparent; the word's first, second and last
# dependents; its inner and outer siblings; the head's first dependent; the word before its subtree.
ROLES = split("d, h, db, dbb, da, daa, hb, ha, g, l, ll, r, s, o, hl, e")
OWN = split(
    "side, distance, gap, g_side, children, marks, siblings, twin, crossings, depth, spaces"
)


def family(table: Table, words: Ints, heads: Ints, crossings: Ints) -> tuple[Ints, Ints]:
    """The rows that play ROLES, and the OWN values, for each pair of a word and a head."""
    beside = [(words, -1), (words, -2), (words, 1), (words, 2), (heads, -1), (heads, 1)]
    relatives, own = _relatives(table.rows, table.heads, table.sentence, words, heads)
    own[:, OWN.index("crossings")] = crossings.clip(max=2)
    spaces = np.cumsum(table.rows[:, -2])
    own[:, OWN.index("spaces")] = np.abs(spaces[words] - spaces[heads]).clip(max=3) * (heads >= 0)
    neighbours = [table.beside(*pair) for pair in beside]
    return np.column_stack([words, heads, *neighbours, relatives]), own


@kernel
def _relatives(
    rows: Ints, parents: Ints, sentence: Ints, words: Ints, heads: Ints
) -> tuple[Ints, Ints]:
    first, following = np.full(len(rows), NONE), np.full(len(rows), NONE)
    for word in range(len(parents) - 1, -1, -1):
        if parents[word] != NONE:
            following[word], first[parents[word]] = first[parents[word]], word
    roles, own = np.full((len(words), 8), NONE), np.zeros((len(words), 11), np.int64)
    for pair in range(len(words)):
        d, h = words[pair], heads[pair]
        child, edge = first[d], d
        while child != NONE:
            own[pair, 4] |= 1 << (2 * rows[child, TAG] + (child > d)) % 62
            own[pair, 5] |= 1 << rows[child, RELATION] % 62
            if child > d:
                roles[pair, 3] = child
            elif roles[pair, 2] == NONE:
                roles[pair, 1 + (roles[pair, 1] != NONE)] = child
            child = following[child]
        while NONE != first[edge] < edge:
            edge = first[edge]
        roles[pair, 7] = edge - 1 if edge and sentence[edge - 1] == sentence[d] else NONE
        if h == NONE:
            continue
        child, inner = first[h], h
        while child != NONE:
            if child != d:
                if child < h and roles[pair, 6] == NONE:
                    roles[pair, 6] = child
                if (child < h) == (d < h):
                    own[pair, 6] |= 1 << rows[child, RELATION] % 62
                own[pair, 7] |= rows[child, RELATION] == rows[d, RELATION]
                if h < child < d or (d < child < h and inner == h):
                    roles[pair, 4] = inner = child
                elif child < d < h or (h < d < child and roles[pair, 5] == NONE):
                    roles[pair, 5] = child
            child = following[child]
        roles[pair, 0], own[pair, 3] = parents[h], parents[h] > h
        own[pair, 0], own[pair, 2] = 1 + (h > d), min(abs(edge - h), 4)
        span = abs(h - d)
        own[pair, 1] = (min(span, 5) + (span > 7) + (span > 12) + (span > 20)) * (
            1 if h > d else -1
        )
        # How many nearer heads of the same tag the arc passes on its way up from the neighbour.
        passed = edge - 1 if h < d else d + 1
        while passed != NONE and passed != h and own[pair, 9] < 3:
            own[pair, 9] += passed != d and rows[passed, TAG] == rows[h, TAG]
            passed = parents[passed]
    return roles, own


def possible_heads(table: Table, crossing: bool) -> tuple[Ints, Ints, Ints]:
    """Words, the heads that each could move to or already has, and how many arcs each would cross.

    Unless the treebank has many crossing arcs, no move may cross more arcs than the fewest.
    """
    found = []
    for start, length in zip(table.starts.tolist(), table.lengths.tolist(), strict=True):
        heads = table.heads[start : start + length]
        heads = np.where(heads == NONE, NONE, heads - start)
        counts = _crossings(heads)
        allowed = counts >= 0
        if crossing:
            allowed &= np.abs(np.arange(length)[:, None] - np.arange(length)) <= 20
        else:
            allowed &= counts == np.where(allowed, counts, length).min(axis=1, keepdims=True)
        attached = np.flatnonzero(heads != NONE)
        allowed[attached, heads[attached]] = True
        words, candidates = np.nonzero(allowed)
        found.append((words + start, candidates + start, counts[words, candidates]))
    words, candidates, counts = map(np.concatenate, zip(*found, strict=True))
    return words, candidates, counts


@kernel
def _crossings(heads: Ints) -> Ints:
    """[word, head]: the other arcs that this one would cross; -1 if it would make a cycle."""
    n = len(heads)
    counts = np.zeros((n, n), np.int64)
    for other in range(n):
        low, high = min(other, heads[other]), max(other, heads[other])  # the root's arc is from -1
        for inside in range(low + 1, high):
            for outside in range(n):
                if outside < low or outside > high:
                    counts[inside, outside] += 1
                    counts[outside, inside] += 1
    for word in range(n):
        above = word
        while above != NONE:
            counts[above, word], above = -1, heads[above]
    return counts
