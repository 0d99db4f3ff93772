"""The table that describes a lattice's words to every model that reads it."""

from collections.abc import Sequence
from functools import lru_cache
from zlib import crc32

import numpy as np

from parser.core.features import split
from parser.core.kernel import Ints, kernel
from parser.core.languages import CLASS_SHIFT, FREQUENCY_SHIFT
from parser.core.lattice import Lattice
from parser.core.lexicon import AS_TAG, AS_WORD, LONGEST_WORD, Lexicon, bucket, find, tag_bit
from parser.core.sentence import Sentence
from parser.core.spelling import Spelling, key
from treebank import Word

FEATURES = 6  # how many morphological features get a column of their own
_SPELT = split("""
    word, known, seen, top, tags, entered, lists, classes, frequency, length, shape, p1, p2, p3,
    s1, s2, s3, s4, first, first_tag, last, last_tag, before, after
""")
_GIVEN = ["lemma", "other", "feats", *(f"f{i}" for i in range(FEATURES))]
COLUMNS = [*_SPELT, *_GIVEN, "tag", "general"]
WIDTH, F0 = len(COLUMNS), COLUMNS.index("f0")


def describe(sentence: Sentence, lexicon: Lexicon, words: Lattice) -> Ints:
    """A row for each word, and a last one for the sentence's edge. Only spelling is filled in."""
    return _describe(sentence.spelling, lexicon, words)


def add_morphology(table: Ints, sentence: Sentence, words: Lattice, names: Sequence[str]) -> None:
    """Fill in the lemma, the tag that the scheme does not use, and the features."""
    in_upos, names = sentence.scheme.tag_column == "upos", tuple(names[:FEATURES])
    blank = Word("_")
    rows = [sentence.rows.get(span, blank) for span in zip(*np.array(words).tolist(), strict=True)]
    table[:-1, len(_SPELT) : len(_SPELT) + len(_GIVEN)] = [
        _morphology(row.lemma, row.xpos if in_upos else row.upos, row.feats, names) for row in rows
    ]


@lru_cache(maxsize=1 << 15)
def _morphology(lemma: str, other: str, feats: str, names: tuple[str, ...]) -> list[int]:
    values = dict(pair.partition("=")[::2] for pair in feats.split("|"))
    cells = [lemma, other, feats, *(values.get(name, "_") for name in names)]
    codes = [0 if cell == "_" else crc32(cell.encode(errors="replace")) for cell in cells]
    return codes + [0] * (FEATURES - len(names))


@kernel
def agreement(table: Ints, d: int, h: int) -> int:
    """For each feature: whether both words have it, and alike."""
    code = 0
    for column in range(F0, F0 + FEATURES):
        both = table[d, column] != 0 and table[h, column] != 0
        code = 3 * code + both * (1 + (table[d, column] == table[h, column]))
    return code


@kernel
def _tags(counts: Ints) -> tuple[int, int]:
    """From a word's counts: its commonest tag, counting from 1, and the set of its usual ones."""
    top, usual = 0, 0
    for tag in range(len(counts) - AS_TAG):
        if 8 * counts[AS_TAG + tag] > counts[AS_WORD]:
            usual |= tag_bit(tag)
        if counts[AS_TAG + tag] > (counts[AS_TAG + top - 1] if top else 0):
            top = tag + 1
    return top, usual


@kernel
def _describe(spelling: Spelling, lexicon: Lexicon, words: Lattice) -> Ints:
    _, kinds, offsets, spaced, sums, inverses = spelling
    slots, keys, listed, dictionary, rows, counts = lexicon
    table = np.zeros((len(words.start) + 1, WIDTH), np.int64)
    table[-1] = -1
    parts = np.zeros((2, 2), np.int64)
    for word, (start, end) in enumerate(zip(words.start, words.end)):  # noqa: B905
        begin, stop = offsets[start], offsets[end]
        # The longest known word that begins it, and that ends it, tell most about a compound.
        parts[:] = 0
        for size in range(2, min(stop - begin - 1, LONGEST_WORD)):
            for side, first in enumerate((begin, stop - size)):
                entry = find(slots, keys, key(sums, inverses, first, first + size))
                if counts[rows[entry], AS_WORD]:
                    parts[side, 0], parts[side, 1] = keys[entry], _tags(counts[rows[entry]])[0]
        whole = key(sums, inverses, begin, stop)
        entry = find(slots, keys, whole)
        seen = counts[rows[entry], AS_WORD]
        top, usual = _tags(counts[rows[entry]])
        atoms = (
            whole,
            whole if seen else 0,
            min(bucket(seen), 5),
            top,
            usual,
            dictionary[entry],
            listed[entry] & (1 << CLASS_SHIFT) - 1,
            listed[entry] >> CLASS_SHIFT & 15,
            (listed[entry] >> FREQUENCY_SHIFT) + 1 >> 1,
            min(stop - begin, 12),
            16 * kinds[begin] + (kinds[stop - 1] if kinds[stop - 1] != 4 else 0),
            key(sums, inverses, begin, begin + 1),
            key(sums, inverses, begin, min(begin + 2, stop)),
            key(sums, inverses, begin, min(begin + 3, stop)),
            key(sums, inverses, stop - 1, stop),
            key(sums, inverses, max(stop - 2, begin), stop),
            key(sums, inverses, max(stop - 3, begin), stop),
            key(sums, inverses, max(stop - 4, begin), stop),
            parts[0, 0],
            parts[0, 1],
            parts[1, 0],
            parts[1, 1],
            spaced[start] + 0,
            spaced[end] + 0,
        )
        for column, atom in enumerate(atoms):
            table[word, column] = atom
    return table
