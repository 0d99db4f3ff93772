"""From a sentence to its likely words and tags: the segmenter, and then the tag model."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from parser.default.crf import Crf, Example, train_crf
from parser.default.nodes import Words
from parser.default.segmenter import candidate_words
from parser.default.tagger import tagging
from parser.default.words import describe
from parser.features import new_weights
from parser.gold import Gold
from parser.inventory import Inventory
from parser.kernel import Floats, Ints
from parser.lattice import Lattice, best_path, prune
from parser.lexicon import Lexicon, count, with_dictionary
from parser.progress import Progress
from parser.sentence import Sentence, keys_of
from treebank import Dictionary

LEAST_WORD = 0.005  # the posterior that takes a word on to the tag model
SEGMENTER, TAGGER = (0.1, 0.2), (0.15, 0.3)  # learning rate and feature dropout
EPOCHS = 6
FOLDS = 4
# A head start for a word entered after training, by the character: short ones also occur by chance.
ADDED_WORD = 1.0
_ADDED = np.int64(-1 << 63)  # marks it in the lexicon's `dictionary`


class Analyser(NamedTuple):
    lexicon: Lexicon
    segmenter: Crf
    tagger: Crf

    def words(self, sentence: Sentence, inventory: Inventory, least: float = LEAST_WORD) -> Words:
        lattice, posteriors = self._likely_words(sentence, inventory, least)
        table, fixed = describe(sentence, self.lexicon, lattice), _fixed_tags(sentence, inventory)
        if fixed.min() >= 0:
            return Words(lattice, table, np.eye(len(inventory.tags))[fixed])
        instance = tagging(lattice, posteriors, table, fixed, inventory)
        return Words(lattice, table, self.tagger.posteriors(instance))

    def with_dictionary(self, dictionary: Dictionary, inventory: Inventory) -> "Analyser":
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


def _fixed_tags(sentence: Sentence, inventory: Inventory) -> Ints:
    """For each piece; -1 where the tag is open, or is one that the model never saw."""
    fixed, numbers = [-1] * len(sentence.pieces), inventory.tag_numbers
    for piece, given in sentence.given.items():
        fixed[piece] = numbers.get(given.tag, -1)
    return np.array(fixed)


class Analysed(NamedTuple):
    """A training sentence, as models that never saw it analyse it."""

    raw: Words  # with the right words among the others
    right: Ints  # which those are
    segmented: Words  # the right words alone


def train_analyser(
    golds: Sequence[Gold], lexicon: Lexicon, inventory: Inventory, progress: Progress
) -> tuple[Analyser, list[Analysed]]:
    """The arc models must learn from lattices as faulty as new text's. So each sentence is
    described without its own counts, and analysed by models trained on the other folds."""
    size, tags = sum(len(gold.tags) for gold in golds), len(inventory.tags)
    for gold in golds:
        count(lexicon, gold.sentence.spelling, gold.words, gold.tags, 1)

    examples = [_segmenting(gold, lexicon, inventory) for gold in golds]
    segmenter, posteriors = _cross_train(
        [[example] for example in examples],
        new_weights(min(64 * size, 1 << 21), 1),
        *SEGMENTER,
        progress.part(0, 0.5, "Learning words"),
    )
    taggings = [
        _tagging(gold, example, guess[:, 0].copy(), lexicon, inventory)
        for gold, example, (guess,) in zip(golds, examples, posteriors, strict=True)
    ]
    del examples
    tagger, posteriors = _cross_train(
        [both for _, both in taggings],
        new_weights(min(16 * size, (1 << 23) // tags), tags),
        *TAGGER,
        progress.part(0.5, 1, "Learning tags"),
    )
    analysed = [
        Analysed(
            Words(raw.instance.lattice, table, guesses[0]),
            raw.nodes,
            Words(segmented.instance.lattice, table[np.append(raw.nodes, -1)], guesses[1]),
        )
        for (table, (raw, segmented)), guesses in zip(taggings, posteriors, strict=True)
    ]
    return Analyser(lexicon, segmenter, tagger), analysed


@contextmanager
def _unseen(gold: Gold, lexicon: Lexicon) -> Iterator[None]:
    count(lexicon, gold.sentence.spelling, gold.words, gold.tags, -1)
    yield
    count(lexicon, gold.sentence.spelling, gold.words, gold.tags, 1)


def _segmenting(gold: Gold, lexicon: Lexicon, inventory: Inventory) -> Example:
    with _unseen(gold, lexicon):
        instance = candidate_words(gold.sentence, lexicon, inventory.inner_spaces, gold.words)
    return Example(instance, _find(gold.words, instance.lattice), np.zeros_like(gold.tags))


def _tagging(
    gold: Gold, segmenting: Example, posteriors: Floats, lexicon: Lexicon, inventory: Inventory
) -> tuple[Ints, list[Example]]:
    """The table of the likely words, and examples over those words and over the right ones."""
    keep = prune(segmenting.instance.lattice, posteriors, LEAST_WORD)
    keep[segmenting.nodes] = True
    lattice = segmenting.instance.lattice.select(keep)
    with _unseen(gold, lexicon):
        table = describe(gold.sentence, lexicon, lattice)
    right, fixed = _find(gold.words, lattice), _fixed_tags(gold.sentence, inventory)
    raw = tagging(lattice, posteriors[keep], table, fixed, inventory)
    segmented = tagging(
        gold.words, np.ones(len(right)), table[np.append(right, -1)], fixed, inventory
    )
    order = np.arange(len(right))
    return table, [Example(raw, right, gold.tags), Example(segmented, order, gold.tags)]


def _cross_train(
    sentences: Sequence[Sequence[Example]],
    zeros: Floats,
    rate: float,
    dropout: float,
    progress: Progress,
) -> tuple[Crf, list[list[Floats]]]:
    """A model of each sentence's first example, and held-out posteriors for all its examples."""
    posteriors: list[list[Floats]] = [[] for _ in sentences]
    for fold in progress.part(0, 0.7).over(range(FOLDS)):
        others = [examples[0] for i, examples in enumerate(sentences) if i % FOLDS != fold]
        model = train_crf(others, zeros.copy(), EPOCHS, rate, dropout)
        for i in range(fold, len(sentences), FOLDS):
            posteriors[i] = [model.posteriors(example.instance) for example in sentences[i]]
    model = train_crf([examples[0] for examples in sentences], zeros, EPOCHS, rate, dropout)
    return model, posteriors


def _find(words: Lattice, lattice: Lattice) -> Ints:
    """Where the words are in a lattice whose nodes are distinct and in order."""
    size = lattice.end.max() + 1
    places: Ints = np.searchsorted(
        lattice.start * size + lattice.end, words.start * size + words.end
    )
    return places
