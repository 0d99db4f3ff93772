"""What else a word or a sentence could be, for an annotator to choose from."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple, TypeVar

import numpy as np

from parser.core.kernel import Floats
from parser.core.sentence import Sentence
from parser.search.nodes import likeliest, select_nodes
from parser.search.scorer import Scorer
from treebank import Tree

MOST_HEADS = 5
LEAST_WORD = 1e-4  # far below the parser's own threshold, since the right word is one it missed
LEAST_SHARE = 0.05  # of a word's likeliest tag
Label = TypeVar("Label")


class Choices(NamedTuple):
    """A word's possible labels with their probabilities, likeliest first."""

    heads: list[tuple[int, float]]  # given all the tree's tags
    tags: list[tuple[str, float]]  # given its words alone
    relations: list[tuple[str, float]]  # given its tags and heads


class LatticeNode(NamedTuple):
    """Offsets count the characters of the tree's forms, without their white space."""

    start: int
    end: int
    form: str
    tag: str
    probability: float


def choices(scorer: Scorer, tree: Tree, untagged: Sentence, tagged: Sentence) -> list[Choices]:
    """The sentences are the tree with its words fixed, and with its tags fixed too."""
    inventory, n = scorer.inventory, len(tree.words)
    words = scorer.words(tagged)
    scoring = scorer.arc_scores(select_nodes(words, likeliest(words), inventory.general_of))
    arcs = np.roll(scoring.arcs(tagged, None)[1], 1, axis=1)  # the root first, as id 0
    guesses = zip(tree.words, arcs.argmax(axis=1).tolist(), strict=True)
    heads = np.array([guess if word.head is None else word.head for word, guess in guesses])
    relations = scoring.relation_probabilities(np.arange(n), heads, np.array([n]))
    tags = scorer.words(untagged).posteriors
    return [
        Choices(
            _ranked(range(n + 1), arcs[i])[:MOST_HEADS],
            _ranked(inventory.tags, tags[i]),
            _ranked(inventory.relations, relations[i]),
        )
        for i in range(n)
    ]


def _ranked(labels: Sequence[Label], chances: Floats) -> list[tuple[Label, float]]:
    order = np.argsort(-chances, kind="stable").tolist()
    return [(labels[i], min(1.0, float(chances[i]))) for i in order if chances[i] > 1e-9]


def lattice(scorer: Scorer, sentence: Sentence) -> list[LatticeNode]:
    tags = scorer.inventory.tags
    words = scorer.words(sentence, LEAST_WORD)
    # A word is shown with its likely tags, however unlikely it is itself.
    shown = words.posteriors >= LEAST_SHARE * words.posteriors.max(axis=1, keepdims=True)
    offsets = [0, *accumulate(len("".join(piece.split())) for piece in sentence.pieces)]
    nodes = []
    for word, tag in np.argwhere(shown & (words.posteriors > 0)).tolist():
        start, end = int(words.lattice.start[word]), int(words.lattice.end[word])
        form, chance = sentence.word((start, end), "_").form, float(words.posteriors[word, tag])
        nodes.append(LatticeNode(offsets[start], offsets[end], form, tags[tag], min(1.0, chance)))
    return nodes
