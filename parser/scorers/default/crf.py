"""A conditional random field over the paths of a lattice, with a label on each node."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from parser.core.features import Learner, score
from parser.core.fields import Fields
from parser.core.kernel import Floats, Ints, kernel
from parser.core.lattice import Lattice


class Instance(NamedTuple):
    lattice: Lattice
    features: Ints
    prior: Floats  # [node, label], added to the scores


class Example(NamedTuple):
    instance: Instance
    nodes: Ints  # the right path
    labels: Ints


class Crf(NamedTuple):
    weights: Floats
    transitions: Floats  # [previous label, label]; the last row follows the start

    def to_fields(self) -> dict[str, Any]:
        return {"weights": self.weights, "transitions": self.transitions}

    @classmethod
    def from_fields(cls, fields: Fields, labels: int) -> "Crf":
        transitions = fields.array("transitions", np.float64, labels + 1, labels)
        fields.require(np.abs(transitions).max() < 100, "transitions")  # they are exponentiated
        return cls(fields.hashed("weights", labels), transitions)

    def posteriors(self, instance: Instance) -> Floats:
        scores = score(self.weights, instance.features, 0, 0.0) + instance.prior
        return forward_backward(instance.lattice, scores, self.transitions)[0]


def train_crf(
    examples: Sequence[Example], weights: Floats, epochs: int, rate: float, dropout: float
) -> Crf:
    labels = weights.shape[1]
    learner = Learner(weights, rate, dropout)
    transitions, squares = np.zeros((labels + 1, labels)), np.ones((labels + 1, labels))
    random = np.random.default_rng(0)
    for epoch in range(epochs):
        learner.rate = rate * (1 - epoch / epochs)
        for index in random.permutation(len(examples)):
            (lattice, features, prior), nodes, gold = examples[index]
            gradient, pairs = forward_backward(
                lattice, learner.score(features) + prior, transitions
            )
            _subtract_gold(gradient, pairs, nodes, gold)
            learner.update(features, gradient)
            squares += pairs * pairs
            transitions -= learner.rate * pairs / np.sqrt(squares)
    return Crf(weights, transitions)


@kernel
def _subtract_gold(posteriors: Floats, pairs: Floats, nodes: Ints, labels: Ints) -> None:
    for i in range(len(nodes)):
        posteriors[nodes[i], labels[i]] -= 1
        pairs[labels[i - 1] if i else -1, labels[i]] -= 1


@kernel
def forward_backward(
    lattice: Lattice, scores: Floats, transitions: Floats
) -> tuple[Floats, Floats]:
    """The posterior of each [node, label], and the expected count of each transition.

    ending[p, a] * exp(scale[p]) sums the paths to position p whose last label is a, and
    leaving[p, b] = sum over a of ending[p, a] * exp(transitions[a, b]).
    """
    start, end = lattice
    positions, labels = end.max() + 1, scores.shape[1]
    steps = np.exp(transitions)
    ending, leaving = np.zeros((positions, labels + 1)), np.zeros((positions, labels))
    scale, shifts = np.full(positions, -np.inf), np.empty(len(start))
    posteriors = np.zeros(scores.shape)
    ending[0, labels], scale[0] = 1.0, 0.0
    for node in range(len(start)):
        p, q, peak = start[node], end[node], scores[node].max()
        if node == 0 or p != start[node - 1]:
            for a in range(labels + 1):
                for b in range(labels):
                    leaving[p, b] += ending[p, a] * steps[a, b]
        total = 0.0
        for b in range(labels):
            posteriors[node, b] = leaving[p, b] * np.exp(scores[node, b] - peak)
            total += posteriors[node, b]
        shifts[node] = scale[p] + peak + np.log(total) if total > 0 else -np.inf
        if total > 0:
            top = max(scale[q], shifts[node])
            old, new = np.exp(scale[q] - top), np.exp(shifts[node] - top)
            scale[q] = top
            for b in range(labels):
                posteriors[node, b] /= total
                ending[q, b] = ending[q, b] * old + posteriors[node, b] * new

    # Probability flows back from the end, dividing at each position as the sums were made.
    outside, starting = np.zeros(ending.shape), np.zeros(labels)
    pairs = np.zeros(transitions.shape)
    outside[-1] = 1 / ending[-1].sum()
    for node in range(len(start) - 1, -1, -1):
        p, q = start[node], end[node]
        share = np.exp(shifts[node] - scale[q]) if shifts[node] > -np.inf else 0.0
        for b in range(labels):
            posteriors[node, b] = posteriors[node, b] * share * outside[q, b] if share else 0.0
            starting[b] += posteriors[node, b] / (leaving[p, b] + 1e-300)
        if node == 0 or p != start[node - 1]:
            for a in range(labels + 1):
                for b in range(labels):
                    outside[p, a] += steps[a, b] * starting[b]
                    pairs[a, b] += ending[p, a] * steps[a, b] * starting[b]
            starting[:] = 0.0
    return posteriors, pairs
