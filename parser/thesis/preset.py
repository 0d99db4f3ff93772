"""The trained thesis parser: from a sentence to its k best readings."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from parser.decoding.eisner import arc_marginals
from parser.features import softmax
from parser.gold import Gold
from parser.inventory import Inventory
from parser.kernel import Flags, Floats, Ints
from parser.lexicon import Lexicon
from parser.licences import Licences
from parser.pins import join_tree, pinned_heads, pinned_out
from parser.progress import Progress
from parser.sentence import Reading, Sentence, keys_of
from parser.thesis.arc_features import Pairs
from parser.thesis.dictionary import Nodes, Vocabulary, build_vocabulary
from parser.thesis.labeller import relation_probabilities, train_labeller
from parser.thesis.maxent import Maxent, train_maxent
from parser.thesis.search import surviving_trees
from parser.thesis.trigrams import Contexts, in_context, train_trigrams

MOST_NODES = 300  # the chart is cubic in them
_PIN = 30.0  # what breaking a pin costs when confidences are summed


class Check(NamedTuple):
    e: float  # what an unlicensed arc loses
    b: int | None  # how many of them a tree may have; None for any number


class Settings(NamedTuple):
    string: Check = Check(2.0, None)  # the thesis's table 2
    lattice: Check = Check(5.0, 0)  # its table 3
    language_model: float = 1.0  # its weight against the arcs
    beam: float = 1e-3  # the least posterior of a node under the language model


@dataclass(frozen=True)
class ThesisParser:
    inventory: Inventory
    licences: Licences
    vocabulary: Vocabulary
    trigrams: Floats
    maxent: Maxent
    relations: Floats
    settings: Settings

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
        vocabulary = build_vocabulary([*trees, *tagged], lexicon, inventory)
        trigrams = train_trigrams([*trees, *tagged], len(inventory.tags))
        examples = []
        for gold in progress.part(0, 0.1, "Pairing words").over(trees):
            n = len(gold.tags)
            nodes = Nodes(gold.words, keys_of(gold.sentence, gold.words), gold.tags, np.zeros(n))
            pairs = Pairs(in_context(nodes, trigrams), inventory.general_of, vocabulary.priors)
            examples.append((pairs, (gold.heads - 1) % (n + 1)))
        maxent = train_maxent(examples, progress.part(0.1, 0.9, "Learning arcs"))
        relations = train_labeller(trees, inventory, progress.part(0.9, 1, "Learning relations"))
        return cls(inventory, licences, vocabulary, trigrams, maxent, relations, Settings())

    def readings(self, sentence: Sentence, k: int, pipeline: bool) -> list[Reading]:
        settings, inventory = self.settings, self.inventory
        whole = in_context(self.vocabulary.look_up(sentence, inventory), self.trigrams)
        contexts = whole.select(
            whole.likeliest() if pipeline else whole.beam(settings.beam, MOST_NODES)
        )
        tagged = sum(bool(given.tag) for given in sentence.given.values()) == len(sentence.pieces)
        e, b = settings.string if pipeline or tagged else settings.lattice
        nodes = contexts.nodes
        arcs, unlicensed, unpinned = self._arcs(sentence, contexts)
        arcs += settings.language_model * contexts.scores[:, None] - e * unlicensed

        chances = _arc_probabilities(contexts, arcs - _PIN * unpinned)
        # A pipeline has one string left, so its doubts about it are the language model's.
        rivals, mass = (
            (whole.nodes, whole.posteriors()) if pipeline else (nodes, chances.sum(axis=1))
        )
        same_word = _same_word(nodes, rivals)
        as_word = same_word @ mass
        as_tagged = (same_word & (nodes.tags[:, None] == rivals.tags)) @ mass
        alike = np.eye(len(arcs) + 1)
        alike[:-1, :-1] = _same_word(nodes, nodes)
        attached = alike[:-1, :-1] @ chances @ alike

        readings = []
        for score, path, above in surviving_trees(
            contexts.lattice, arcs, unlicensed, unpinned, b, k
        ):
            (start, end), keys, tags, _ = nodes.select(path)
            heads: Ints = (np.searchsorted(path, above) + 1) % (len(path) + 1)
            if unpinned.any():
                heads = np.array(join_tree(heads.tolist(), pinned_heads(sentence, end.tolist())))
            relations = relation_probabilities(self.relations, keys, tags, heads, inventory)
            of_heads = attached[path, np.append(len(arcs), path)[heads]]
            confidence = [as_word[path], as_tagged[path], of_heads, relations.max(axis=1)]
            readings.append(
                Reading(
                    list(zip(start.tolist(), end.tolist(), strict=True)),
                    [inventory.tags[tag] for tag in tags.tolist()],
                    heads.tolist(),
                    [inventory.relations[r] for r in relations.argmax(axis=1).tolist()],
                    np.array(confidence).T,
                    score,
                )
            )
        return readings

    def _arcs(self, sentence: Sentence, contexts: Contexts) -> tuple[Floats, Flags, Flags]:
        """The maxent model's scores, the arcs that the DIG refuses, and those against a pin."""
        nodes, n = contexts.nodes, len(contexts.scores)
        pairs = Pairs(contexts, self.inventory.general_of, self.vocabulary.priors)
        places = pairs.dependents, pairs.heads
        arcs, unlicensed = np.full((n, n + 1), -np.inf), np.zeros((n, n + 1), np.bool_)
        arcs[places] = self.maxent.arc_scores(pairs)
        unlicensed[places] = ~self.licences.allows(nodes.keys, nodes.tags, *places)
        against = pinned_out(sentence, nodes.lattice)
        return arcs, unlicensed, np.zeros_like(unlicensed) if against is None else against


def _arc_probabilities(contexts: Contexts, arcs: Floats) -> Floats:
    chances = arc_marginals(contexts.lattice, arcs)
    # Where so many pins cross that the sum over trees underflows, weigh each word's heads alone.
    return chances if chances.any() else softmax(arcs) * contexts.posteriors()[:, None]


def _same_word(nodes: Nodes, others: Nodes) -> Flags:
    (start, end), (other_start, other_end) = nodes.lattice, others.lattice
    same: Flags = (start[:, None] == other_start) & (end[:, None] == other_end)
    return same
