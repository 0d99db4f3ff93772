"""Training the word model, and keeping what it makes of sentences that it has not seen.

Each stage must learn from input as faulty as new text's. So a sentence is described without its
own counts, and analysed by models that were trained on the other folds.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from parser.core.features import new_weights
from parser.core.gold import Gold
from parser.core.inventory import Inventory
from parser.core.kernel import Floats, Ints
from parser.core.lattice import Lattice, prune
from parser.core.lexicon import Lexicon, count
from parser.core.progress import Progress
from parser.core.threads import in_threads
from parser.core.word_table import describe
from parser.scorers.default.crf import Crf, Example, train_crf
from parser.scorers.default.probe import Labelled, Probe, new_probe, train_probe
from parser.scorers.default.segmenter import candidate_words, favour_listed_words
from parser.scorers.default.subword_features import (
    add_boundary_prior,
    add_tag_prior,
    boundary_items,
    word_items,
)
from parser.scorers.default.tagger import fixed_tags, tagging
from parser.scorers.default.word_model import WordModel, words_of
from parser.search.nodes import Words
from parser.search.preset import TrainingSet
from parser.search.scorer import LEAST_WORD

# The learning rate and feature dropout, by whether there is an encoder: its prior needs less help.
SEGMENTER = {False: (0.1, 0.2), True: (0.08, 0.4)}
TAGGER = {False: (0.15, 0.3), True: (0.05, 0.4)}
EPOCHS, FOLDS = 6, 4
LIST_WEIGHT, LISTS_UNTIL = 2.0, 30  # word lists stand in for trees, less and less, up to this many
PROBE_EPOCHS, RELATED_EPOCHS = 6, 3
Lesson = TypeVar("Lesson")
Learnt = TypeVar("Learnt")
Opinion = TypeVar("Opinion")


class HeldOutWords(NamedTuple):
    """A training sentence, as models that never saw it analyse it."""

    raw: Words  # with the right words among the others
    right: Ints  # which those are
    segmented: Words  # the right words alone


class _Tagging(NamedTuple):
    table: Ints  # of the likely words
    raw: Example
    segmented: Example


def train_word_model(data: TrainingSet, progress: Progress) -> tuple[WordModel, list[HeldOutWords]]:
    golds, lexicon, inventory = [*data.trees, *data.tagged], data.lexicon, data.inventory
    size, tags = sum(len(gold.tags) for gold in golds), len(inventory.tags)
    for gold in golds:
        count(lexicon, gold.sentence.spelling, gold.words, gold.tags, 1)

    stage = progress.part(0, 0.5, "Learning words")
    list_weight = LIST_WEIGHT * max(0, 1 - len(golds) / LISTS_UNTIL)
    examples = [_segmenting(gold, lexicon, inventory, list_weight) for gold in golds]
    boundary_probe = _learn_boundaries(golds, examples, data, stage.part(0, 0.5))
    zeros = new_weights(min(64 * size, 1 << 21), 1)
    settings = SEGMENTER[data.width > 0]
    segmenter, posteriors = _crf([[each] for each in examples], zeros, settings, stage.part(0.5, 1))
    examples.reverse()  # they take most of the memory, so each is freed once it is used
    taggings = [
        _tagging(gold, examples.pop(), guess[:, 0].copy(), lexicon, inventory)
        for gold, (guess,) in zip(golds, posteriors, strict=True)
    ]

    stage = progress.part(0.5, 1, "Learning tags")
    tag_probe = _learn_tags(golds, taggings, data, stage.part(0, 0.5))
    zeros, settings = new_weights(min(16 * size, (1 << 23) // tags), tags), TAGGER[data.width > 0]
    tagger, posteriors = _crf([each[1:] for each in taggings], zeros, settings, stage.part(0.5, 1))
    held_out = [
        HeldOutWords(
            words_of(gold.sentence, raw.instance.lattice, table, guesses[0]),
            raw.nodes,
            words_of(gold.sentence, gold.words, table[np.append(raw.nodes, -1)], guesses[1]),
        )
        for gold, (table, raw, _), guesses in zip(golds, taggings, posteriors, strict=True)
    ]
    return WordModel(lexicon, segmenter, tagger, boundary_probe, tag_probe, list_weight), held_out


@contextmanager
def _unseen(gold: Gold, lexicon: Lexicon) -> Iterator[None]:
    count(lexicon, gold.sentence.spelling, gold.words, gold.tags, -1)
    yield
    count(lexicon, gold.sentence.spelling, gold.words, gold.tags, 1)


def _segmenting(gold: Gold, lexicon: Lexicon, inventory: Inventory, list_weight: float) -> Example:
    with _unseen(gold, lexicon):
        instance = candidate_words(gold.sentence, lexicon, inventory.inner_spaces, gold.words)
        favour_listed_words(instance, gold.sentence, lexicon, list_weight)
    return Example(instance, _find(gold.words, instance.lattice), np.zeros_like(gold.tags))


def _tagging(
    gold: Gold, segmenting: Example, posteriors: Floats, lexicon: Lexicon, inventory: Inventory
) -> _Tagging:
    """Examples over the likely words, and over the right ones."""
    keep = prune(segmenting.instance.lattice, posteriors, LEAST_WORD)
    keep[segmenting.nodes] = True
    lattice, sentence = segmenting.instance.lattice.select(keep), gold.sentence
    with _unseen(gold, lexicon):
        table = describe(sentence, lexicon, lattice)
    right, fixed = _find(gold.words, lattice), fixed_tags(sentence, inventory)
    raw = tagging(sentence, lattice, posteriors[keep], table, fixed, inventory)
    segmented = tagging(
        sentence, gold.words, np.ones(len(right)), table[np.append(right, -1)], fixed, inventory
    )
    order = np.arange(len(right))
    return _Tagging(table, Example(raw, right, gold.tags), Example(segmented, order, gold.tags))


def _learn_boundaries(
    golds: Sequence[Gold], examples: Sequence[Example], data: TrainingSet, progress: Progress
) -> Probe | None:
    """Train the boundary probe, and give the examples its prior."""
    if not data.width:
        return None
    sentences, related = (
        [Labelled(boundary_items(gold.sentence), np.bincount(gold.words.end - 1)) for gold in each]
        for each in (golds, data.related)
    )
    start = train_probe(new_probe(data.width, 2), related, RELATED_EPOCHS)

    def judge(probe: Probe, number: int) -> None:
        add_boundary_prior(examples[number].instance, golds[number].sentence, probe)

    return _probe(start, sentences, judge, progress)


def _learn_tags(
    golds: Sequence[Gold], taggings: Sequence[_Tagging], data: TrainingSet, progress: Progress
) -> Probe | None:
    """Train the tag probe, and give the examples its prior. Its last class is "not a word"."""
    if not data.width:
        return None
    tags, sentences = len(data.inventory.tags), []
    for gold, (_, raw, _) in zip(golds, taggings, strict=True):
        classes = np.full(len(raw.instance.prior), tags)
        classes[raw.nodes] = gold.tags
        sentences.append(Labelled(word_items(gold.sentence, raw.instance.lattice), classes))
    start = new_probe(data.width, tags + 1)
    related = [Labelled(word_items(gold.sentence, gold.words), gold.tags) for gold in data.related]

    def judge(probe: Probe, number: int) -> None:
        for example in taggings[number][1:]:
            add_tag_prior(example.instance, golds[number].sentence, probe)

    return _probe(train_probe(start, related, RELATED_EPOCHS), sentences, judge, progress)


def _probe(
    start: Probe,
    sentences: Sequence[Labelled],
    judge: Callable[[Probe, int], None],
    progress: Progress,
) -> Probe:
    train = partial(train_probe, start, epochs=PROBE_EPOCHS)
    return _cross_train(train, sentences, judge, progress)[0]


def _crf(
    sentences: Sequence[Sequence[Example]],
    zeros: Floats,
    settings: tuple[float, float],
    progress: Progress,
) -> tuple[Crf, list[list[Floats]]]:
    """A model of each sentence's first example, and held-out posteriors for all its examples."""

    def train(chosen: Sequence[Sequence[Example]]) -> Crf:
        return train_crf([first for first, *_ in chosen], np.zeros_like(zeros), EPOCHS, *settings)

    def judge(crf: Crf, number: int) -> list[Floats]:
        return [crf.posteriors(example.instance) for example in sentences[number]]

    return _cross_train(train, sentences, judge, progress)


def _cross_train(
    train: Callable[[Sequence[Lesson]], Learnt],
    sentences: Sequence[Lesson],
    judge: Callable[[Learnt, int], Opinion],
    progress: Progress,
) -> tuple[Learnt, list[Opinion]]:
    """A model of all the sentences, and each one's judgement by a model of the other folds."""

    def held_out(fold: int) -> list[Opinion]:
        model = train([each for number, each in enumerate(sentences) if number % FOLDS != fold])
        return [judge(model, number) for number in range(fold, len(sentences), FOLDS)]

    steps = zip(
        progress.part(0, 0.6).over(range(FOLDS)), in_threads(held_out, range(FOLDS)), strict=True
    )
    folds = [opinions for _, opinions in steps]
    return train(sentences), [folds[i % FOLDS][i // FOLDS] for i in range(len(sentences))]


def _find(words: Lattice, lattice: Lattice) -> Ints:
    """Where the words are in a lattice whose nodes are distinct and in order."""
    size = lattice.end.max() + 1
    places: Ints = np.searchsorted(
        lattice.start * size + lattice.end, words.start * size + words.end
    )
    return places
