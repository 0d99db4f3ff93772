"""Training the linear arc and relation models."""

import numpy as np

from parser.core.features import Learner, new_weights
from parser.core.inventory import Inventory
from parser.core.kernel import Floats, Ints
from parser.core.progress import Progress
from parser.scorers.default.arc_features import arc_features, plausible
from parser.scorers.default.examples import (
    Example,
    Sentences,
    arc_gradient,
    relation_gradient,
    schedule,
)
from parser.scorers.default.network import Network, forward_pass
from parser.scorers.relation_features import relation_features

RIVALS = (10, 14, 14)  # heads for each node, by kind of input
ARC_EPOCHS, ARC_RATE, ARC_DROPOUT = 6, 0.05, 0.3
RELATION_EPOCHS, RELATION_RATE, RELATION_DROPOUT = 9, 0.2, 0.3


def train_arcs(
    examples: Sentences,
    network: Network,
    inventory: Inventory,
    progress: Progress,
) -> Floats:
    def rivals(example: Example, kind: int) -> tuple[Ints, Ints]:
        nodes = example.nodes
        scores = forward_pass(network, nodes, inventory.morphology).arc_scores()
        scores[example.path, example.heads] = np.inf
        return plausible(scores, nodes.prior, RIVALS[kind])

    candidates = [[rivals(each, kind) for kind, each in enumerate(kinds)] for kinds in examples]
    size = sum(len(kinds[0].path) for kinds in examples)
    weights = new_weights(min(256 * size, 1 << 22), 1)
    learner = Learner(weights, 0, ARC_DROPOUT)
    steps = schedule(len(examples), range(ARC_EPOCHS), 0)
    for step, (sentence, kind) in enumerate(progress.over(steps)):
        example, (dependents, heads) = examples[sentence][kind], candidates[sentence][kind]
        features = arc_features(example.nodes, dependents, heads, inventory.morphology)
        arcs = np.full((len(example.nodes.tag), len(example.nodes.tag) + 1), -np.inf)
        arcs[dependents, heads] = learner.score(features)[:, 0]
        gradient = arc_gradient(example, arcs, inventory.crossing)
        learner.rate = ARC_RATE * (1 - step / len(steps))
        learner.update(features, gradient[dependents, heads][:, None])
    return weights


def train_relations(examples: Sentences, inventory: Inventory, progress: Progress) -> Floats:
    size, classes = sum(len(kinds[0].path) for kinds in examples), len(inventory.relations)
    weights = new_weights(min(8 * size, (1 << 23) // classes), classes)
    learner = Learner(weights, 0, RELATION_DROPOUT)
    steps = schedule(len(examples), range(RELATION_EPOCHS), 0)
    for step, (sentence, kind) in enumerate(progress.over(steps)):
        nodes, path, _, gold = examples[sentence][kind]
        features = relation_features(nodes.table, path, gold.heads, inventory.morphology)
        learner.rate = RELATION_RATE * (1 - step / len(steps))
        learner.update(features, relation_gradient(learner.score(features), gold))
    return weights
