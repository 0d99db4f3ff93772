"""A training tree, laid over the pieces of its own text."""

from typing import NamedTuple

import numpy as np

from parser.core.inventory import Inventory
from parser.core.kernel import Ints
from parser.core.lattice import Lattice
from parser.core.sentence import Sentence
from treebank import Scheme, Tree, is_complete

LONGEST_TREE = 250  # words; no model learns from a longer one


class Gold(NamedTuple):
    sentence: Sentence
    words: Lattice
    tags: Ints
    heads: Ints  # ids
    relations: Ints


def can_teach(tree: Tree) -> bool:
    return is_complete(tree) and len(tree.words) <= LONGEST_TREE


def lay_out(tree: Tree, scheme: Scheme, inventory: Inventory) -> Gold:
    """A label that the inventory lacks is -1. A missing head is 0."""
    sentence = Sentence.from_tree(tree, scheme, {})
    start, end = np.array(list(sentence.rows)).T.copy()
    return Gold(
        sentence,
        Lattice(start, end),
        np.array([inventory.tag_numbers.get(scheme.tag(word), -1) for word in tree.words]),
        np.array([word.head or 0 for word in tree.words]),
        np.array([inventory.relation_numbers.get(word.relation, -1) for word in tree.words]),
    )
