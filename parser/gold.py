"""A training tree, laid over the pieces of its own text."""

from typing import NamedTuple

import numpy as np

from parser.inventory import Inventory
from parser.kernel import Ints
from parser.lattice import Lattice
from parser.sentence import Sentence
from treebank import Scheme, Tree


class Gold(NamedTuple):
    sentence: Sentence
    words: Lattice
    tags: Ints
    heads: Ints  # ids
    relations: Ints


def lay_out(tree: Tree, scheme: Scheme, inventory: Inventory) -> Gold:
    """A sentence that is only tagged has zeros for its heads and relations."""
    sentence = Sentence.from_tree(tree, scheme, {})
    start, end = np.array(list(sentence.rows)).T.copy()
    return Gold(
        sentence,
        Lattice(start, end),
        np.array([inventory.tag_numbers[scheme.tag(word)] for word in tree.words]),
        np.array([word.head or 0 for word in tree.words]),
        np.array([inventory.relation_numbers.get(word.relation, 0) for word in tree.words]),
    )
