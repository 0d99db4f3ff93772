"""The lattice that is parsed: likely words, each with its likely tags."""

from typing import NamedTuple

import numpy as np

from parser.default.words import COLUMNS
from parser.kernel import Flags, Floats, Ints, kernel
from parser.lattice import Lattice, best_path, compact, prune

TAG, GENERAL, BEFORE = (COLUMNS.index(name) for name in ("tag", "general", "before"))


class Words(NamedTuple):
    lattice: Lattice  # over the sentence's pieces
    table: Ints
    posteriors: Floats  # [word, tag]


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
    word, tag = (np.ascontiguousarray(index) for index in np.nonzero(chosen))
    table = words.table[np.append(word, -1)]
    table[:-1, TAG], table[:-1, GENERAL] = tag, general_tags[tag]
    prior = np.log(words.posteriors[word, tag].clip(1e-3))
    backbone = best_path(words.lattice, np.log(words.posteriors.sum(axis=1) + 1e-30))
    lattice = words.lattice.select(word)
    context = _context(lattice, words.lattice.end[backbone], words.table[backbone, BEFORE])
    return Nodes(words, compact(lattice), word, tag, prior, table, backbone, *context)


@kernel
def _context(nodes: Lattice, ends: Ints, spaced: Ints) -> tuple[Ints, Ints, Ints]:
    owner, spaces = np.empty(ends[-1], np.int64), np.cumsum(spaced)
    for word in range(len(ends) - 1, -1, -1):
        owner[ends[word - 1] if word else 0 : ends[word]] = word
    return owner[nodes.start], owner[nodes.end - 1], spaces[owner[nodes.start]]


def likely(words: Words, threshold: float) -> Flags:
    """The [word, tag] pairs past the threshold; a word that is past it has at least one."""
    posteriors = words.posteriors
    chosen: Flags = posteriors >= np.minimum(threshold, posteriors.max(axis=1, keepdims=True)).clip(
        1e-300
    )
    chosen &= prune(words.lattice, posteriors.sum(axis=1), threshold)[:, None]
    return chosen


def likeliest(words: Words) -> Flags:
    """One segmentation, with one tag for each word."""
    path = best_path(words.lattice, np.log(words.posteriors.sum(axis=1) + 1e-30))
    chosen = np.zeros(words.posteriors.shape, np.bool_)
    chosen[path, words.posteriors[path].argmax(axis=1)] = True
    return chosen


@kernel
def distance(first: Ints, last: Ints, dependent: int, head: int) -> int:
    """A class from 0 to 19 for how many words away the head is, and on which side; 20 for root."""
    if head == len(first):
        return 20
    gap = first[head] - last[dependent] if head > dependent else first[dependent] - last[head]
    size = max(gap, 1) - 1 if gap < 7 else 6 + (gap > 8) + (gap > 12) + (gap > 20)
    return int(size + 10 * (head > dependent))
