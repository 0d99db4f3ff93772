"""The features of the tag model, which also weighs the segmenter's likely words again."""

import numpy as np

from parser.core.features import Templates, split
from parser.core.inventory import Inventory
from parser.core.kernel import Floats, Ints, kernel
from parser.core.lattice import Lattice, surroundings
from parser.core.lexicon import tag_bit
from parser.core.sentence import Sentence
from parser.core.word_table import COLUMNS
from parser.scorers.default.crf import Instance
from parser.scorers.default.subword_features import with_subword_features

SEGMENTER_WEIGHT = 0.5
KNOWN_TAG = 1.5  # a head start for a word's own tags, which ten trees are too few to teach
USUAL, ENTERED = COLUMNS.index("tags"), COLUMNS.index("entered")

_TEMPLATES = Templates(
    split("""
        w.known, w.top w.seen, w.tags, w.tags w.top w.seen, w.entered, w.lists w.seen,
        w.classes, w.classes w.tags, w.frequency w.seen, w.frequency w.lists, w.length w.seen,
        w.shape, w.p1, w.p2, w.p3, w.s1, w.s2, w.s3, w.s4, w.first, w.last,
        w.first_tag w.last_tag w.seen, w.before w.after w.top, w.known w.before, w.known w.after,
        b.known, a.known, bb.known, aa.known, b.tags, a.tags, b.shape w.shape a.shape,
        b.known w.known, w.known a.known, b.top w.known, w.known a.top, b.known w.tags,
        w.tags a.known, b.top w.tags, w.tags a.top, b.top w.top a.top, bb.top b.top w.top,
        w.top a.top aa.top, b.top w.known a.top, w.classes b.top w.seen, w.classes a.top w.seen,
        b.classes a.classes, b.seen w.seen a.seen, b.s2 w.s2, w.s2 a.s2
    """),
    roles=["bb", "b", "w", "a", "aa"],  # a word, with the likeliest two before and after it
    columns=COLUMNS,
)


def fixed_tags(sentence: Sentence, inventory: Inventory) -> Ints:
    """For each piece; -1 where the tag is open, or is one that the model never saw."""
    fixed, numbers = [-1] * len(sentence.pieces), inventory.tag_numbers
    for piece, given in sentence.given.items():
        fixed[piece] = numbers.get(given.tag, -1)
    return np.array(fixed)


def tagging(
    sentence: Sentence,
    words: Lattice,
    posteriors: Floats,
    table: Ints,
    fixed: Ints,
    inventory: Inventory,
) -> Instance:
    """`fixed` has the tag of each piece that has one, and -1 for the others."""
    space = inventory.tag_numbers.get(inventory.space_tag, -1)
    prior = _prior(posteriors, table, fixed[words.start], len(inventory.tags), space)
    features = _TEMPLATES(table, surroundings(words, posteriors)[:-1], table)
    return with_subword_features(Instance(words, features, prior), sentence)


@kernel
def _prior(posteriors: Floats, table: Ints, fixed: Ints, tags: int, space: int) -> Floats:
    prior = np.full((len(fixed), tags), -np.inf)
    for word in range(len(fixed)):
        value = SEGMENTER_WEIGHT * np.log(max(posteriors[word], 1e-3))
        for tag in range(tags):
            if tag == fixed[word] or (fixed[word] < 0 and tag != space):
                known = (table[word, USUAL] | table[word, ENTERED]) & tag_bit(tag)
                prior[word, tag] = value + KNOWN_TAG * (known != 0)
    return prior
