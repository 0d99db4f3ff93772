"""The lattice that is parsed: likely words, each with its likely tags."""

from typing import Any, NamedTuple

import numpy as np

from parser.core.kernel import Flags, Floats, Ints, kernel
from parser.core.lattice import Lattice, best_path, compact, prune
from parser.core.vectors import Vectors
from parser.core.word_table import COLUMNS
from parser.decoding.eisner import arc_marginals
from parser.decoding.spanning import crossing_marginals

TAG, GENERAL, BEFORE = (COLUMNS.index(name) for name in ("tag", "general", "before"))
MOST_NODES = 700


class Words(NamedTuple):
    lattice: Lattice  # over the sentence's pieces
    table: Ints
    posteriors: Floats  # [word, tag]
    vectors: Vectors | None = None
    given: bool = False  # the input fixed them all


class Nodes(NamedTuple):
    words: Words
    lattice: Lattice  # compact
    word: Ints
    tag: Ints
    prior: Floats  # the log of its posterior
    table: Ints  # its word's row, with its tag
    backbone: Ints  # the words of the likeliest segmentation, which give every node its context
    first: Ints  # the first and last of them that it overlaps
    last: Ints
    spaces: Ints  # how many spaces precede it


def select_nodes(words: Words, chosen: Flags, general_tags: Ints) -> Nodes:
    """The nodes for the chosen [word, tag] pairs."""
    start, end, *rest = _select(*words[:3], chosen, general_tags)
    return Nodes(words, Lattice(start, end), *rest)


@kernel
def _select(
    lattice: Lattice, table: Ints, posteriors: Floats, chosen: Flags, general_tags: Ints
) -> tuple[Any, ...]:
    n = chosen.sum()
    word, tag, prior = np.empty(n, np.int64), np.empty(n, np.int64), np.empty(n)
    rows, node = np.full((n + 1, table.shape[1]), -1), 0
    for w in range(chosen.shape[0]):
        for t in range(chosen.shape[1]):
            if chosen[w, t]:
                word[node], tag[node], prior[node] = w, t, np.log(max(posteriors[w, t], 1e-3))
                for column in range(table.shape[1]):
                    rows[node, column] = table[w, column]
                rows[node, TAG], rows[node, GENERAL] = t, general_tags[t]
                node += 1
    backbone = _likeliest_words(lattice, posteriors)
    owner, spaces = np.empty(lattice.end.max(), np.int64), np.cumsum(table[:, BEFORE][backbone])
    for place, w in enumerate(backbone):
        owner[lattice.start[w] : lattice.end[w]] = place
    nodes = Lattice(lattice.start[word], lattice.end[word])
    first, last = owner[nodes.start], owner[nodes.end - 1]
    start, end = compact(nodes)
    return start, end, word, tag, prior, rows, backbone, first, last, spaces[first]


@kernel
def _likeliest_words(lattice: Lattice, posteriors: Floats) -> Ints:
    return best_path(lattice, np.log(posteriors.sum(axis=1) + 1e-30))


def likely(words: Words, threshold: float) -> Flags:
    """The [word, tag] pairs past the threshold; a word that is past it has at least one.

    The threshold rises where the lattice would be too large to parse in bounded time.
    """
    chosen = _likely(words.lattice, words.posteriors, threshold)
    while threshold < 1 and chosen.sum() > MOST_NODES:
        threshold *= 1.5
        chosen = _likely(words.lattice, words.posteriors, threshold)
    return chosen


@kernel
def _likely(lattice: Lattice, posteriors: Floats, threshold: float) -> Flags:
    chosen = np.zeros(posteriors.shape, np.bool_)
    for word in np.flatnonzero(prune(lattice, posteriors.sum(axis=1), threshold)):
        chosen[word, np.argmax(posteriors[word])] = True
        for tag in range(posteriors.shape[1]):
            chosen[word, tag] |= posteriors[word, tag] >= threshold
    return chosen


def likeliest(words: Words) -> Flags:
    """One segmentation, with one tag for each word."""
    return _likely(words.lattice, words.posteriors, 2.0)


def marginals(nodes: Nodes, arcs: Floats, crossing: bool) -> Floats:
    """Each arc's probability, over all the trees of the lattice."""
    return crossing_marginals(arcs) if crossing else arc_marginals(nodes.lattice, arcs)


@kernel
def distance(first: Ints, last: Ints, dependent: int, head: int) -> int:
    """A class from 0 to 19 for how many words away the head is, and on which side; 20 for root."""
    if head == len(first):
        return 20
    gap = first[head] - last[dependent] if head > dependent else first[dependent] - last[head]
    size = max(gap, 1) - 1 if gap < 7 else 6 + (gap > 8) + (gap > 12) + (gap > 20)
    return int(size + 10 * (head > dependent))
