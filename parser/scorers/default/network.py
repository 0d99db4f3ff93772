"""Arc and relation scores from a small network.

A word's vector sums its features' embeddings and, with an encoder, a projection of its subwords.
A BiLSTM reads the likeliest segmentation, with each word's tags mixed by their posteriors. A node
is its own word and tag, with the states of the words that it overlaps. Then

    hidden[d, h] = relu(as_dependent[d] + as_head[h] + distances[class of d, h] + spaces[...])

gives the arc's score and its relations' scores, each by one more product.
"""

from typing import Any, NamedTuple

import numpy as np

from parser.core.features import Templates, score, split, sum_rows
from parser.core.fields import Fields
from parser.core.kernel import Floats, Ints, kernel
from parser.core.word_table import COLUMNS, FEATURES
from parser.scorers.default import lstm
from parser.search.nodes import Nodes, distance

EMBEDDING, STATE, HIDDEN = 64, 64, 128  # vector sizes

_PLAIN = split("""
    w.known, w.before w.after, w.shape, w.s2, w.p3, w.first, w.last, w.classes, w.tags
""")
_MORPHOLOGY = ["w.lemma", "w.other", *(f"w.f{i}" for i in range(FEATURES))]
_TEMPLATES = {
    given: Templates(_PLAIN + _MORPHOLOGY * given, ["w"], COLUMNS) for given in (False, True)
}


class Network(NamedTuple):
    embeddings: Floats  # of hashed features
    projection: Floats  # of the encoder's vectors; it has no rows where there is no encoder
    tags: Floats
    inputs1: Floats
    recurrent1: Floats
    inputs2: Floats
    recurrent2: Floats
    roles: Floats  # a node's vector to its parts as dependent and as head
    root: Floats
    distances: Floats
    spaces: Floats
    arc: Floats
    relations: Floats  # the last row is the bias

    def to_fields(self) -> dict[str, Any]:
        return dict(zip(_FIELD_NAMES, self, strict=True))

    @classmethod
    def from_fields(cls, fields: Fields, tags: int, relations: int, width: int) -> "Network":
        blank = new_network(1, tags, relations, width, np.random.default_rng(0))
        dense = zip(_FIELD_NAMES[1:], blank[1:], strict=True)
        return cls(
            fields.hashed("embeddings", EMBEDDING),
            *(fields.array(name, np.float32, *weights.shape) for name, weights in dense),
        )


_FIELD_NAMES = split("""
    embeddings, projection, tags, inputs1, recurrent1, inputs2, recurrent2, roles, root, distances,
    spaces, arc, relations
""")


def new_network(
    rows: int, tags: int, relations: int, width: int, random: np.random.Generator
) -> Network:
    size, state, hidden = EMBEDDING, STATE, HIDDEN

    def normal(spread: float, *shape: int) -> Floats:
        return random.normal(0, spread, shape).astype(np.float32)

    return Network(
        embeddings=np.zeros((rows, size), np.float32),
        projection=normal(0.5 * max(width, 1) ** -0.5, width, size),
        tags=normal(0.5, tags, size),
        inputs1=normal(size**-0.5, size + 1, 8 * state),
        recurrent1=normal(0.5 * state**-0.5, 2, state, 4 * state),
        inputs2=normal((2 * state) ** -0.5, 2 * state + 1, 8 * state),
        recurrent2=normal(0.5 * state**-0.5, 2, state, 4 * state),
        roles=normal((2 * state + size) ** -0.5, 2 * state + size, 2 * hidden),
        root=normal(0.1, hidden),
        distances=normal(0.1, 21, hidden),
        spaces=normal(0.1, 4, hidden),
        arc=normal(hidden**-0.5, hidden),
        relations=normal(hidden**-0.5, hidden + 1, relations),
    )


def word_features(nodes: Nodes, morphology: bool) -> Ints:
    table = nodes.words.table
    return _TEMPLATES[morphology](table, np.arange(len(table) - 1)[:, None].copy(), table)


def word_vectors(nodes: Nodes) -> Floats:
    """The mean of each word's first and last subword. With no encoder, it has no units."""
    if (vectors := nodes.words.vectors) is None:
        return np.empty((len(nodes.words.posteriors), 0), np.float32)
    halves = vectors.subwords * np.full(1, 0.5, np.float32)
    means: Floats = halves[vectors.first] + halves[vectors.last]
    return means


class Pairs(NamedTuple):
    """All that the hidden layer of any pair of nodes is made from."""

    as_dependent: Floats
    as_head: Floats  # the last row is the root's
    distances: Floats
    spaces: Floats
    first: Ints
    last: Ints
    spaces_before: Ints


class ForwardPass:
    """One pass over a lattice, kept for the way back. `masks` drop units out in training."""

    def __init__(
        self, network: Network, nodes: Nodes, words: Floats, masks: list[Floats] | None = None
    ) -> None:
        self.network, self.nodes, self.masks = network, nodes, masks
        mix = nodes.words.posteriors[nodes.backbone].astype(np.float32)
        self.mix = mix / (mix.sum(axis=1, keepdims=True) + 1e-20)
        self.x1 = self._drop(0, words[nodes.backbone] + self.mix @ network.tags)
        x2, self.states1 = lstm.forward(self.x1, network.inputs1, network.recurrent1)
        self.x2 = self._drop(1, x2)
        context, self.states2 = lstm.forward(self.x2, network.inputs2, network.recurrent2)
        context += self.x2
        half = context.shape[1] // 2
        own = words[nodes.word] + network.tags[nodes.tag]
        parts = [context[nodes.last, :half], context[nodes.first, half:], own]
        self.vectors = self._drop(2, np.concatenate(parts, axis=1))
        roles, hidden = self.vectors @ network.roles, len(network.root)
        self.pairs = Pairs(
            np.ascontiguousarray(roles[:, :hidden]),
            np.concatenate([roles[:, hidden:], network.root[None]]),
            network.distances,
            network.spaces,
            nodes.first,
            nodes.last,
            nodes.spaces,
        )
        self.arc = self._drop(3, network.arc)

    def _drop(self, layer: int, values: Floats) -> Floats:
        return values * self.masks[layer] if self.masks else values

    def arc_scores(self) -> Floats:
        return _arc_scores(self.pairs, self.arc, *self.nodes.lattice)

    def hidden(self, dependents: Ints, heads: Ints) -> Floats:
        return _hidden(self.pairs, dependents, heads)

    def relation_scores(self, hidden: Floats) -> Floats:
        scores: Floats = self._drop(3, hidden) @ self.network.relations[:-1]
        return scores + self.network.relations[-1:]

    def gradient(
        self, d_arcs: Floats, dependents: Ints, heads: Ints, hidden: Floats, d_relations: Floats
    ) -> Network:
        """The gradient of each weight, but that of each word's vector for the first two."""
        network, nodes = self.network, self.nodes
        d_hidden = self._drop(3, d_relations @ network.relations[:-1].T)
        d_pairs, d_arc = _pairs_back(self.pairs, self.arc, d_arcs, dependents, heads, d_hidden)
        d_dependent, d_head, d_distances, d_spaces = d_pairs
        d_roles = np.concatenate([d_dependent, d_head[:-1]], axis=1)
        d_vectors = self._drop(2, d_roles @ network.roles.T)

        half, length = network.recurrent2.shape[1], len(nodes.backbone)
        forwards = sum_rows(d_vectors[:, :half], nodes.last, length)
        backwards = sum_rows(d_vectors[:, half : 2 * half], nodes.first, length)
        d_context = np.concatenate([forwards, backwards], axis=1)
        d_x2, *second = lstm.backward(
            d_context, self.x2, self.states2, network.inputs2, network.recurrent2
        )
        d_x2 += d_context
        d_x1, *first = lstm.backward(
            self._drop(1, d_x2), self.x1, self.states1, network.inputs1, network.recurrent1
        )
        d_x1, d_own = self._drop(0, d_x1), d_vectors[:, 2 * half :]
        d_words = sum_rows(d_own, nodes.word, len(nodes.words.posteriors))
        d_words[nodes.backbone] += d_x1
        return Network(
            d_words,
            d_words,
            sum_rows(d_own, nodes.tag, len(network.tags)) + self.mix.T @ d_x1,
            first[0],
            first[1],
            second[0],
            second[1],
            self.vectors.T @ d_roles,
            d_head[-1],
            d_distances,
            d_spaces,
            self._drop(3, d_arc),
            np.vstack([self._drop(3, hidden).T @ d_relations, d_relations.sum(axis=0)]),
        )


def forward_pass(network: Network, nodes: Nodes, morphology: bool) -> ForwardPass:
    words = score(network.embeddings, word_features(nodes, morphology), 0, 0.0)
    if len(network.projection):
        words += word_vectors(nodes) @ network.projection
    return ForwardPass(network, nodes, words)


@kernel
def _classes(first: Ints, last: Ints, spaces: Ints, d: int, h: int) -> tuple[int, int]:
    return distance(first, last, d, h), 0 if h == len(first) else min(abs(spaces[h] - spaces[d]), 3)


@kernel
def _arc_scores(pairs: Pairs, arc: Floats, start: Ints, end: Ints) -> Floats:
    dependent, head, distances, spaces, first, last, before = pairs
    n = len(dependent)
    scores = np.full((n, n + 1), -np.inf)
    for d in range(n):
        for h in range(n + 1):
            if h == n or end[h] <= start[d] or end[d] <= start[h]:
                far, gaps = _classes(first, last, before, d, h)
                total = np.float32(0)
                for i in range(len(arc)):
                    value = dependent[d, i] + head[h, i] + distances[far, i] + spaces[gaps, i]
                    total += arc[i] * (value if value > 0 else np.float32(0))
                scores[d, h] = total
    return scores


@kernel
def _hidden(pairs: Pairs, dependents: Ints, heads: Ints) -> Floats:
    dependent, head, distances, spaces, first, last, before = pairs
    hidden = np.empty((len(heads), head.shape[1]), np.float32)
    for row in range(len(heads)):
        d, h = dependents[row], heads[row]
        far, gaps = _classes(first, last, before, d, h)
        for i in range(head.shape[1]):
            value = dependent[d, i] + head[h, i] + distances[far, i] + spaces[gaps, i]
            hidden[row, i] = value if value > 0 else np.float32(0)
    return hidden


@kernel
def _pairs_back(
    pairs: Pairs, arc: Floats, d_arcs: Floats, dependents: Ints, heads: Ints, d_hidden: Floats
) -> tuple[tuple[Floats, Floats, Floats, Floats], Floats]:
    dependent, head, distances, spaces, first, last, before = pairs
    d_dependent, d_head, d_arc = np.zeros_like(dependent), np.zeros_like(head), np.zeros_like(arc)
    d_distances, d_spaces = np.zeros_like(distances), np.zeros_like(spaces)
    labelled, value = np.full(len(dependent), -1), np.empty_like(arc)
    for row, d in enumerate(dependents):
        labelled[d] = row
    for d in range(len(dependent)):
        row = labelled[d]
        for h in range(len(head)):
            slope, share = np.float32(d_arcs[d, h]), np.float32(row >= 0 and heads[row] == h)
            if abs(slope) < 1e-3 and not share:
                continue
            far, gaps = _classes(first, last, before, d, h)
            for i in range(len(arc)):
                value[i] = dependent[d, i] + head[h, i] + distances[far, i] + spaces[gaps, i]
            for i in range(len(arc)):
                active = np.float32(value[i] > 0)
                d_arc[i] += slope * active * value[i]
                value[i] = active * (slope * arc[i] + share * d_hidden[row, i])
            for i in range(len(arc)):
                d_dependent[d, i] += value[i]
                d_head[h, i] += value[i]
            for i in range(len(arc)):
                d_distances[far, i] += value[i]
                d_spaces[gaps, i] += value[i]
    return (d_dependent, d_head, d_distances, d_spaces), d_arc
