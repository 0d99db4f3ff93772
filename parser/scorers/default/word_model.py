"""From a sentence to its likely words and tags: the segmenter, and then the tag model."""

from typing import Any, NamedTuple

import numpy as np

from parser.core.fields import Fields
from parser.core.inventory import Inventory
from parser.core.kernel import Floats, Ints
from parser.core.lattice import Lattice, best_path, prune
from parser.core.lexicon import Lexicon, with_dictionary
from parser.core.sentence import Sentence, keys_of
from parser.core.word_table import describe
from parser.scorers.default.crf import Crf
from parser.scorers.default.probe import Probe
from parser.scorers.default.segmenter import candidate_words, favour_listed_words
from parser.scorers.default.subword_features import add_boundary_prior, add_tag_prior
from parser.scorers.default.tagger import fixed_tags, tagging
from parser.search.nodes import Words
from parser.search.scorer import LEAST_WORD
from treebank import Dictionary

# A head start for a word entered after training, by the character: short ones also occur by chance.
ADDED_WORD = 1.0
_ADDED = np.int64(-1 << 63)  # marks it in the lexicon's `dictionary`


class WordModel(NamedTuple):
    lexicon: Lexicon
    segmenter: Crf
    tagger: Crf
    boundary_probe: Probe | None  # these two read the encoder's vectors
    tag_probe: Probe | None
    list_weight: float  # how far word lists stand in for trees, where there are too few

    def to_fields(self) -> dict[str, Any]:
        return {
            "lexicon": self.lexicon.to_fields(),
            "segmenter": self.segmenter.to_fields(),
            "tagger": self.tagger.to_fields(),
            "boundary_probe": self.boundary_probe and self.boundary_probe.to_fields(),
            "tag_probe": self.tag_probe and self.tag_probe.to_fields(),
            "list_weight": self.list_weight,
        }

    @classmethod
    def from_fields(cls, fields: Fields, tags: int, width: int) -> "WordModel":
        def probe(name: str, classes: int) -> Probe | None:
            return (
                Probe.from_fields(fields.part(name), width, classes) if fields.has(name) else None
            )

        return cls(
            Lexicon.from_fields(fields.part("lexicon"), tags),
            Crf.from_fields(fields.part("segmenter"), 1),
            Crf.from_fields(fields.part("tagger"), tags),
            probe("boundary_probe", 2),
            probe("tag_probe", tags + 1),
            fields.number("list_weight"),
        )

    def words(self, sentence: Sentence, inventory: Inventory, least: float = LEAST_WORD) -> Words:
        return self.tagged(sentence, *self._likely_words(sentence, inventory, least), inventory)

    def tagged(
        self, sentence: Sentence, lattice: Lattice, posteriors: Floats, inventory: Inventory
    ) -> Words:
        """These words, with the segmenter's posteriors, weighed again with their tags."""
        table, fixed = describe(sentence, self.lexicon, lattice), fixed_tags(sentence, inventory)
        if fixed.min() >= 0:
            return words_of(sentence, lattice, table, np.eye(len(inventory.tags))[fixed])
        instance = tagging(sentence, lattice, posteriors, table, fixed, inventory)
        if self.tag_probe:
            add_tag_prior(instance, sentence, self.tag_probe)
        return words_of(sentence, lattice, table, self.tagger.posteriors(instance))

    def with_dictionary(self, dictionary: Dictionary, inventory: Inventory) -> "WordModel":
        before, lexicon = self.lexicon, with_dictionary(self.lexicon, dictionary, inventory.tags)
        added = lexicon.dictionary != 0
        added[: len(before.keys)] &= (before.dictionary == 0) & (before.rows == 0)
        lexicon.dictionary[added] |= _ADDED
        return self._replace(lexicon=lexicon)

    def _likely_words(
        self, sentence: Sentence, inventory: Inventory, least: float
    ) -> tuple[Lattice, Floats]:
        if len(sentence.given) == len(sentence.pieces):
            return Lattice.chain(len(sentence.pieces)), np.ones(len(sentence.pieces))
        candidates = candidate_words(sentence, self.lexicon, inventory.inner_spaces)
        favour_listed_words(candidates, sentence, self.lexicon, self.list_weight)
        if self.boundary_probe:
            add_boundary_prior(candidates, sentence, self.boundary_probe)
        added = self.lexicon.keys[self.lexicon.dictionary < 0]
        favoured = np.isin(keys_of(sentence, candidates.lattice), added)
        begin, stop = (sentence.spelling.offsets[each[favoured]] for each in candidates.lattice)
        candidates.prior[favoured, 0] += ADDED_WORD * (stop - begin)
        posteriors = self.segmenter.posteriors(candidates)[:, 0].copy()
        # However unlikely, it stays on offer, with the likeliest words around it.
        for word in np.flatnonzero(favoured & (posteriors < least)):
            scores = np.log(np.maximum(posteriors, 1e-12))
            scores[word] = 1e6
            path = best_path(candidates.lattice, scores)
            posteriors[path] = np.maximum(posteriors[path], 2 * least)
        keep = prune(candidates.lattice, posteriors, least)
        return candidates.lattice.select(keep), posteriors[keep]


def words_of(sentence: Sentence, lattice: Lattice, table: Ints, posteriors: Floats) -> Words:
    vectors = sentence.vectors and sentence.vectors.over(lattice)
    return Words(lattice, table, posteriors, vectors, len(sentence.given) == len(sentence.pieces))
