"""From a sentence to its likely words and tags: the segmenter, and then the tag model."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from parser.default.crf import Crf, Example, train_crf
from parser.default.nodes import Words
from parser.default.segmenter import candidate_words
from parser.default.tagger import tagging
from parser.default.tuning import P
from parser.default.words import describe
from parser.features import new_weights
from parser.gold import Gold
from parser.inventory import Inventory
from parser.kernel import Floats, Ints
from parser.lattice import Lattice, prune
from parser.lexicon import Lexicon, count
from parser.progress import Progress
from parser.sentence import Sentence

FOLDS = 4
T = TypeVar("T")


class Analyser(NamedTuple):
    lexicon: Lexicon
    segmenter: Crf
    tagger: Crf

    def words(self, sentence: Sentence, inventory: Inventory) -> Words:
        if sentence.fixed.all():
            lattice, posteriors = Lattice.chain(len(sentence.pieces)), np.ones(len(sentence.pieces))
        else:
            candidates = candidate_words(sentence, self.lexicon, inventory.inner_spaces)
            posteriors = self.segmenter.posteriors(candidates)[:, 0].copy()
            keep = prune(candidates.lattice, posteriors, P.get("wordthr", 0.005))
            lattice, posteriors = candidates.lattice.select(keep), posteriors[keep]
        table = describe(sentence, self.lexicon, lattice)
        fixed = np.full(len(sentence.pieces), -1)
        fixed[list(sentence.given)] = [
            inventory.tag_numbers.get(given.tag, -1) for given in sentence.given.values()
        ]
        if fixed.min() >= 0:
            return Words(lattice, table, np.eye(len(inventory.tags))[fixed])
        instance = tagging(lattice, posteriors, table, len(inventory.tags))
        _restrict(instance.prior, fixed[lattice.start], inventory)
        return Words(lattice, table, self.tagger.posteriors(instance))


def _restrict(prior: Floats, fixed: Ints, inventory: Inventory) -> None:
    """Rule out all but a word's fixed tag. Only a space takes the space's tag."""
    if inventory.space_tag in inventory.tag_numbers:
        prior[:, inventory.tag_numbers[inventory.space_tag]] = -np.inf
    words = np.flatnonzero(fixed >= 0)
    prior[words] = -np.inf
    prior[words, fixed[words]] = 0.0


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

    def unseen(gold: Gold, make: Callable[[], T]) -> T:
        count(lexicon, gold.sentence.spelling, gold.words, gold.tags, -1)
        made = make()
        count(lexicon, gold.sentence.spelling, gold.words, gold.tags, 1)
        return made

    def segmenting(gold: Gold) -> Example:
        instance = candidate_words(gold.sentence, lexicon, inventory.inner_spaces, gold.words)
        return Example(instance, _find(gold.words, instance.lattice), np.zeros_like(gold.tags))

    examples = [unseen(gold, lambda gold=gold: segmenting(gold)) for gold in golds]
    segmenter, folds = _cross_train(
        examples,
        lambda: new_weights(min(64 * size, 1 << 21), 1),
        P.get("segrate", 0.1),
        P.get("segdrop", 0.2),
        progress.part(0, 0.5, "Learning words"),
    )

    lattices, tables, alone = [], [], []
    for number, (gold, (instance, right, _)) in enumerate(zip(golds, examples, strict=True)):
        posteriors = folds[number % FOLDS].posteriors(instance)[:, 0].copy()
        keep = prune(instance.lattice, posteriors, P.get("wordthr", 0.005))
        keep[right] = True
        lattice = instance.lattice.select(keep)
        table = unseen(gold, lambda g=gold, w=lattice: describe(g.sentence, lexicon, w))
        right = _find(gold.words, lattice)
        instances = (
            tagging(lattice, posteriors[keep], table, tags),
            tagging(gold.words, np.ones(len(right)), table[np.append(right, -1)], tags),
        )
        spaces = np.where(
            gold.sentence.fixed, inventory.tag_numbers.get(inventory.space_tag, -1), -1
        )
        for each in instances:
            _restrict(each.prior, spaces[each.lattice.start], inventory)
        lattices.append(Example(instances[0], right, gold.tags))
        alone.append(instances[1])
        tables.append(table)
    del examples

    tagger, folds = _cross_train(
        lattices,
        lambda: new_weights(min(16 * size, (1 << 23) // tags), tags),
        P.get("tagrate", 0.15),
        P.get("tagdrop", 0.3),
        progress.part(0.5, 1, "Learning tags"),
    )
    analysed = []
    for number, (instance, right, _) in enumerate(lattices):
        fold, table, words = folds[number % FOLDS], tables[number], alone[number]
        raw = Words(instance.lattice, table, fold.posteriors(instance))
        segmented = Words(words.lattice, table[np.append(right, -1)], fold.posteriors(words))
        analysed.append(Analysed(raw, right, segmented))
    return Analyser(lexicon, segmenter, tagger), analysed


def _cross_train(
    examples: Sequence[Example],
    zeros: Callable[[], Floats],
    rate: float,
    dropout: float,
    progress: Progress,
) -> tuple[Crf, list[Crf]]:
    """A model of all the examples, and one without each fold."""
    models = []
    for fold in progress.over(range(FOLDS + 1)):
        kept = [example for i, example in enumerate(examples) if i % FOLDS != fold]
        models.append(
            train_crf(
                kept,
                zeros(),
                P.get("crfepochs", 8) if fold == FOLDS else P.get("foldepochs", 4),
                rate,
                dropout,
            )
        )
    return models[-1], models[:-1]


def _find(words: Lattice, lattice: Lattice) -> Ints:
    """Where the words are in a lattice whose nodes are distinct and in order."""
    size = lattice.end.max() + 1
    return np.searchsorted(lattice.start * size + lattice.end, words.start * size + words.end)
