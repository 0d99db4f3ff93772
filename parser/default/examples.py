"""What the arc and relation models learn from, and the gradient of a whole tree's likelihood."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from parser.default.analyser import Analysed
from parser.default.nodes import Nodes, Words, likeliest, likely, select_nodes
from parser.default.syntax import marginals
from parser.default.words import add_morphology
from parser.features import softmax
from parser.gold import Gold
from parser.inventory import Inventory
from parser.kernel import Flags, Floats, Ints

LEAST_NODE = 0.03  # the posterior that puts a word and tag in a training lattice
MARGIN = 1.0  # by which a right arc should win


class Example(NamedTuple):
    nodes: Nodes
    path: Ints  # the right nodes
    heads: Ints  # their heads, as the decoder numbers them
    gold: Gold


def examples_of(gold: Gold, analysed: Analysed, inventory: Inventory) -> list[Example]:
    """The sentence as each kind of input would bring it: tagged, as words, and raw."""
    order = np.arange(len(gold.tags))

    def example(words: Words, chosen: Flags, right: Ints, tags: Ints) -> Example:
        chosen[right, tags] = True
        nodes = select_nodes(words, chosen, inventory.general_of)
        path = (np.cumsum(chosen) - 1).reshape(chosen.shape)[right, tags]
        return Example(nodes, path, np.append(len(nodes.tag), path)[gold.heads], gold)

    segmented, table = analysed.segmented, analysed.segmented.table.copy()
    if inventory.morphology:
        add_morphology(table, gold.sentence, gold.words, inventory.features)
    tagged = Words(gold.words, table, np.eye(len(inventory.tags))[gold.tags])
    first = example(tagged, likeliest(tagged), order, gold.tags)
    if inventory.crossing:  # such trees are decoded over one string
        guessed = segmented.posteriors.argmax(axis=1)
        return [first, first, example(segmented, likeliest(segmented), order, guessed)]
    return [
        first,
        example(segmented, likely(segmented, LEAST_NODE), order, gold.tags),
        example(analysed.raw, likely(analysed.raw, LEAST_NODE), analysed.right, gold.tags),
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
    return gradient


def schedule(sentences: Sequence[int], epochs: range, seed: int) -> list[tuple[int, int]]:
    """(sentence, kind of input) for each step. Each sentence takes the three kinds in turn."""
    random = np.random.default_rng(seed)
    return [
        (sentence, (sentence + epoch) % 3)
        for epoch in epochs
        for sentence in random.permutation(sentences).tolist()
    ]
