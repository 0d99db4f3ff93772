"""Training a network: Adam for its dense weights, and AdaGrad for its embeddings."""

from collections.abc import Sequence
from math import prod

import numpy as np

from parser.default.examples import Example, arc_gradient, relation_gradient, schedule
from parser.default.network import Encoding, Network, new_network, word_features
from parser.features import Learner
from parser.inventory import Inventory
from parser.kernel import Floats, kernel
from parser.progress import Progress

EARLY_EPOCHS, EPOCHS = 18, 24
RATE, DROPOUT, DECAY, BATCH = 0.006, 0.25, 0.05, 4
EMBEDDING_RATE, EMBEDDING_DROPOUT = 0.3, 0.4


def train_network(
    early: Sequence[Sequence[Example]],
    late: Sequence[Sequence[Example]],
    inventory: Inventory,
    seed: int,
    progress: Progress,
) -> tuple[Network, Network]:
    """The network as it was before the `late` sentences joined in, and as it ends."""
    examples, random = [*early, *late, *late], np.random.default_rng(seed)
    steps = schedule(range(len(early)), range(EARLY_EPOCHS), seed)
    last_early = len(steps)
    steps += schedule(range(len(examples)), range(EARLY_EPOCHS, EPOCHS), seed)

    size = sum(len(kinds[0].path) for kinds in examples)
    network = draft = new_network(size, len(inventory.tags), len(inventory.relations), random)
    embeddings = Learner(network.embeddings, EMBEDDING_RATE, EMBEDDING_DROPOUT, damping=10.0)
    moments = [np.zeros((3, weights.size), np.float32) for weights in network[1:]]
    # Dropout masks are windows on one run of noise, since drawing each would take longer.
    noise = (random.random(1 << 21) >= DROPOUT).astype(np.float32) / np.float32(1 - DROPOUT)

    def mask(*shape: int) -> Floats:
        begin = random.integers(len(noise) - prod(shape))
        return noise[begin : begin + prod(shape)].reshape(shape)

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
        d_arcs = arc_gradient(example, encoding.arc_scores(), inventory.crossing)
        hidden = encoding.hidden(path, heads)
        d_relations = relation_gradient(encoding.relation_scores(hidden), gold)
        gradient = encoding.gradient(d_arcs, path, heads, hidden, d_relations)
        embeddings.update(features, gradient.embeddings)
        rate = RATE * min(step / (50 * BATCH), 1 - step / len(steps))
        for weights, moment, slope in zip(network[1:], moments, gradient[1:], strict=True):
            moment[0] += slope.ravel()
            if step % BATCH == 0:
                _adam(weights.ravel(), moment, rate, rate * DECAY)
        if step == last_early:
            draft = Network._make(weights.copy() for weights in network)
    return draft, network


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
