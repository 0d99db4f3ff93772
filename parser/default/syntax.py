"""The trained arc and relation models, and their joint opinion of a lattice."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from parser.decoding.eisner import arc_marginals
from parser.decoding.spanning import crossing_marginals
from parser.default.arc_features import arc_features, plausible
from parser.default.network import Network, encode
from parser.default.nodes import Nodes
from parser.default.relation_features import families, family_features
from parser.features import score, softmax
from parser.inventory import Inventory
from parser.kernel import Flags, Floats, Ints, kernel
from parser.licences import Licences
from parser.sentence import Sentence

HEADS = 10  # for each node, that go on from the networks to the linear model
NETWORK_WEIGHT, LINEAR_WEIGHT, DIG_PENALTY, RELATION_WEIGHT = 0.4, 0.5, 0.3, 0.5
RETRIED_NODES = 200  # up to which a lattice is scored whole if pruning left no tree
# Pins cost this much to break, not infinitely much, so that ones that cross still leave a tree.
PIN = 30.0


@dataclass(frozen=True)
class Syntax:
    inventory: Inventory
    licences: Licences
    networks: tuple[Network, ...]
    arcs: Floats
    relations: Floats


def marginals(nodes: Nodes, arcs: Floats, crossing: bool) -> Floats:
    return crossing_marginals(arcs) if crossing else arc_marginals(nodes.lattice, arcs)


class Scoring:
    """The models, at work on one lattice."""

    def __init__(self, syntax: Syntax, nodes: Nodes) -> None:
        self.syntax, self.inventory, self.nodes = syntax, syntax.inventory, nodes
        self.encodings = [encode(net, nodes, self.inventory.morphology) for net in syntax.networks]

    def arcs(self, sentence: Sentence, against: Flags | None) -> tuple[Floats, Floats]:
        """Scores and probabilities, in the decoder's layout. Pins rule out those `against`."""
        nodes, inventory = self.nodes, self.inventory
        dense: Floats = reduce(np.add, [encoding.arc_scores() for encoding in self.encodings])
        dense *= NETWORK_WEIGHT / len(self.encodings)
        if against is not None:
            dense += self._relation_pins(sentence) - PIN * against
        # Pruning now and then leaves no tree; pins make the network's first choices doubtful.
        for most in (HEADS if against is None else 3 * HEADS, len(dense) + 1):
            dependents, heads = plausible(dense, NETWORK_WEIGHT * nodes.prior, most)
            features = arc_features(nodes, dependents, heads, inventory.morphology)
            allowed = self.syntax.licences.allows(nodes.table[:-1, 0], nodes.tag, dependents, heads)
            linear = score(self.syntax.arcs, features, 0, 0.0)[:, 0]
            linear = LINEAR_WEIGHT * linear - DIG_PENALTY * ~allowed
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
        nodes, encoding = self.nodes, self.encodings[0]
        starts, heads = nodes.words.lattice.start[nodes.word], np.arange(len(nodes.word) + 1)
        scores = np.zeros((len(starts), len(heads)))
        for piece, given in sentence.given.items():
            if given.head is None and given.relation in self.inventory.relation_numbers:
                relation = self.inventory.relation_numbers[given.relation]
                for node in np.flatnonzero(starts == piece):
                    hidden = encoding.hidden(np.full_like(heads, node), heads)
                    chances = softmax(encoding.relation_scores(hidden))[:, relation]
                    scores[node] = np.log(chances + 1e-4)
        return scores

    def relation_probabilities(self, paths: Ints, heads: Ints, ends: Ints) -> Floats:
        """[word, relation], for trees that lie end to end: their nodes, and their heads as ids."""
        table = self.nodes.table
        roles, own, rows = families(table, paths, heads, ends)
        features = family_features(table, roles, own, self.inventory.morphology)
        scores = RELATION_WEIGHT * score(self.syntax.relations, features, 0, 0.0)
        dependents, governors = roles[:, 0].copy(), roles[:, 1].copy()
        for encoding in self.encodings:
            hidden = encoding.hidden(dependents, governors)
            scores += RELATION_WEIGHT / len(self.encodings) * encoding.relation_scores(hidden)
        scores[(governors == len(table) - 1)[:, None] != self.inventory.is_root_relation] = -50
        return softmax(scores)[rows]


@kernel
def _combine(dense: Floats, prior: Floats, dependents: Ints, heads: Ints, linear: Floats) -> Floats:
    arcs = np.full(dense.shape, -np.inf)
    for arc, d in enumerate(dependents):
        arcs[d, heads[arc]] = dense[d, heads[arc]] + prior[d] + linear[arc]
    return arcs
