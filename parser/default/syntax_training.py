"""Training the arc and relation models, each by the likelihood of whole trees."""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

import numpy as np

from parser.decoding.eisner import arc_marginals
from parser.decoding.spanning import crossing_marginals
from parser.default.analyser import Analysed
from parser.default.arc_features import arc_features, plausible
from parser.default.network import Encoding, Network, encode, new_network, word_features
from parser.default.nodes import Nodes, Words, likeliest, likely, select_nodes
from parser.default.relation_features import relation_features
from parser.default.words import add_morphology
from parser.features import Learner, new_weights, softmax
from parser.gold import Gold
from parser.inventory import Inventory
from parser.kernel import Flags, Floats, Ints, kernel
from parser.progress import Progress

LEAST_NODE = 0.03  # the posterior that puts a word and tag in a training lattice
KINDS = (0, 1, 2)
MARGIN = 1.0  # by which a right arc should win
NETWORK_EPOCHS, NETWORK_RATE, DROPOUT, DECAY, BATCH = 24, 0.006, 0.25, 0.05, 4
EMBEDDING_RATE, EMBEDDING_DROPOUT = 0.3, 0.4
RIVALS = (10, 14, 14)  # heads for each node, by kind of input
ARC_EPOCHS, ARC_RATE, ARC_DROPOUT = 6, 0.05, 0.3
RELATION_EPOCHS, RELATION_RATE, RELATION_DROPOUT = 9, 0.2, 0.3


class Example(NamedTuple):
    nodes: Nodes
    path: Ints  # the right nodes
    heads: Ints  # their heads, as the decoder numbers them
    gold: Gold


def examples_of(gold: Gold, analysed: Analysed, inventory: Inventory) -> list[Example]:
    """The sentence as each kind of input would bring it: tagged, as words, and raw."""
    order = np.arange(len(gold.tags))

    def example(words: Words, chosen: Flags, right: Ints, tags: Ints) -> Example:
        chosen[right, tags] = True
        nodes = select_nodes(words, chosen, inventory.general_of)
        path = (np.cumsum(chosen) - 1).reshape(chosen.shape)[right, tags]
        return Example(nodes, path, np.append(len(nodes.tag), path)[gold.heads], gold)

    segmented, table = analysed.segmented, analysed.segmented.table.copy()
    if inventory.morphology:
        add_morphology(table, gold.sentence, gold.words, inventory.features)
    tagged = Words(gold.words, table, np.eye(len(inventory.tags))[gold.tags])
    first = example(tagged, likeliest(tagged), order, gold.tags)
    if inventory.crossing:  # such trees are decoded over one string
        guessed = segmented.posteriors.argmax(axis=1)
        return [first, first, example(segmented, likeliest(segmented), order, guessed)]
    threshold = LEAST_NODE
    return [
        first,
        example(segmented, likely(segmented, threshold), order, gold.tags),
        example(analysed.raw, likely(analysed.raw, threshold), analysed.right, gold.tags),
    ]


def marginals(nodes: Nodes, arcs: Floats, crossing: bool) -> Floats:
    return crossing_marginals(arcs) if crossing else arc_marginals(nodes.lattice, arcs)


def _arc_gradient(example: Example, arcs: Floats, margin: float, crossing: bool) -> Floats:
    arcs += example.nodes.prior[:, None]
    arcs[example.path, example.heads] -= margin
    gradient = marginals(example.nodes, arcs, crossing)
    if gradient.any():
        gradient[example.path, example.heads] -= 1
    return gradient


def _relation_gradient(scores: Floats, gold: Gold) -> Floats:
    gradient = softmax(scores)
    gradient[np.arange(len(scores)), gold.relations] -= 1
    return gradient


def _schedule(
    examples: Sequence[Sequence[Example]], epochs: int, random: np.random.Generator
) -> list[tuple[int, int]]:
    """(sentence, kind of input) for each step. Each sentence takes the kinds in turn."""
    kinds = KINDS
    return [
        (sentence, kinds[(sentence + epoch) % len(kinds)])
        for epoch in range(epochs)
        for sentence in random.permutation(len(examples)).tolist()
    ]


def train_network(
    examples: Sequence[Sequence[Example]], inventory: Inventory, progress: Progress
) -> Network:
    random = np.random.default_rng(0)
    size = sum(len(kinds[0].path) for kinds in examples)
    network = new_network(size, len(inventory.tags), len(inventory.relations), random)
    embeddings = Learner(network.embeddings, EMBEDDING_RATE, EMBEDDING_DROPOUT, 10.0)
    moments = [np.zeros((3, weights.size), np.float32) for weights in network[1:]]
    drop = DROPOUT
    noise = (random.random(1 << 21) >= drop).astype(np.float32) / np.float32(1 - drop)

    def mask(*shape: int) -> Floats:
        begin = random.integers(len(noise) // 2)
        return noise[begin : begin + prod(shape)].reshape(shape)

    steps = _schedule(examples, NETWORK_EPOCHS, random)
    batch = BATCH
    for step, (sentence, kind) in enumerate(progress.over(steps), 1):
        nodes, path, heads, gold = example = examples[sentence][kind]
        features = word_features(nodes, inventory.morphology)
        words = len(nodes.backbone)
        masks = [
            mask(words, network.tags.shape[1]),
            mask(words, len(network.inputs2) - 1),
            mask(len(nodes.tag), len(network.roles)),
            mask(len(network.arc)),
        ]
        encoding = Encoding(network, nodes, embeddings.score(features), masks)
        d_arcs = _arc_gradient(example, encoding.arc_scores(), MARGIN, inventory.crossing)
        hidden = encoding.hidden(path, heads)
        d_relations = _relation_gradient(encoding.relation_scores(hidden), gold)
        gradient = encoding.gradient(d_arcs, path, heads, hidden, d_relations)
        embeddings.update(features, gradient.embeddings)
        rate = NETWORK_RATE * min(step / (50 * batch), 1 - step / len(steps))
        for weights, moment, slope in zip(network[1:], moments, gradient[1:], strict=True):
            moment[0] += slope.ravel()
            if step % batch == 0:
                _adam(weights.ravel(), moment, rate, rate * DECAY)
    return network


@kernel
def _adam(weights: Floats, moments: Floats, rate: float, decay: float) -> None:
    """A step along the gathered gradient in `moments[0]`, which it clears."""
    slope, mean, square = moments[0], moments[1], moments[2]
    step, kept = np.float32(rate), np.float32(1 - decay)
    for i in range(len(weights)):
        mean[i] += np.float32(0.1) * (slope[i] - mean[i]) + np.float32(1e-20)  # never denormal
        square[i] += np.float32(0.02) * (slope[i] * slope[i] - square[i]) + np.float32(1e-14)
        weights[i] = kept * weights[i] - step * mean[i] / np.sqrt(square[i])
        slope[i] = 0


def train_arcs(
    examples: Sequence[Sequence[Example]],
    network: Network,
    inventory: Inventory,
    progress: Progress,
) -> Floats:
    def rivals(example: Example, kind: int) -> tuple[Ints, Ints]:
        nodes = example.nodes
        scores = encode(network, nodes, inventory.morphology).arc_scores()
        scores[example.path, example.heads] = np.inf
        return plausible(scores, nodes.prior, RIVALS[kind])

    candidates = [[rivals(each, kind) for kind, each in enumerate(kinds)] for kinds in examples]
    size = sum(len(kinds[0].path) for kinds in examples)
    weights = new_weights(min(256 * size, 1 << 22), 1)
    learner = Learner(weights, 0, ARC_DROPOUT)
    steps = _schedule(examples, ARC_EPOCHS, np.random.default_rng(0))
    for step, (sentence, kind) in enumerate(progress.over(steps)):
        example, (dependents, heads) = examples[sentence][kind], candidates[sentence][kind]
        features = arc_features(example.nodes, dependents, heads, inventory.morphology)
        arcs = np.full((len(example.nodes.tag), len(example.nodes.tag) + 1), -np.inf)
        arcs[dependents, heads] = learner.score(features)[:, 0]
        gradient = _arc_gradient(example, arcs, MARGIN, inventory.crossing)
        learner.rate = ARC_RATE * (1 - step / len(steps))
        learner.update(features, gradient[dependents, heads][:, None])
    return weights


def train_relations(
    examples: Sequence[Sequence[Example]], inventory: Inventory, progress: Progress
) -> Floats:
    size, classes = sum(len(kinds[0].path) for kinds in examples), len(inventory.relations)
    weights = new_weights(min(8 * size, (1 << 23) // classes), classes)
    learner = Learner(weights, 0, RELATION_DROPOUT)
    steps = _schedule(examples, RELATION_EPOCHS, np.random.default_rng(0))
    for step, (sentence, kind) in enumerate(progress.over(steps)):
        nodes, path, _, gold = examples[sentence][kind]
        features = relation_features(nodes.table, path, gold.heads, inventory.morphology)
        learner.rate = RELATION_RATE * (1 - step / len(steps))
        learner.update(features, _relation_gradient(learner.score(features), gold))
    return weights
