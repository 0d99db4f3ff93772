"""The trained thesis parser: from a sentence to its k best readings."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from parser.core.features import softmax
from parser.core.fields import Fields
from parser.core.inventory import Inventory
from parser.core.kernel import Flags, Floats, Ints
from parser.core.progress import Progress
from parser.core.sentence import Reading, Sentence, keys_of
from parser.decoding.eisner import arc_marginals
from parser.scorers.thesis.arc_features import Pairs
from parser.scorers.thesis.dictionary import Nodes, Vocabulary, build_vocabulary
from parser.scorers.thesis.labeller import relation_probabilities, train_labeller
from parser.scorers.thesis.maxent import Maxent, train_maxent
from parser.scorers.thesis.search import surviving_trees
from parser.scorers.thesis.trigrams import Contexts, in_context, train_trigrams
from parser.search.dig import DigArcs
from parser.search.pins import PIN, join_tree, pinned_heads, pinned_out
from parser.search.preset import TrainedPreset, TrainingSet

MOST_NODES = 300  # the chart is cubic in them


class Check(NamedTuple):
    e: float  # what an unlicensed arc loses
    b: int | None  # how many of them a tree may have; None for any number


class Settings(NamedTuple):
    string: Check = Check(2.0, None)  # the thesis's table 2
    lattice: Check = Check(5.0, 0)  # its table 3
    language_model: float = 1.0  # its weight against the arcs
    beam: float = 1e-3  # the least posterior of a node under the language model


@dataclass(frozen=True)
class ThesisParser(TrainedPreset):
    inventory: Inventory
    dig: DigArcs
    vocabulary: Vocabulary
    trigrams: Floats
    maxent: Maxent
    relations: Floats
    settings: Settings

    @classmethod
    def train(cls, data: TrainingSet, progress: Progress) -> Self:
        trees, tagged, _, inventory, lexicon, dig, _ = data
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
        return cls(inventory, dig, vocabulary, trigrams, maxent, relations, Settings())

    def to_fields(self) -> dict[str, Any]:
        words, (string, lattice, language_model, beam) = self.vocabulary, self.settings
        return {
            "inventory": self.inventory.to_fields(),
            "dig": self.dig.to_fields(),
            "vocabulary": {
                "keys": words.keys,
                "emissions": words.emissions,
                "unknown": words.unknown,
                "priors": words.priors,
            },
            "trigrams": self.trigrams,
            "maxent": {"weights": self.maxent.weights, "bias": self.maxent.bias},
            "relations": self.relations,
            "settings": {
                "string": {"e": string.e, "b": string.b},
                "lattice": {"e": lattice.e, "b": lattice.b},
                "language_model": language_model,
                "beam": beam,
            },
        }

    @classmethod
    def from_fields(cls, fields: Fields, width: int) -> Self:
        inventory = Inventory.from_fields(fields.part("inventory"))
        words, maxent, settings = map(fields.part, ("vocabulary", "maxent", "settings"))
        tags, keys = len(inventory.tags), words.array("keys", np.int64, None)
        string, lattice = (
            Check(check.number("e"), check.value("b", int | None))
            for check in map(settings.part, ("string", "lattice"))
        )
        return cls(
            inventory,
            DigArcs.from_fields(fields.part("dig"), tags),
            Vocabulary(
                keys,
                words.array("emissions", np.float32, len(keys), tags, logs=True),
                words.array("unknown", np.float32, None, tags, logs=True),
                words.array("priors", np.float32, tags, logs=True),
            ),
            fields.array("trigrams", np.float32, *(tags + 1,) * 3),
            Maxent(maxent.array("weights", np.float32, None), maxent.number("bias")),
            fields.hashed("relations", len(inventory.relations)),
            Settings(string, lattice, settings.number("language_model"), settings.number("beam")),
        )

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

        chances = _arc_probabilities(contexts, arcs - PIN * unpinned)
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
        unlicensed[places] = ~self.dig.allows(nodes.keys, nodes.tags, *places)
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
