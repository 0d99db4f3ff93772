"""The trained default parser: from a sentence to its k best readings."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from parser.decoding.kbest import ABSENT, best_trees
from parser.decoding.spanning import best_crossing_trees
from parser.default.analyser import Analyser, train_analyser
from parser.default.arc_features import arc_features, plausible
from parser.default.network import Encoding, Network, encode
from parser.default.nodes import Nodes, likeliest, likely, select_nodes
from parser.default.relation_features import relation_features
from parser.default.syntax_training import (
    examples_of,
    marginals,
    train_arcs,
    train_network,
    train_relations,
)
from parser.default.words import add_morphology
from parser.features import score, softmax
from parser.gold import Gold
from parser.inventory import Inventory
from parser.kernel import Flags, Floats, Ints, kernel
from parser.lattice import compact
from parser.lexicon import Lexicon
from parser.licences import Licences
from parser.pins import join_tree, pinned_heads, pinned_out
from parser.progress import Progress
from parser.sentence import Reading, Sentence

LEAST_NODE = 0.05  # the posterior that puts a word and tag in the lattice
HEADS = 10  # for each node, that go on from the network to the linear model
NETWORK_WEIGHT, LINEAR_WEIGHT, DIG_PENALTY = 0.4, 0.5, 0.3
WORD_GAIN, WORD_COST = 0.5, 0.6  # a likely word is worth having, but not one more word as such
# Pins cost this much to break, not infinitely much, so that ones that cross still leave a tree.
PIN = 30.0


@dataclass(frozen=True)
class DefaultParser:
    inventory: Inventory
    licences: Licences
    analyser: Analyser
    network: Network
    arcs: Floats
    relations: Floats

    @classmethod
    def train(
        cls,
        trees: Sequence[Gold],
        tagged: Sequence[Gold],
        inventory: Inventory,
        lexicon: Lexicon,
        licences: Licences,
        progress: Progress,
    ) -> Self:
        analyser, analysed = train_analyser(
            [*trees, *tagged], lexicon, inventory, progress.part(0, 0.2)
        )
        examples = [examples_of(*pair, inventory) for pair in zip(trees, analysed, strict=False)]
        network = train_network(examples, inventory, progress.part(0.2, 0.8, "Learning trees"))
        arcs = train_arcs(examples, network, inventory, progress.part(0.8, 0.97, "Learning arcs"))
        relations = train_relations(
            examples, inventory, progress.part(0.97, 1, "Learning relations")
        )
        return cls(inventory, licences, analyser, network, arcs, relations)

    def readings(self, sentence: Sentence, k: int, pipeline: bool) -> list[Reading]:
        inventory = self.inventory
        words = self.analyser.words(sentence, inventory)
        if inventory.morphology and sentence.rows:
            add_morphology(words.table, sentence, words.lattice, inventory.features)
        one_string = pipeline or inventory.crossing
        chosen = likeliest(words) if one_string else likely(words, LEAST_NODE)
        nodes = select_nodes(words, chosen, inventory.general_of)
        encoding = encode(self.network, nodes, inventory.morphology)
        against = pinned_out(sentence, words.lattice.select(nodes.word))
        probabilities = self._arc_probabilities(sentence, encoding, against)

        # Trees are ranked by how many arcs they should get right. Tags are summed out, so that
        # candidates differ in their words or heads.
        best, arcs, in_tree, tagged = _merge_tags(nodes.word, probabilities)
        lattice = words.lattice.select(nodes.word[best])
        gains = arcs + 1e-3 * np.log(arcs + 1e-300)
        gains += (WORD_GAIN * in_tree - WORD_COST)[:, None]
        if against is not None:
            gains[against[best][:, np.append(best, -1)]] -= len(best)
        if inventory.crossing:
            scores, trees = best_crossing_trees(gains, k)
        else:
            scores, trees = best_trees(compact(lattice), gains, k)
        if one_string:
            in_tree = words.posteriors[nodes.word[best]].sum(axis=1)
            tagged = words.posteriors[nodes.word[best], nodes.tag[best]]

        readings = []
        for tree_score, tree in zip(scores.tolist(), trees, strict=True):
            path, heads = _ids(tree)
            start, end = lattice.start[path].tolist(), lattice.end[path].tolist()
            if against is not None:
                heads = np.array(join_tree(heads.tolist(), pinned_heads(sentence, end)))
            relations = self._relation_probabilities(encoding, best[path], heads)
            attached = arcs[path, np.append(len(best), path)[heads]]
            confidence = [in_tree[path], tagged[path], attached, relations.max(axis=1)]
            readings.append(
                Reading(
                    list(zip(start, end, strict=True)),
                    [inventory.tags[tag] for tag in nodes.tag[best[path]].tolist()],
                    heads.tolist(),
                    [inventory.relations[r] for r in relations.argmax(axis=1).tolist()],
                    np.array(confidence).T,
                    tree_score,
                )
            )
        return readings

    def _arc_probabilities(
        self, sentence: Sentence, encoding: Encoding, against: Flags | None
    ) -> Floats:
        nodes, inventory = encoding.nodes, self.inventory
        dense = encoding.arc_scores()
        fixed = (
            np.zeros(dense.shape) if against is None else self._pins(sentence, encoding, against)
        )
        n = len(dense)
        most = HEADS
        # Pruning now and then leaves no tree; pins make the network's first choices doubtful.
        for kept in (most if against is None else 3 * most, n + 1):
            dependents, heads = plausible(dense + fixed, nodes.prior, min(kept, n + 1))
            features = arc_features(nodes, dependents, heads, inventory.morphology)
            allowed = self.licences.allows(nodes.table[:-1, 0], nodes.tag, dependents, heads)
            arcs = np.full(dense.shape, -np.inf)
            arcs[dependents, heads] = (
                NETWORK_WEIGHT * dense[dependents, heads]
                + LINEAR_WEIGHT * score(self.arcs, features, 0, 0.0)[:, 0]
                + nodes.prior[dependents]
                - DIG_PENALTY * ~allowed
                + fixed[dependents, heads]
            )
            probabilities = marginals(nodes, arcs, inventory.crossing)
            if probabilities.any():
                return probabilities
        # So many pins cross that the sum over trees underflows: weigh each word's heads alone.
        return softmax(arcs) * np.exp(nodes.prior)[:, None]

    def _pins(self, sentence: Sentence, encoding: Encoding, against: Flags) -> Floats:
        """What pins add to arc scores. A fixed relation favours the heads that would give it."""
        scores, nodes = -PIN * against, encoding.nodes
        starts, heads = nodes.words.lattice.start[nodes.word], np.arange(len(scores) + 1)
        for piece, given in sentence.given.items():
            if given.head is None and given.relation in self.inventory.relation_numbers:
                relation = self.inventory.relation_numbers[given.relation]
                for node in np.flatnonzero(starts == piece):
                    hidden = encoding.hidden(np.full_like(heads, node), heads)
                    chances = softmax(encoding.relation_scores(hidden))[:, relation]
                    scores[node] += np.log(chances + 1e-4)
        return scores

    def _relation_probabilities(self, encoding: Encoding, path: Ints, heads: Ints) -> Floats:
        nodes: Nodes = encoding.nodes
        hidden = encoding.hidden(path, np.append(len(nodes.tag), path)[heads])
        features = relation_features(nodes.table, path, heads, self.inventory.morphology)
        scores = 0.5 * encoding.relation_scores(hidden)
        scores += 0.5 * score(self.relations, features, 0, 0.0)
        scores[(heads == 0)[:, None] != self.inventory.is_root_relation] = -1e4
        return softmax(scores)


@kernel
def _merge_tags(word: Ints, probabilities: Floats) -> tuple[Ints, Floats, Floats, Floats]:
    """For each distinct word: its likeliest node, and the probabilities of its arcs, of the word
    itself and of that node."""
    n = len(word)
    merged = np.zeros(n + 1, np.int64)
    for node in range(1, n + 1):
        merged[node] = merged[node - 1] + (node == n or word[node] != word[node - 1])
    size = merged[n]
    best, arcs = np.zeros(size, np.int64), np.zeros((size, size + 1))
    in_tree, tagged = np.zeros(size), np.full(size, -1.0)
    for d in range(n):
        total = 0.0
        for h in range(n + 1):
            arcs[merged[d], merged[h]] += probabilities[d, h]
            total += probabilities[d, h]
        in_tree[merged[d]] += total
        if total > tagged[merged[d]]:
            best[merged[d]], tagged[merged[d]] = d, total
    return best, arcs, in_tree, tagged


@kernel
def _ids(tree: Ints) -> tuple[Ints, Ints]:
    """A decoded tree's nodes, and their heads as ids."""
    path = np.flatnonzero(tree != ABSENT)
    ids = np.zeros(len(tree) + 1, np.int64)
    for place, node in enumerate(path):
        ids[node] = place + 1
    return path, ids[tree[path]]
