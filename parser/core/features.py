"""Feature templates, and the linear models over them.

A template such as `h.tag d.tag distance` names atoms: a column of the table row that plays a
role, or a value of the candidate itself. Its feature is the hash of their values.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from parser.core.kernel import Floats, Ints, kernel
from parser.core.spelling import scatter


class Templates:
    def __init__(
        self,
        templates: Iterable[str],
        roles: Sequence[str] = (),
        columns: Sequence[str] = (),
        own: Sequence[str] = (),
    ) -> None:
        named = [template.split() for template in templates]
        atoms = list(dict.fromkeys(atom for template in named for atom in template))

        def source(atom: str) -> tuple[int, int]:
            role, dot, column = atom.partition(".")
            return (roles.index(role), columns.index(column)) if dot else (-1, own.index(atom))

        self._sources = np.array([source(atom) for atom in atoms])
        self._members = np.array([atoms.index(atom) for template in named for atom in template])
        self._ends = np.cumsum([len(template) for template in named])

    def __call__(self, table: Ints, roles: Ints, own: Ints) -> Ints:
        """[candidate, template] features, from [candidate, role] rows of the table."""
        return _conjoin(table, roles, own, self._sources, self._members, self._ends)


def split(text: str) -> list[str]:
    """Templates that are set out as a paragraph, with commas between them."""
    return [template.strip() for template in text.split(",") if template.strip()]


@kernel
def _conjoin(table: Ints, roles: Ints, own: Ints, sources: Ints, members: Ints, ends: Ints) -> Ints:
    features = np.empty((len(roles), len(ends)), np.uint32)
    atoms = np.empty(len(sources), np.int64)
    for candidate in range(len(roles)):
        for atom in range(len(sources)):
            role, column = sources[atom, 0], sources[atom, 1]
            value = own[candidate, column] if role < 0 else table[roles[candidate, role], column]
            atoms[atom] = scatter(value * 64 + atom)
        member = np.uint64(0)
        for template in range(len(ends)):
            value = template
            while member < np.uint64(ends[template]):
                value += atoms[np.uint64(members[member])]
                member += np.uint64(1)
            features[candidate, template] = value * 0x2545F4914F6CDD1D >> 32
    return features


def new_weights(features: int, classes: int) -> Floats:
    """Zeros for about that many distinct features. The rows are a power of two."""
    return np.zeros((1 << max(10, (features - 1).bit_length()), classes), np.float32)


@kernel
def _kept(feature: int, seed: int, dropout: float) -> np.float32:
    """1 or 0: whether this step of training uses the feature. A number, since a branch is slow."""
    return np.float32((feature * (seed | 1) >> 24) & 255 >= int(dropout * 256))


@kernel
def score(weights: Floats, features: Ints, seed: int, dropout: float) -> Floats:
    """[candidate, class] sums of weights. The seed picks which features training leaves out."""
    classes, mask, flat = weights.shape[1], np.uint64(len(weights) - 1), weights.ravel()
    scores = np.zeros((len(features), classes), np.float32)
    for candidate in range(len(features)):
        if classes == 1:  # a tight loop lets the cache misses overlap
            total = np.float32(0)
            for i in range(features.shape[1]):
                feature = features[candidate, i]
                total += flat[feature & mask] * _kept(feature, seed, dropout)
            scores[candidate, 0] = total
            continue
        for i in range(features.shape[1]):
            feature = features[candidate, i]
            row, kept = feature & mask, _kept(feature, seed, dropout)
            for label in range(classes):
                scores[candidate, label] += kept * weights[row, label]
    return scores / np.float32(1 - dropout)


@kernel
def update(
    weights: Floats,
    squares: Floats,
    features: Ints,
    gradient: Floats,
    rate: float,
    seed: int,
    dropout: float,
) -> None:
    """One AdaGrad step down the [candidate, class] gradient, with one rate for each row."""
    classes, mask = weights.shape[1], np.uint64(len(weights) - 1)
    steps = np.empty(features.shape[1], np.float32)
    for candidate in range(len(features)):
        square = np.float32(0)
        for label in range(classes):
            square += np.float32(gradient[candidate, label] ** 2)
        if square < 1e-5:
            continue
        for i in range(len(steps)):
            row, kept = features[candidate, i] & mask, _kept(features[candidate, i], seed, dropout)
            squares[row] += kept * square
            steps[i] = kept * np.float32(rate) / np.sqrt(squares[row])
        for i in range(len(steps)):
            row, step = features[candidate, i] & mask, steps[i]
            for label in range(classes):
                weights[row, label] -= step * gradient[candidate, label]


class Learner:
    """Trains a table of weights in place, by AdaGrad with feature dropout."""

    def __init__(self, weights: Floats, rate: float, dropout: float, damping: float = 1.0) -> None:
        self.weights, self.rate, self.dropout = weights, rate, dropout
        self._squares = np.full(len(weights), damping, np.float32)
        self._seed = 0

    def score(self, features: Ints) -> Floats:
        self._seed = self._seed * 1664525 + 1013904223 & 0xFFFFFFFF
        return score(self.weights, features, self._seed, self.dropout)

    def update(self, features: Ints, gradient: Floats) -> None:
        """Follows `score` on the same features."""
        gradient = gradient.astype(np.float32, copy=False)
        update(self.weights, self._squares, features, gradient, self.rate, self._seed, self.dropout)


@kernel
def sum_rows(rows: Floats, targets: Ints, size: int) -> Floats:
    """`size` rows, each the sum of those that have it as their target."""
    sums = np.zeros((size, rows.shape[1]), np.float32)
    for row, target in enumerate(targets):
        for i in range(rows.shape[1]):
            sums[target, i] += rows[row, i]
    return sums


def softmax(scores: Floats) -> Floats:
    weights: Floats = np.exp(scores - scores.max(axis=1, keepdims=True))
    weights /= weights.sum(axis=1, keepdims=True)
    return weights
