"""The trained arc and relation models, and their joint opinion of a lattice."""

from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np

from parser.core.features import score, softmax
from parser.core.inventory import Inventory
from parser.core.kernel import Flags, Floats, Ints, kernel
from parser.core.sentence import Sentence
from parser.scorers.default.arc_features import arc_features, plausible
from parser.scorers.default.network import Network, forward_pass
from parser.scorers.relation_features import families, family_features
from parser.search.dig import DigArcs
from parser.search.nodes import Nodes, marginals
from parser.search.pins import PIN

HEADS = 10  # for each node, that go on from the networks to the linear model
DIG_PENALTY = 0.3
RETRIED_NODES = 200  # up to which a lattice is scored whole if pruning left no tree


class Mixture(NamedTuple):
    """How much the networks' mean and the linear model each count."""

    network_arcs: float
    linear_arcs: float
    network_relations: float
    linear_relations: float


@dataclass(frozen=True)
class Syntax:
    inventory: Inventory
    dig: DigArcs
    networks: tuple[Network, ...]
    string_networks: tuple[Network, ...]  # if any, they stand in where the words are given
    arcs: Floats
    relations: Floats
    mixture: Mixture


class Scoring:
    """The models at work on one lattice: the default preset's `ArcScores`."""

    def __init__(self, syntax: Syntax, nodes: Nodes) -> None:
        self.syntax, self.inventory, self.nodes = syntax, syntax.inventory, nodes
        networks = (nodes.words.given and syntax.string_networks) or syntax.networks
        self.passes = [forward_pass(each, nodes, self.inventory.morphology) for each in networks]

    def arcs(self, sentence: Sentence, against: Flags | None) -> tuple[Floats, Floats]:
        nodes, inventory, mixture = self.nodes, self.inventory, self.syntax.mixture
        dense: Floats = reduce(np.add, [forward.arc_scores() for forward in self.passes])
        dense *= mixture.network_arcs / len(self.passes)
        if against is not None:
            dense += self._relation_pins(sentence) - PIN * against
        # Pruning now and then leaves no tree; pins make the network's first choices doubtful.
        for most in (HEADS if against is None else 3 * HEADS, len(dense) + 1):
            dependents, heads = plausible(dense, mixture.network_arcs * nodes.prior, most)
            features = arc_features(nodes, dependents, heads, inventory.morphology)
            allowed = self.syntax.dig.allows(nodes.table[:-1, 0], nodes.tag, dependents, heads)
            linear = score(self.syntax.arcs, features, 0, 0.0)[:, 0]
            linear = mixture.linear_arcs * linear - DIG_PENALTY * ~allowed
            arcs = _combine(dense, nodes.prior, dependents, heads, linear)
            probabilities = marginals(nodes, arcs, inventory.crossing)
            if probabilities.any():
                return arcs, probabilities
            if len(dense) > RETRIED_NODES:
                break
        # No projective tree is at all likely, as when many pins cross: weigh each word alone.
        return np.maximum(arcs, -2 * PIN), softmax(arcs) * np.exp(nodes.prior)[:, None]

    def _relation_pins(self, sentence: Sentence) -> Floats:
        """A fixed relation favours the heads that would give it."""
        nodes, forward = self.nodes, self.passes[0]
        starts, heads = nodes.words.lattice.start[nodes.word], np.arange(len(nodes.word) + 1)
        scores = np.zeros((len(starts), len(heads)))
        for piece, given in sentence.given.items():
            if given.head is None and given.relation in self.inventory.relation_numbers:
                relation = self.inventory.relation_numbers[given.relation]
                for node in np.flatnonzero(starts == piece):
                    hidden = forward.hidden(np.full_like(heads, node), heads)
                    chances = softmax(forward.relation_scores(hidden))[:, relation]
                    scores[node] = np.log(chances + 1e-4)
        return scores

    def relation_probabilities(self, paths: Ints, heads: Ints, ends: Ints) -> Floats:
        table, mixture = self.nodes.table, self.syntax.mixture
        roles, own, rows = families(table, paths, heads, ends)
        features = family_features(table, roles, own, self.inventory.morphology)
        scores = mixture.linear_relations * score(self.syntax.relations, features, 0, 0.0)
        dependents, governors = roles[:, 0].copy(), roles[:, 1].copy()
        for forward in self.passes:
            hidden = forward.hidden(dependents, governors)
            scores += mixture.network_relations / len(self.passes) * forward.relation_scores(hidden)
        scores[(governors == len(table) - 1)[:, None] != self.inventory.is_root_relation] = -50
        return softmax(scores)[rows]


@kernel
def _combine(dense: Floats, prior: Floats, dependents: Ints, heads: Ints, linear: Floats) -> Floats:
    arcs = np.full(dense.shape, -np.inf)
    for arc, d in enumerate(dependents):
        arcs[d, heads[arc]] = dense[d, heads[arc]] + prior[d] + linear[arc]
    return arcs
