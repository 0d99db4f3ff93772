"""The two-class maximum-entropy model: is there an arc between this pair of words, or not?"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from parser.core.kernel import Floats, Ints
from parser.core.progress import Progress
from parser.scorers.thesis.arc_features import Pairs

VARIANCE = 0.1  # of the Gaussian prior on each weight
MOST_PAIRS = 300_000  # beyond which those with no arc are sampled, to bound memory
_SLOTS_PER_FEATURE = 16
_BATCH = 20_000


class Maxent(NamedTuple):
    weights: Floats  # by the low bits of a feature's hash
    bias: float

    def arc_scores(self, pairs: Pairs) -> Floats:
        """The log probability of each of the arcs."""
        odds = np.full(len(pairs.heads), self.bias)
        for arcs in np.array_split(np.arange(len(odds)), len(odds) // _BATCH + 1):
            for rows, features in pairs.features(arcs):
                sums = self.weights.take(features & (len(self.weights) - 1)).sum(axis=1)
                odds[arcs] += np.bincount(rows, sums, len(arcs))
        logs: Floats = -np.logaddexp(0, -odds)
        return logs


def train_maxent(examples: Sequence[tuple[Pairs, Ints]], progress: Progress) -> Maxent:
    """From each sentence's pairs and right heads. A feature must occur on some right arc."""
    # Importing these takes a second, which parsing should not wait for.
    from scipy import sparse
    from sklearn.linear_model import LogisticRegression

    labels = [pairs.heads == heads[pairs.dependents] for pairs, heads in examples]
    supported = np.unique(
        np.concatenate(
            [
                features.ravel()
                for (pairs, _), right in zip(examples, labels, strict=True)
                for _, features in pairs.features(np.flatnonzero(right))
            ]
        )
    )
    size = 1 << min(23, (_SLOTS_PER_FEATURE * len(supported)).bit_length())
    slots = np.unique(supported & (size - 1))
    column_of = np.full(size, -1, np.int32)
    column_of[slots] = np.arange(len(slots))

    share, random = min(1.0, MOST_PAIRS / sum(map(len, labels))), np.random.default_rng(0)
    blocks, answers = [], []
    for (pairs, _), right in zip(progress.part(0, 0.3).over(examples), labels, strict=True):
        arcs = np.flatnonzero(right | (random.random(len(right)) < share))
        groups = list(pairs.features(arcs))
        rows = np.concatenate([np.repeat(rows, found.shape[1]) for rows, found in groups])
        columns = column_of[np.concatenate([found.ravel() for _, found in groups]) & (size - 1)]
        places = rows[columns >= 0].astype(np.int32), columns[columns >= 0]
        ones = np.ones(len(places[0]), np.float32)
        blocks.append(sparse.csr_matrix((ones, places), shape=(len(arcs), len(slots))))
        answers.append(right[arcs])

    weights, is_arc = np.zeros(size, np.float32), np.concatenate(answers)
    if is_arc.all():  # every tree has one word
        return Maxent(weights, 0.0)
    matrix = sparse.vstack(blocks, format="csr")
    del blocks
    fitted = LogisticRegression(C=VARIANCE, solver="newton-cg", tol=1e-5)
    with threadpool_limits(1):  # again, for the libraries that were loaded just now
        fitted.fit(matrix, is_arc, sample_weight=np.where(is_arc, 1, 1 / share))
    weights[slots] = fitted.coef_[0]
    return Maxent(weights, float(fitted.intercept_[0]))
