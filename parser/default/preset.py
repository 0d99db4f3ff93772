"""The default parser: how its parts are trained, and how they read a sentence."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from parser.default.analyser import Analyser, train_analyser
from parser.default.calibration import calibrate, confidences
from parser.default.examples import Example, examples_of
from parser.default.linear_training import train_arcs, train_relations
from parser.default.network import Network
from parser.default.network_training import train_network
from parser.default.nodes import Words
from parser.default.ranking import Ranked, rank
from parser.default.syntax import Syntax
from parser.default.words import add_morphology
from parser.gold import Gold
from parser.inventory import Inventory
from parser.kernel import Floats
from parser.lexicon import Lexicon
from parser.licences import Licences
from parser.progress import Progress
from parser.sentence import Reading, Sentence

SMALL_TREEBANK = 10_000  # words; below it there is time to train two networks, and most to gain
HELD_BACK_ONE_IN, MOST_HELD_BACK = 8, 200  # sentences, for calibration


@dataclass(frozen=True)
class DefaultParser:
    analyser: Analyser
    syntax: Syntax
    calibration: Floats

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
        """Some sentences join the training late. A draft from before then is calibrated on them."""
        golds = [*trees, *tagged]
        analyser, analysed = train_analyser(golds, lexicon, inventory, progress.part(0, 0.1))
        examples = [examples_of(*pair, inventory) for pair in zip(trees, analysed, strict=False)]
        every = max(HELD_BACK_ONE_IN, len(trees) // MOST_HELD_BACK)
        early, late = [e for i, e in enumerate(examples) if i % every], examples[::every]

        count = 2 if sum(len(gold.tags) for gold in trees) < SMALL_TREEBANK else 1
        stage = progress.part(0.1, 0.75, "Learning trees")
        drafts, networks = zip(
            *(
                train_network(
                    early, late, inventory, seed, stage.part(seed / count, (seed + 1) / count)
                )
                for seed in range(count)
            ),
            strict=True,
        )

        def syntax(
            seen: Sequence[Sequence[Example]],
            nets: tuple[Network, ...],
            dig: Licences,
            stage: Progress,
        ) -> Syntax:
            arcs = train_arcs(seen, nets[0], inventory, stage.part(0, 0.85))
            relations = train_relations(seen, inventory, stage.part(0.85, 1))
            return Syntax(inventory, dig, nets, arcs, relations)

        # The grammar has seen the late sentences, so the draft does without its words.
        stage = progress.part(0.75, 0.87, "Calibrating")
        draft = syntax(early, drafts, licences.unlexicalised(), stage)
        calibration = calibrate(
            (rank(gold.sentence, nodes.words, draft, 1, False), gold)
            for kinds in late
            for nodes, _, _, gold in kinds
        )
        final = syntax(examples, networks, licences, progress.part(0.87, 1, "Learning arcs"))
        return cls(analyser, final, calibration)

    def words(self, sentence: Sentence) -> Words:
        inventory = self.syntax.inventory
        words = self.analyser.words(sentence, inventory)
        if inventory.morphology and sentence.rows:
            add_morphology(words.table, sentence, words.lattice, inventory.features)
        return words

    def readings(self, sentence: Sentence, k: int, pipeline: bool) -> list[Reading]:
        return self.spelt_out(rank(sentence, self.words(sentence), self.syntax, k, pipeline))

    def spelt_out(self, ranked: Ranked) -> list[Reading]:
        inventory = self.syntax.inventory
        spans = list(zip(ranked.words.start.tolist(), ranked.words.end.tolist(), strict=True))
        tags = [inventory.tags[tag] for tag in ranked.tags.tolist()]
        relations = [inventory.relations[label] for label in ranked.relations.tolist()]
        heads, confidence = ranked.heads.tolist(), confidences(self.calibration, ranked.evidence)
        return [
            Reading(spans[tree], tags[tree], heads[tree], relations[tree], confidence[tree], score)
            for tree, score in zip(ranked.trees, ranked.scores.tolist(), strict=True)
        ]
