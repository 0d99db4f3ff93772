"""A probe: a classifier with one hidden layer, over two subwords' vectors and some features.

    hidden = relu(left @ projection[:, :H] + right @ projection[:, H:] + features' embeddings)

One tells word boundaries and another words' tags. Each gives its CRF a prior.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from parser.core.features import Learner, score, softmax, sum_rows
from parser.core.fields import Fields
from parser.core.kernel import Floats, Ints
from parser.scorers.default.adam import Adam, Dropout

EMBEDDINGS, HIDDEN, BATCH = 1 << 14, 64, 8  # rows, units and sentences
RATE, PROJECTION_SHARE, DECAY, DROPOUT = 0.01, 0.1, 0.05, 0.3
EMBEDDING_RATE, EMBEDDING_DROPOUT = 0.1, 0.4


class Items(NamedTuple):
    """The things to classify in a sentence."""

    subwords: Floats
    left: Ints
    right: Ints
    features: Ints


class Labelled(NamedTuple):
    items: Items
    classes: Ints  # -1 where it is not known


class Probe(NamedTuple):
    embeddings: Floats  # of hashed features
    projection: Floats
    output: Floats  # the last row is the bias

    def to_fields(self) -> dict[str, Any]:
        return {"embeddings": self.embeddings, "projection": self.projection, "output": self.output}

    @classmethod
    def from_fields(cls, fields: Fields, width: int, classes: int) -> "Probe":
        hidden = (embeddings := fields.hashed("embeddings", None)).shape[1]
        return cls(
            embeddings,
            fields.array("projection", np.float32, width, 2 * hidden),
            fields.array("output", np.float32, hidden + 1, classes),
        )

    def log_probabilities(self, items: Items) -> Floats:
        """[item, class]"""
        subwords = items.subwords.astype(np.float32)
        hidden = self.hidden(subwords, items, score(self.embeddings, items.features, 0, 0.0))
        logs: Floats = np.log(softmax(hidden @ self.output[:-1] + self.output[-1]) + 1e-5)
        return logs

    def hidden(self, subwords: Floats, items: Items, embedded: Floats) -> Floats:
        projected, size = subwords @ self.projection, embedded.shape[1]
        return np.maximum(
            projected[items.left, :size] + projected[items.right, size:] + embedded, 0
        )

    def gradient(self, subwords: Floats, items: Items, hidden: Floats, classes: Ints) -> "Probe":
        """Of the classes' cross-entropy, with that of each item's sum for `embeddings`."""
        d_scores = softmax(hidden @ self.output[:-1] + self.output[-1])
        d_scores[np.arange(len(classes)), classes] -= 1
        d_scores[classes < 0] = 0
        d_hidden = d_scores @ self.output[:-1].T * (hidden > 0)
        d_projected = [sum_rows(d_hidden, side, len(subwords)) for side in items[1:3]]
        d_output = np.vstack([hidden.T @ d_scores, d_scores.sum(axis=0)])
        return Probe(d_hidden, subwords.T @ np.hstack(d_projected), d_output)


def new_probe(width: int, classes: int) -> Probe:
    random = np.random.default_rng(0)
    return Probe(
        np.zeros((EMBEDDINGS, HIDDEN), np.float32),
        random.normal(0, 0.3 * width**-0.5, (width, 2 * HIDDEN)).astype(np.float32),
        random.normal(0, HIDDEN**-0.5, (HIDDEN + 1, classes)).astype(np.float32),
    )


def train_probe(start: Probe, sentences: Sequence[Labelled], epochs: int) -> Probe:
    """A copy of `start`, trained further."""
    probe, random = Probe._make(each.copy() for each in start), np.random.default_rng(0)
    embeddings = Learner(probe.embeddings, EMBEDDING_RATE, EMBEDDING_DROPOUT, damping=10.0)
    adam, dropout = Adam(probe[1:], (PROJECTION_SHARE, 1), DECAY), Dropout(DROPOUT, random)
    order = [i for _ in range(epochs) for i in random.permutation(len(sentences)).tolist()]
    for step in range(0, len(order), BATCH):
        items, classes = _joined([sentences[i] for i in order[step : step + BATCH]])
        subwords = items.subwords * dropout.mask(*items.subwords.shape)
        hidden = probe.hidden(subwords, items, embeddings.score(items.features))
        mask = dropout.mask(*hidden.shape)
        gradient = probe.gradient(subwords, items, hidden * mask, classes)
        embeddings.update(items.features, gradient.embeddings)
        adam.gather(gradient[1:])
        adam.step(RATE * min((step + BATCH) / (20 * BATCH), 1 - step / len(order)))
    return probe


def _joined(sentences: Sequence[Labelled]) -> Labelled:
    subwords, left, right, features = zip(*(each.items for each in sentences), strict=True)
    shifts = np.repeat(np.cumsum([0, *map(len, subwords[:-1])]), list(map(len, left)))
    sides = np.concatenate(left) + shifts, np.concatenate(right) + shifts
    items = Items(np.concatenate(subwords), *sides, np.concatenate(features))
    return Labelled(items, np.concatenate([each.classes for each in sentences]))
