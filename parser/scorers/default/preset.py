"""The default parser: how its parts are trained, and how they read a sentence."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from parser.core.fields import Fields
from parser.core.inventory import Inventory
from parser.core.kernel import Floats
from parser.core.progress import Progress
from parser.core.sentence import Reading, Sentence
from parser.core.word_table import add_morphology
from parser.scorers.default.examples import Sentences, examples_of, related_examples
from parser.scorers.default.linear_training import train_arcs, train_relations
from parser.scorers.default.network import Network
from parser.scorers.default.network_training import NetworkTraining
from parser.scorers.default.plans import plan_for
from parser.scorers.default.syntax import Mixture, Scoring, Syntax
from parser.scorers.default.word_model import WordModel
from parser.scorers.default.word_training import train_word_model
from parser.search.calibration import UNCALIBRATED, calibrate, readings_of
from parser.search.dig import DigArcs
from parser.search.nodes import Nodes, Words
from parser.search.preset import TrainedPreset, TrainingSet
from parser.search.ranking import rank
from parser.search.scorer import LEAST_WORD
from treebank import Dictionary

HELD_BACK_ONE_IN, MOST_HELD_BACK = 8, 200  # sentences, for calibration
MOST_NETWORKS = 8
_MIXTURE_NAMES = "network_arcs", "linear_arcs", "network_relations", "linear_relations"


@dataclass(frozen=True)
class DefaultParser(TrainedPreset):
    word_model: WordModel
    syntax: Syntax
    calibration: Floats
    transfers: ClassVar[bool] = True

    @classmethod
    def train(cls, data: TrainingSet, progress: Progress) -> Self:
        """Some sentences join the training late. A draft from before then is calibrated on them."""
        inventory, plan = data.inventory, plan_for(data)
        word_model, held_out = train_word_model(data, progress.part(0, 0.1))
        sentences = [
            examples_of(*each, inventory) for each in zip(data.trees, held_out, strict=False)
        ]
        every = max(HELD_BACK_ONE_IN, len(sentences) // MOST_HELD_BACK)
        late = sentences[::every] if len(sentences) >= HELD_BACK_ONE_IN else []
        early = [each for i, each in enumerate(sentences) if i % every or not late]
        training = NetworkTraining(early, late, plan, inventory, data.width)

        def syntax(seen: Sentences, dig: DigArcs, stage: Progress) -> Syntax:
            networks, for_strings = training.networks
            arcs = train_arcs(seen, networks[0], inventory, stage.part(0, 0.85))
            relations = train_relations(seen, inventory, stage.part(0.85, 1))
            return Syntax(inventory, dig, networks, for_strings, arcs, relations, plan.mixture)

        begun = 0.1 + 0.5 * len(data.related) / (len(data.related) + 8 * len(sentences))
        training.learn_related(
            [related_examples(gold, word_model, inventory) for gold in data.related],
            progress.part(0.1, begun, "Learning related trees"),
        )
        rest = progress.part(begun, 1, "Learning trees")
        training.learn_early(rest.part(0, 0.5))
        # The grammar has seen the late sentences, so the draft does without its words.
        stage = rest.part(0.5, 0.6, "Calibrating")
        draft = cls(word_model, syntax(early, data.dig.unlexicalised(), stage), UNCALIBRATED)
        calibration = calibrate(
            (rank(gold.sentence, nodes.words, draft, 1, False), gold)
            for kinds in late
            for nodes, _, _, gold in kinds
        )
        del draft
        training.learn_late(rest.part(0.6, 0.88))
        final = syntax(sentences, data.dig, rest.part(0.88, 1, "Learning arcs"))
        return cls(word_model, final, calibration)

    def to_fields(self) -> dict[str, Any]:
        return {
            "inventory": self.inventory.to_fields(),
            "words": self.word_model.to_fields(),
            "dig": self.syntax.dig.to_fields(),
            "networks": [network.to_fields() for network in self.syntax.networks],
            "string_networks": [network.to_fields() for network in self.syntax.string_networks],
            "arcs": self.syntax.arcs,
            "relations": self.syntax.relations,
            "mixture": dict(zip(_MIXTURE_NAMES, self.syntax.mixture, strict=True)),
            "calibration": self.calibration,
        }

    @classmethod
    def from_fields(cls, fields: Fields, width: int) -> Self:
        inventory = Inventory.from_fields(fields.part("inventory"))
        tags, relations = len(inventory.tags), len(inventory.relations)
        word_model = WordModel.from_fields(fields.part("words"), tags, width)

        def networks(name: str, fewest: int) -> tuple[Network, ...]:
            fields.require(fewest <= len(parts := fields.parts(name)) <= MOST_NETWORKS, name)
            return tuple(Network.from_fields(part, tags, relations, width) for part in parts)

        syntax = Syntax(
            inventory,
            DigArcs.from_fields(fields.part("dig"), tags),
            networks("networks", 1),
            networks("string_networks", 0),
            fields.hashed("arcs", 1),
            fields.hashed("relations", relations),
            Mixture._make(map(fields.part("mixture").number, _MIXTURE_NAMES)),
        )
        return cls(word_model, syntax, fields.array("calibration", np.float64, *UNCALIBRATED.shape))

    @property
    def scorer(self) -> Self:
        return self

    @property
    def inventory(self) -> Inventory:
        return self.syntax.inventory

    def words(self, sentence: Sentence, least: float = LEAST_WORD) -> Words:
        words = self.word_model.words(sentence, self.inventory, least)
        if self.inventory.morphology and sentence.rows:
            add_morphology(words.table, sentence, words.lattice, self.inventory.features)
        return words

    def arc_scores(self, nodes: Nodes) -> Scoring:
        return Scoring(self.syntax, nodes)

    def readings(self, sentence: Sentence, k: int, pipeline: bool) -> list[Reading]:
        return readings_of(rank(sentence, self.words(sentence), self, k, pipeline), self)

    def with_dictionary(self, dictionary: Dictionary) -> Self:
        return replace(self, word_model=self.word_model.with_dictionary(dictionary, self.inventory))
