"""The trigram tag model, and the lattice on which it is a sum of node scores.

Each node is copied for every pair of tags that can stand on its two sides, and each position for
every pair that can meet there. Paths stay the same, one for one, but a node now knows its trigram.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from parser.core.gold import Gold
from parser.core.kernel import Flags, Floats, Ints
from parser.core.lattice import Lattice, best_path, compact, prune
from parser.scorers.thesis.dictionary import Nodes


def train_trigrams(sentences: Sequence[Gold], tags: int) -> Floats:
    """log P(third | first, second), smoothed after Witten and Bell. Tag `tags` is the edge."""
    counts = np.zeros((tags + 1,) * 3)
    for gold in sentences:
        row = np.concatenate([[tags, tags], gold.tags, [tags]])
        np.add.at(counts, (row[:-2], row[1:-1], row[2:]), 1)
    chances = np.full(tags + 1, 1 / (tags + 1))
    for seen in (counts.sum(axis=(0, 1)), counts.sum(axis=0), counts):
        kinds = (seen > 0).sum(axis=-1, keepdims=True).clip(1)
        chances = (seen + kinds * chances) / (seen.sum(axis=-1, keepdims=True) + kinds)
    logs: Floats = np.log(chances).astype(np.float32)
    return logs


class Contexts(NamedTuple):
    """Nodes, each between two particular tags."""

    lattice: Lattice
    nodes: Nodes
    before: Ints
    after: Ints
    scores: Floats  # along a path they add up to log P(words, tags)

    def select(self, chosen: Ints | Flags) -> "Contexts":
        columns = self.before[chosen], self.after[chosen], self.scores[chosen]
        return Contexts(compact(self.lattice.select(chosen)), self.nodes.select(chosen), *columns)

    def likeliest(self) -> Ints:
        return best_path(self.lattice, self.scores)

    def posteriors(self) -> Floats:
        start, end = self.lattice
        forward, backward = np.full((2, end.max() + 1), -np.inf)
        forward[0] = backward[-1] = 0.0
        cuts = np.flatnonzero(np.diff(self.nodes.lattice.start)) + 1
        steps = np.split(np.arange(len(start)), cuts)
        for step in steps:
            np.logaddexp.at(forward, end[step], forward[start[step]] + self.scores[step])
        for step in reversed(steps):
            np.logaddexp.at(backward, start[step], backward[end[step]] + self.scores[step])
        chances: Floats = np.exp(forward[start] + self.scores + backward[end] - forward[-1])
        return chances

    def beam(self, least: float, most: int) -> Flags:
        """The likeliest path, and about `most` nodes with a posterior of at least `least`."""
        posteriors = self.posteriors()
        if len(posteriors) > most:
            least = max(least, np.nextafter(np.sort(posteriors)[-most - 1], 1))
        posteriors[self.likeliest()] = 2.0
        return prune(self.lattice, posteriors, float(least))


def in_context(nodes: Nodes, trigrams: Floats) -> Contexts:
    (start, end), size = nodes.lattice, len(trigrams)
    edge, last = size - 1, end.max()
    ending, starting = np.zeros((2, last + 1, size), np.bool_)
    ending[end, nodes.tags] = starting[start, nodes.tags] = True
    ending[0, edge] = starting[last, edge] = True
    node, before = np.nonzero(ending[start])
    copy, after = np.nonzero(starting[end[node]])
    node, before = node[copy], before[copy]

    start, end, tag = start[node], end[node], nodes.tags[node]
    scores = nodes.emissions[node] + trigrams[before, tag, after]
    scores += np.where(start == 0, trigrams[edge, edge, tag], 0)
    opens = np.where(start == 0, 0, (start * size + before) * size + tag)
    closes = end * size**2 + np.where(end == last, 0, tag * size + after)
    _, positions = np.unique(np.append(opens, closes), return_inverse=True)
    order = np.argsort(opens, kind="stable")
    lattice = Lattice(positions[: len(node)][order], positions[len(node) :][order])
    return Contexts(lattice, nodes.select(node[order]), before[order], after[order], scores[order])
