"""What is known of each word: from word lists, the user's dictionary, and training sentences."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from parser.core.fields import Fields
from parser.core.kernel import Ints, kernel
from parser.core.languages import WordList
from parser.core.lattice import Lattice
from parser.core.spelling import Spelling, key, scatter, word_keys
from treebank import Dictionary

AS_WORD, AS_STRING, AS_TAG = range(3)
LONGEST_WORD = 40  # characters


class Lexicon(NamedTuple):
    """Entry 0 stands for every unknown word."""

    slots: Ints  # an open-addressed hash table of entries
    keys: Ints
    listed: Ints  # as in WordList
    dictionary: Ints  # bit 0 if the user's dictionary has it, and then a bit per tag
    rows: Ints  # its row in `counts`; row 0 stays empty
    counts: Ints  # times seen AS_WORD, AS_STRING between any two positions, and AS_TAG + tag

    def to_fields(self) -> dict[str, Any]:
        return {
            "keys": self.keys,
            "listed": self.listed,
            "dictionary": self.dictionary,
            "rows": self.rows,
            "counts": self.counts,
        }

    @classmethod
    def from_fields(cls, fields: Fields, tags: int) -> "Lexicon":
        keys = fields.array("keys", np.int64, None)
        listed, dictionary, rows = (
            fields.array(name, np.int64, len(keys)) for name in ("listed", "dictionary", "rows")
        )
        counts = fields.array("counts", np.int64, None, AS_TAG + tags)
        fields.require(len(keys) and np.diff(np.sort(keys)).all(), "keys")
        fields.require(rows.min() >= 0 and rows.max() < len(counts), "rows")
        fields.require(counts.min() >= 0, "counts")
        return cls(hash_table(keys), keys, listed, dictionary, rows, counts)


def build_lexicon(words: WordList, seen: Ints, tags: Sequence[str]) -> Lexicon:
    """A lexicon with room to count the words whose keys are `seen`."""
    seen = np.unique(seen)
    keys = np.append(0, np.union1d(words.keys, seen))
    listed, dictionary, rows = np.zeros((3, len(keys)), np.int64)
    listed[1 + np.searchsorted(keys[1:], words.keys)] = words.entries
    rows[1 + np.searchsorted(keys[1:], seen)] = np.arange(1, len(seen) + 1)
    counts = np.zeros((len(seen) + 1, AS_TAG + len(tags)), np.int64)
    return Lexicon(hash_table(keys), keys, listed, dictionary, rows, counts)


def with_dictionary(lexicon: Lexicon, dictionary: Dictionary, tags: Sequence[str]) -> Lexicon:
    keys = word_keys(list(dictionary))
    new = np.setdiff1d(keys, lexicon.keys)
    all_keys = np.append(lexicon.keys, new)
    listed, marks, rows = (np.append(column, np.zeros_like(new)) for column in lexicon[2:5])
    slots = hash_table(all_keys)
    bits = {tag: tag_bit(number) for number, tag in enumerate(tags)}
    for word_key, word_tags in zip(keys.tolist(), dictionary.values(), strict=True):
        marks[find(slots, all_keys, word_key)] |= 1 | sum({bits.get(t, 0) for t in word_tags})
    return Lexicon(slots, all_keys, listed, marks, rows, lexicon.counts)


@kernel
def bucket(count: int) -> int:
    """0, 1, 2, 3 to 4, 5 to 8, and so on."""
    size = min(count, 1)
    while count > 1 << size >> 1 and size < 7:
        size += 1
    return size


@kernel
def tag_bit(tag: int) -> int:
    return 2 << tag % 62


@kernel
def hash_table(keys: Ints) -> Ints:
    size = 4
    while size < 2 * len(keys):
        size *= 2
    slots = np.zeros(size, np.int32)
    for entry in range(1, len(keys)):
        slot = scatter(keys[entry]) & (size - 1)
        while slots[slot]:
            slot = (slot + 1) & (size - 1)
        slots[slot] = entry
    return slots


@kernel
def find(slots: Ints, keys: Ints, word_key: int) -> int:
    slot = scatter(word_key) & (len(slots) - 1)
    while slots[slot] and keys[slots[slot]] != word_key:
        slot = (slot + 1) & (len(slots) - 1)
    return int(slots[slot])


@kernel
def count(lexicon: Lexicon, spelling: Spelling, words: Lattice, tags: Ints, step: int) -> None:
    """Add a sentence to the counts, or with a step of -1 take it out."""
    slots, keys, _, _, rows, counts = lexicon
    _, _, offsets, _, sums, inverses = spelling
    for word in range(len(tags)):
        begin, stop = offsets[words.start[word]], offsets[words.end[word]]
        row = rows[find(slots, keys, key(sums, inverses, begin, stop))]
        counts[row, AS_WORD] += step
        counts[row, AS_TAG + tags[word]] += step
    for start, begin in enumerate(offsets):
        for stop in offsets[start + 1 :]:
            if stop - begin > LONGEST_WORD:
                break
            counts[rows[find(slots, keys, key(sums, inverses, begin, stop))], AS_STRING] += step
    counts[0] = 0
