"""What the arc and relation models learn from, and the gradient of a whole tree's likelihood."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from parser.core.features import softmax
from parser.core.gold import Gold
from parser.core.inventory import Inventory
from parser.core.kernel import Flags, Floats, Ints
from parser.core.word_table import add_morphology
from parser.scorers.default.word_model import WordModel
from parser.scorers.default.word_training import HeldOutWords
from parser.search.nodes import Nodes, Words, likeliest, likely, marginals, select_nodes

LEAST_NODE = 0.03  # the posterior that puts a word and tag in a training lattice
MARGIN = 1.0  # by which a right arc should win
TAGGED, WORDS, RAW = ALL_KINDS = 0, 1, 2  # of input
Kinds = tuple[int, int, int]


class Example(NamedTuple):
    nodes: Nodes
    path: Ints  # the right nodes
    heads: Ints  # their heads, as the decoder numbers them
    gold: Gold


Sentences = Sequence[Sequence[Example]]  # each as the three kinds of input


def examples_of(gold: Gold, held_out: HeldOutWords, inventory: Inventory) -> list[Example]:
    """The sentence as each kind of input would bring it: tagged, as words, and raw."""
    order = np.arange(len(gold.tags))

    def example(words: Words, chosen: Flags, right: Ints, tags: Ints) -> Example:
        chosen[right, tags] = True
        nodes = select_nodes(words, chosen, inventory.general_of)
        path = (np.cumsum(chosen) - 1).reshape(chosen.shape)[right, tags]
        return Example(nodes, path, np.append(len(nodes.tag), path)[gold.heads], gold)

    segmented, table = held_out.segmented._replace(given=True), held_out.segmented.table.copy()
    if inventory.morphology:
        add_morphology(table, gold.sentence, gold.words, inventory.features)
    tagged = segmented._replace(table=table, posteriors=np.eye(len(inventory.tags))[gold.tags])
    first = example(tagged, likeliest(tagged), order, gold.tags)
    if inventory.crossing:  # such trees are decoded over one string
        guessed = segmented.posteriors.argmax(axis=1)
        return [first, first, example(segmented, likeliest(segmented), order, guessed)]
    return [
        first,
        example(segmented, likely(segmented, LEAST_NODE), order, gold.tags),
        example(held_out.raw, likely(held_out.raw, LEAST_NODE), held_out.right, gold.tags),
    ]


def related_examples(gold: Gold, word_model: WordModel, inventory: Inventory) -> list[Example]:
    """A related treebank's sentence: with its tags, where they are ours, and with guessed ones."""
    words = word_model.tagged(gold.sentence, gold.words, np.ones(len(gold.tags)), inventory)
    gold = gold._replace(tags=np.where(gold.tags < 0, words.posteriors.argmax(axis=1), gold.tags))
    kinds = examples_of(gold, HeldOutWords(words, np.arange(len(gold.tags)), words), inventory)
    # Its spaces may part words where ours part clauses, so they teach nothing.
    return [
        each._replace(nodes=each.nodes._replace(spaces=0 * each.nodes.spaces)) for each in kinds
    ]


def arc_gradient(example: Example, arcs: Floats, crossing: bool) -> Floats:
    arcs += example.nodes.prior[:, None]
    arcs[example.path, example.heads] -= MARGIN
    gradient = marginals(example.nodes, arcs, crossing)
    if gradient.any():
        gradient[example.path, example.heads] -= 1
    return gradient


def relation_gradient(scores: Floats, gold: Gold) -> Floats:
    gradient = softmax(scores)
    gradient[np.arange(len(scores)), gold.relations] -= 1
    gradient[gold.relations < 0] = 0
    return gradient


def schedule(
    sentences: int, epochs: range, seed: int, kinds: Callable[[int], Kinds] = lambda _: ALL_KINDS
) -> list[tuple[int, int]]:
    """(sentence, kind of input) for each step. A sentence takes an epoch's `kinds` in turn."""
    random = np.random.default_rng(seed)
    return [
        (sentence, kinds(epoch)[(sentence + epoch) % 3])
        for epoch in epochs
        for sentence in random.permutation(sentences).tolist()
    ]
