"""The morphosyntactic dictionary, and the lattice of all that it finds in a sentence."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from parser.core.gold import Gold
from parser.core.inventory import Inventory
from parser.core.kernel import Flags, Floats, Ints
from parser.core.lattice import Lattice, best_prefixes
from parser.core.lexicon import LONGEST_WORD, Lexicon, tag_bit
from parser.core.sentence import Sentence, keys_of

ENTERED = 0.5  # the count of a word and tag that only the user's dictionary has
OPEN_TAGS = 5  # that an unknown word may take


class Nodes(NamedTuple):
    """Words with their tags."""

    lattice: Lattice  # over the sentence's pieces
    keys: Ints
    tags: Ints
    emissions: Floats  # log P(word | tag)

    def select(self, nodes: Ints | Flags) -> "Nodes":
        lattice, keys, tags, emissions = self
        return Nodes(lattice.select(nodes), keys[nodes], tags[nodes], emissions[nodes])


def _kinds(sentence: Sentence) -> Ints:
    """Each piece's kind of character: a caseless letter, a capital, a digit and so on."""
    return sentence.spelling.kinds[sentence.spelling.offsets[:-1]]


class Vocabulary(NamedTuple):
    keys: Ints  # sorted
    emissions: Floats  # [word, tag]; minus infinity for a tag that it cannot take
    unknown: Floats  # [kind of its first character, tag], for a word with no known tag
    priors: Floats  # log P(tag)

    def look_up(self, sentence: Sentence, inventory: Inventory) -> Nodes:
        """Every way to cut the sentence into known words, with every tag of each.

        Where known words cannot cover it, as few characters as possible make unknown ones.
        """
        spans = _spans(sentence, inventory.inner_spaces)
        keys, kinds = keys_of(sentence, spans), _kinds(sentence)
        rows = np.searchsorted(self.keys, keys) % len(self.keys)
        known = self.keys[rows] == keys
        kept = _covering(sentence, spans, known)
        words, keys, rows, known = spans.select(kept), keys[kept], rows[kept], known[kept]

        emissions = np.where(known[:, None], self.emissions[rows], -np.inf)
        if (space := inventory.tag_numbers.get(inventory.space_tag)) is not None:
            emissions[:, space] = -np.inf  # only what is given as a space is one
        untagged = np.isinf(emissions).all(axis=1)
        emissions[untagged] = self.unknown[kinds[words.start[untagged]] % len(self.unknown)]
        for piece, given in sentence.given.items():
            if (tag := inventory.tag_numbers.get(given.tag)) is not None:
                emissions[words.start == piece] = np.where(
                    np.arange(len(inventory.tags)) == tag, 0.0, -np.inf
                )
        word, tags = np.nonzero(emissions > -np.inf)
        return Nodes(
            words.select(word), keys[word], tags.copy(), emissions[word, tags].astype(float)
        )


def _spans(sentence: Sentence, inner_spaces: bool) -> Lattice:
    """Each piece, and each longer stretch that could be a word."""
    offsets, fixed = sentence.spelling.offsets, sentence.fixed
    walls = fixed[:-1] | fixed[1:]
    if not inner_spaces:
        walls |= np.array(sentence.spaced[1:], np.bool_)
    stretch = np.append(0, np.cumsum(walls))
    fits = (stretch[:, None] == stretch) & (offsets[1:] - offsets[:-1, None] <= LONGEST_WORD)
    start, last = np.nonzero(np.triu(fits) | np.eye(len(fixed), dtype=np.bool_))
    return Lattice(start.copy(), last + 1)


def _covering(sentence: Sentence, spans: Lattice, known: Flags) -> Flags:
    """The spans on the paths with the fewest unknown characters.

    An unknown word is one piece, or a whole run of unknown pieces of one kind.
    """
    (start, end), offsets, length = spans, sentence.spelling.offsets, len(sentence.pieces)
    single = end == start + 1
    scores = np.where(known, 0.0, np.where(single, offsets[start] - offsets[end], -np.inf))
    order = np.argsort(-end, kind="stable")
    before, _ = best_prefixes(spans, scores)
    after, _ = best_prefixes(Lattice(length - end[order], length - start[order]), scores[order])
    kept: Flags = before[start] + scores + after[length - end] == before[-1]

    unknown, kinds = (kept & ~known)[single], _kinds(sentence)
    joined = unknown[:-1] & unknown[1:] & (kinds[:-1] == kinds[1:])
    joined &= ~np.array(sentence.spaced[1:], np.bool_) & ~sentence.fixed[1:] & ~sentence.fixed[:-1]
    cuts = np.concatenate([[True], ~joined, [True]])
    runs = np.cumsum(cuts)
    whole: Flags = unknown[start] & cuts[start] & (runs[end] == runs[start] + 1) & cuts[end]
    return kept | whole


def build_vocabulary(
    sentences: Sequence[Gold], lexicon: Lexicon, inventory: Inventory
) -> Vocabulary:
    """The words of the sentences and of the user's dictionary."""
    seen = np.concatenate([keys_of(gold.sentence, gold.words) for gold in sentences])
    tags = np.concatenate([gold.tags for gold in sentences])
    entered = lexicon.dictionary != 0
    keys = np.union1d(seen, lexicon.keys[entered])
    rows, counts = np.searchsorted(keys, seen), np.zeros((len(keys), len(inventory.tags)))
    np.add.at(counts, (rows, tags), 1)
    totals = counts.sum(axis=0)

    # Unknown words are taken to be like those seen once that begin with the same kind of character.
    once = counts.sum(axis=1)[rows] == 1
    kinds = np.concatenate([_kinds(gold.sentence)[gold.words.start] for gold in sentences])
    rare = np.zeros((16, len(totals)))
    np.add.at(rare, (kinds[once] % len(rare), tags[once]), 1)
    rare += ENTERED * (rare.sum(axis=0) + totals / totals.sum()) / (once.sum() + 1)
    if (space := inventory.tag_numbers.get(inventory.space_tag)) is not None:
        rare[:, space] = 0
    np.put_along_axis(rare, np.argsort(-rare, kind="stable")[:, OPEN_TAGS:], 0, axis=1)
    rare /= once.sum() + 1  # shared among as many words as were seen once

    bits = np.array([tag_bit(tag) for tag in range(len(totals))])
    listed = np.searchsorted(keys, lexicon.keys[entered])
    allowed = lexicon.dictionary[entered, None] & bits != 0
    counts[listed] = np.maximum(counts[listed], ENTERED * allowed)
    with np.errstate(divide="ignore"):
        logs = [np.log(p) for p in (counts / totals, rare / totals, totals / totals.sum())]
    return Vocabulary(keys, *(table.astype(np.float32) for table in logs))
