"""Text as arrays, in which any stretch's hash, its key, costs one multiplication."""

import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from parser.core.kernel import Flags, Ints, kernel
from treebank.spelling import fold

# Stored models hold these keys: a change to how they are made needs a new model format.
_BASE = 0x2545F4914F6CDD1D
_INVERSE = (pow(_BASE, -1, 2**64) + 2**63) % 2**64 - 2**63
_CATEGORIES = ("Lo", "Ll", "Lu", "Lm", "M", "N", "P", "S", "")

_folded = lru_cache(maxsize=1 << 16)(lambda piece: fold(piece).replace(" ", "") or "_")


class Spelling(NamedTuple):
    """Characters are folded, in lower case, with 0 for every digit and no spaces."""

    characters: Ints
    kinds: Ints  # each character's Unicode category, coarsely
    offsets: Ints  # the first character of each piece, then the end
    spaced: Flags  # whether white space precedes each piece; then False
    sums: Ints  # sums[i] = sum of characters[j] * BASE ** j, for j < i
    inverses: Ints  # BASE ** -i


@cache
def _tables() -> tuple[Ints, Ints]:
    """The plain form and the kind of each character of the basic plane."""
    kind_of = cache(lambda name: next(i for i, c in enumerate(_CATEGORIES) if name.startswith(c)))
    characters = list(map(chr, range(0x10000)))
    plain = [ord("0" if c.isdecimal() else c.lower()[0]) for c in characters]
    return np.array(plain), np.array([kind_of(unicodedata.category(c)) for c in characters])


def spell(pieces: Sequence[str], spaced: Sequence[bool] | None = None) -> Spelling:
    folded = list(map(_folded, pieces))
    codes = np.frombuffer("".join(folded).encode("utf-32-le", "replace"), np.uint32)
    lengths = np.array(list(map(len, folded)), np.int64)
    flags = np.zeros(len(pieces) + 1, np.bool_) if spaced is None else np.array([*spaced, False])
    return _spell(codes, lengths, flags, *_tables())


@kernel
def _spell(codes: Ints, lengths: Ints, spaced: Flags, plain: Ints, kind: Ints) -> Spelling:
    characters, kinds = np.empty(len(codes), np.int64), np.empty(len(codes), np.int64)
    sums, inverses = np.zeros(len(codes) + 1, np.int64), np.ones(len(codes) + 1, np.int64)
    power = 1
    for i, code in enumerate(codes):
        characters[i] = plain[code] if code < len(plain) else code
        kinds[i] = kind[code] if code < len(plain) else len(_CATEGORIES)
        power *= _BASE
        sums[i + 1], inverses[i + 1] = sums[i] + characters[i] * power, inverses[i] * _INVERSE
    offsets = np.zeros(len(lengths) + 1, np.int64)
    for i, length in enumerate(lengths):
        offsets[i + 1] = offsets[i] + length
    return Spelling(characters, kinds, offsets, spaced, sums, inverses)


def word_keys(words: Sequence[str]) -> Ints:
    """The key of each word, as it is found wherever the word occurs in a sentence."""
    spelling = spell(words)
    begin, stop = spelling.offsets[:-1], spelling.offsets[1:]
    keys: Ints = (spelling.sums[stop] - spelling.sums[begin]) * spelling.inverses[begin]
    return keys


@kernel
def key(sums: Ints, inverses: Ints, begin: int, stop: int) -> int:
    """The key of the characters from `begin` up to `stop`."""
    return int((sums[stop] - sums[begin]) * inverses[begin])


@kernel
def scatter(value: int) -> int:
    """A well-mixed, non-negative hash."""
    value = (value ^ (value >> 31)) * _BASE
    return (value ^ (value >> 29)) >> 8 & 0xFFFFFFFFFFFF
