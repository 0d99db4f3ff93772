"""Relations for a finished tree: the second stage that the thesis suggests but does not build."""

from collections.abc import Sequence

import numpy as np

from parser.core.features import Learner, new_weights, score, softmax
from parser.core.gold import Gold
from parser.core.inventory import Inventory
from parser.core.kernel import Floats, Ints
from parser.core.progress import Progress
from parser.core.sentence import keys_of
from parser.core.word_table import COLUMNS
from parser.scorers.relation_features import relation_features

EPOCHS, RATE, DROPOUT = 9, 0.2, 0.3


def _features(keys: Ints, tags: Ints, heads: Ints) -> Ints:
    """The default preset's features, over words and tags alone."""
    table = np.zeros((len(keys) + 1, len(COLUMNS)), np.int64)
    table[-1] = -1
    table[:-1, COLUMNS.index("word")], table[:-1, COLUMNS.index("tag")] = keys, tags
    return relation_features(table, np.arange(len(keys)), heads, False)


def train_labeller(trees: Sequence[Gold], inventory: Inventory, progress: Progress) -> Floats:
    size, classes = sum(len(gold.tags) for gold in trees), len(inventory.relations)
    learner = Learner(new_weights(min(8 * size, (1 << 23) // classes), classes), RATE, DROPOUT)
    features = [_features(keys_of(g.sentence, g.words), g.tags, g.heads) for g in trees]
    random = np.random.default_rng(0)
    for epoch in progress.over(range(EPOCHS)):
        learner.rate = RATE * (1 - epoch / EPOCHS)
        for tree in random.permutation(len(trees)).tolist():
            gradient = softmax(learner.score(features[tree]))
            gradient[np.arange(len(gradient)), trees[tree].relations] -= 1
            learner.update(features[tree], gradient)
    return learner.weights


def relation_probabilities(
    weights: Floats, keys: Ints, tags: Ints, heads: Ints, inventory: Inventory
) -> Floats:
    scores = score(weights, _features(keys, tags, heads), 0, 0.0)
    scores[(heads == 0)[:, None] != inventory.is_root_relation] = -1e4
    return softmax(scores)
