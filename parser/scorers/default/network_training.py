"""Training the networks: Adam for their dense weights, and AdaGrad for their embeddings."""

from collections.abc import Sequence
from copy import deepcopy
from operator import methodcaller

import numpy as np

from parser.core.features import Learner
from parser.core.inventory import Inventory
from parser.core.progress import Progress
from parser.core.threads import in_threads
from parser.scorers.default.adam import Adam, Dropout
from parser.scorers.default.examples import (
    Example,
    Kinds,
    Sentences,
    arc_gradient,
    relation_gradient,
    schedule,
)
from parser.scorers.default.network import (
    ForwardPass,
    Network,
    new_network,
    word_features,
    word_vectors,
)
from parser.scorers.default.plans import Plan

RELATED_EPOCHS, RELATED_STEPS = 3, 4000  # at least; a small treebank gets more epochs
RELATED_SHARE = 0.4  # of the rate, after related treebanks: the full rate would undo their work
LATE_SHARE = 4  # the held-back sentences join for the last of this many parts of the epochs
RATE, DROPOUT, DECAY, BATCH = 0.006, 0.25, 0.05, 4
EMBEDDING_RATE, EMBEDDING_DROPOUT = 0.3, 0.4
# Each unit of the encoder adds to every word's vector, so at the full rate they drown all else.
PROJECTION_SHARE = 0.1
STRETCH = 250  # steps that the networks take side by side, between reports of progress


class NetworkTraining:
    """Call `learn_related`, `learn_early` and `learn_late` in turn. Networks change in place."""

    def __init__(
        self, early: Sentences, late: Sentences, plan: Plan, inventory: Inventory, width: int
    ) -> None:
        self._early, self._all, self._plan = early, [*early, *late, *late], plan
        words = sum(len(kinds[0].path) for kinds in self._all)
        rows = min(plan.embeddings, 1 << max(10, (2 * words).bit_length()))
        self._trainers = [_Trainer(rows, inventory, width, seed) for seed in range(plan.networks)]
        self._forks: list[_Trainer] = []
        self._rate = RATE
        self._fork, self._late = plan.epochs // 2, plan.epochs - plan.epochs // LATE_SHARE

    @property
    def networks(self) -> tuple[tuple[Network, ...], tuple[Network, ...]]:
        """Those for lattices, and those for strings."""
        return tuple(t.network for t in self._trainers), tuple(t.network for t in self._forks)

    def learn_related(self, related: Sentences, progress: Progress) -> None:
        """They only give the weights that the training starts from."""
        epochs = min(max(RELATED_STEPS // (len(related) + 1), RELATED_EPOCHS), self._plan.epochs)
        for seed, trainer in enumerate(self._trainers):
            steps = schedule(len(related), range(epochs), seed, lambda _: self._plan.before_fork)
            trainer.start(
                [related[sentence][kind] for sentence, kind in steps], RATE, lexical=False
            )
        self._advance(epochs * len(related), progress)
        self._rate = RATE * RELATED_SHARE if related else RATE

    def learn_early(self, progress: Progress) -> None:
        for seed, trainer in enumerate(self._trainers):
            trainer.start(self._examples(seed, self._plan.lattices), self._rate, lexical=True)
        self._advance(self._fork * len(self._early), progress.part(0, 0.5))
        if strings := self._plan.strings:
            trainers = enumerate(self._trainers)
            self._forks = [each.fork(self._examples(seed, strings)) for seed, each in trainers]
        self._advance((self._late - self._fork) * len(self._early), progress.part(0.5, 1))

    def learn_late(self, progress: Progress) -> None:
        self._advance((self._plan.epochs - self._late) * len(self._all), progress)

    def _examples(self, seed: int, after_fork: Kinds) -> list[Example]:
        def kinds(epoch: int) -> Kinds:
            return self._plan.before_fork if epoch < self._fork else after_fork

        steps = schedule(len(self._early), range(self._late), seed, kinds)
        steps += schedule(len(self._all), range(self._late, self._plan.epochs), seed, kinds)
        return [self._all[sentence][kind] for sentence, kind in steps]

    def _advance(self, steps: int, progress: Progress) -> None:
        for done in progress.over(range(0, steps, STRETCH)):
            advance = methodcaller("advance", min(STRETCH, steps - done))
            list(in_threads(advance, self._trainers + self._forks))


class _Trainer:
    def __init__(self, rows: int, inventory: Inventory, width: int, seed: int) -> None:
        random, tags, relations = np.random.default_rng(seed), inventory.tags, inventory.relations
        self.network = new_network(rows, len(tags), len(relations), width, random)
        self._morphology, self._crossing = inventory.morphology, inventory.crossing
        self._embeddings = Learner(self.network.embeddings, EMBEDDING_RATE, EMBEDDING_DROPOUT, 10.0)
        shares = [PROJECTION_SHARE] + [1.0] * len(self.network[2:])
        self._adam, self._dropout = Adam(self.network[1:], shares, DECAY), Dropout(DROPOUT, random)

    def start(self, examples: Sequence[Example], rate: float, lexical: bool) -> None:
        """The rate rises and then falls to nothing over these. Only `lexical` ones teach words."""
        self._examples, self._rate, self._lexical, self._done = examples, rate, lexical, 0

    def fork(self, examples: Sequence[Example]) -> "_Trainer":
        """A copy that takes its remaining steps from these, of which there are as many."""
        ours, self._examples = self._examples, ()
        twin = deepcopy(self)
        self._examples, twin._examples = ours, examples
        return twin

    def advance(self, steps: int) -> None:
        for example in self._examples[self._done : self._done + steps]:
            self._done += 1
            self._learn(example)
            if self._done % BATCH == 0:
                rise, fall = self._done / (50 * BATCH), 1 - self._done / len(self._examples)
                self._adam.step(self._rate * min(rise, fall))

    def _learn(self, example: Example) -> None:
        (nodes, path, heads, gold), network, mask = example, self.network, self._dropout.mask
        features = word_features(nodes, self._morphology)
        features = features if self._lexical else features[:, :0].copy()
        masks = [
            mask(len(nodes.backbone), network.tags.shape[1]),
            mask(len(nodes.backbone), len(network.inputs2) - 1),
            mask(len(nodes.tag), len(network.roles)),
            mask(len(network.arc)),
        ]
        words, vectors = self._embeddings.score(features), word_vectors(nodes)
        if vectors.size:
            vectors *= mask(*vectors.shape)
            words += vectors @ network.projection
        forward = ForwardPass(network, nodes, words, masks)
        d_arcs = arc_gradient(example, forward.arc_scores(), self._crossing)
        hidden = forward.hidden(path, heads)
        d_relations = relation_gradient(forward.relation_scores(hidden), gold)
        gradient = forward.gradient(d_arcs, path, heads, hidden, d_relations)
        self._embeddings.update(features, gradient.embeddings)
        self._adam.gather([vectors.T @ gradient.projection, *gradient[2:]])
