"""The features of the thesis's figures 24 and 25, for a head x and a dependent y."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from parser.core.features import Templates
from parser.core.kernel import Flags, Floats, Ints
from parser.core.lattice import compact
from parser.scorers.thesis.dictionary import Nodes
from parser.scorers.thesis.trigrams import Contexts

_COLUMNS = ["word", "tag", "general", "tag-1", "general-1", "tag+1", "general+1"]
_B = ["distance", "side", ""]
_DISTANCES = [1, 2, 3, 4, 5, 10, 15]  # the greatest in each class but the last


def _a(role: str) -> list[str]:
    word, tag, general = (f"{role}.{column}" for column in _COLUMNS[:3])
    return [word, tag, general, f"{word} {tag}", f"{word} {general}"]


_BASIC = [f"{role}.{column}" for role in "xy" for column in _COLUMNS] + _B[:2]
_BIGRAM = [" ".join(atoms) for atoms in product(_a("x"), _a("y"), _B)]
_SURROUND = [
    f"x.{level} y.{level} x.{level}{i} y.{level}{j} {b}"
    for level, i, j, b in product(["tag", "general"], ["-1", "+1"], ["-1", "+1"], _B)
]
PAIR_TEMPLATES = _BASIC + _BIGRAM + _SURROUND
# These fire once for each tag, or general tag, that stands between the two words.
BETWEEN_TEMPLATES = [
    [f"{level}_between"] + [f"x.{level} y.{level} {level}_between {b}" for b in _B]
    for level in ("tag", "general")
]
_PAIR = Templates(PAIR_TEMPLATES, "xy", _COLUMNS, _B[:2])
_BETWEEN = [
    Templates(templates, "xy", _COLUMNS, [*_B[:2], templates[0]]) for templates in BETWEEN_TEMPLATES
]


class Pairs:
    """The arcs of a lattice. The root is a word before the first, numbered after the nodes."""

    def __init__(self, contexts: Contexts, general_of: Ints, priors: Floats) -> None:
        nodes, edge = contexts.nodes, len(general_of)
        # General tags are numbered after the tags, so that the two never share a feature.
        general = np.append(general_of, [edge, edge + 1]) + edge + 2
        columns = [np.append(nodes.keys, 0)]
        for tags, of_root in (
            (nodes.tags, edge + 1),
            (contexts.before, edge),
            (contexts.after, edge),
        ):
            columns += [np.append(tags, of_root), general[np.append(tags, of_root)]]
        self._table = np.stack(columns, axis=1)
        start, end = compact(nodes.lattice)
        self._start, self._end = np.append(start, -1), np.append(end, 0)
        self._words, self._between = _between(nodes, general, priors)
        self._levels = [(0, edge), (edge + 2, len(general) + edge + 2)]

        follows = self._words[self._end[:, None], start] >= 0  # [node or root, later node]
        linked = follows.T.copy()
        linked[:, :-1] |= follows[:-1]
        self.dependents, self.heads = np.nonzero(linked)

    def features(self, arcs: Ints) -> Iterator[tuple[Ints, Ints]]:
        """Groups of [row, template] features, each with the place in `arcs` of its rows."""
        heads, dependents = self.heads[arcs], self.dependents[arcs]
        on_right = self._start[dependents] > self._start[heads]
        begin = self._end[np.where(on_right, heads, dependents)]
        stop = self._start[np.where(on_right, dependents, heads)]
        roles = np.stack([heads, dependents], axis=1)
        own = np.stack(
            [np.searchsorted(_DISTANCES, self._words[begin, stop] + 1), on_right], axis=1
        )
        yield np.arange(len(arcs)), _PAIR(self._table, roles, own)
        for templates, (low, high) in zip(_BETWEEN, self._levels, strict=True):
            rows, tags = np.nonzero(self._between[begin, stop, low:high])
            values = np.column_stack([own[rows], tags + low])
            yield rows, templates(self._table, roles[rows], values)


def _between(nodes: Nodes, general: Ints, priors: Floats) -> tuple[Ints, Flags]:
    """For each two positions, how many words lie between (-1 if no path joins them), and their
    tags and general tags. Of several paths, the one with the commonest words is taken."""
    start, end = compact(nodes.lattice)
    size = end.max() + 1
    best = np.where(np.eye(size, dtype=np.bool_), 0.0, -np.inf)
    words = np.eye(size, dtype=np.int64) - 1
    between = np.zeros((size, size, general.max() + 1), np.bool_)
    weights = nodes.emissions + priors[nodes.tags]
    for a, b, tag, weight in sorted(set(zip(start, end, nodes.tags, weights, strict=True))):
        better = np.flatnonzero(best[:, a] + weight > best[:, b])
        best[better, b], words[better, b] = best[better, a] + weight, words[better, a] + 1
        between[better, b] = between[better, a]
        between[better, b, tag] = between[better, b, general[tag]] = True
    return words, between
