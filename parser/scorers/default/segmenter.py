"""The candidate words of a sentence, known or not, and the features that choose among them."""

import numpy as np

from parser.core.features import Templates, split
from parser.core.kernel import Flags, Floats, Ints, kernel
from parser.core.languages import CLASS_SHIFT, FREQUENCY_SHIFT
from parser.core.lattice import Lattice
from parser.core.lexicon import AS_STRING, AS_WORD, LONGEST_WORD, Lexicon, bucket, find
from parser.core.sentence import Sentence, keys_of
from parser.core.spelling import Spelling, key
from parser.scorers.default.crf import Instance
from parser.scorers.default.subword_features import with_subword_features

LONGEST_UNKNOWN = 9  # pieces
# By lists alone, a word costs about minus its log probability. PER_DOUBLING is of its frequency.
OWN_COST, LISTED_COST, PER_DOUBLING, UNKNOWN_COST, JOINING_COST = 4.6, 13.0, 0.6, 14.0, 3.0
_WORD_LISTS = 15  # the bits of the lists of words and names, without that of syllables

_WORD = "word seen share lists frequency classes entered length pieces first last inside edges"
_WORD_TEMPLATES = Templates(
    split("""
        word, seen share, seen share pieces, seen lists, lists pieces, seen frequency pieces,
        frequency lists, classes seen, entered seen, entered pieces, length seen, inside seen,
        first seen, last seen, edges seen pieces, edges lists, first pieces, last pieces
    """),
    own=_WORD.split(),
)
_PIECE = "piece c1 c2 z2 z1 kind space ends begins crosses trained cohesion"
_BOUNDARY_TEMPLATES = Templates(
    split("""
        b.piece, a.piece, b.piece a.piece, bb.piece b.piece, a.piece aa.piece, b.z1 a.c1,
        b.z1, a.c1, b.z2, a.c2, b.z2 a.c1, b.z1 a.c2, b.z2 a.c2, b.kind a.kind a.space,
        bb.kind b.kind a.kind aa.kind a.space, b.piece a.kind a.space, b.kind a.piece a.space,
        bb.piece b.piece a.piece, b.piece a.piece aa.piece, a.ends a.begins a.crosses,
        a.trained, a.cohesion, a.cohesion a.crosses, a.ends a.piece, a.begins b.piece
    """),
    roles=["bb", "b", "a", "aa"],  # the two pieces before a boundary, and the two after
    columns=_PIECE.split(),
)
_AROUND = np.arange(-2, 2)


def candidate_words(
    sentence: Sentence, lexicon: Lexicon, inner_spaces: bool, gold: Lattice | None = None
) -> Instance:
    """Every short span and every known word. `gold` words are among them, whatever they are."""
    length = len(sentence.pieces)
    required = np.zeros(length, np.int64)
    if gold:
        required[gold.start] = gold.end
    lattice, words, pieces = _candidates(
        sentence.spelling, sentence.fixed, required, lexicon, inner_spaces
    )
    around = (np.arange(length + 1)[:, None] + _AROUND).clip(-1, length)
    boundaries = _BOUNDARY_TEMPLATES(pieces, around, around)
    features = np.hstack([_WORD_TEMPLATES(words, words, words), boundaries[lattice.end]])
    return with_subword_features(Instance(lattice, features, np.zeros((len(words), 1))), sentence)


def favour_listed_words(
    candidates: Instance, sentence: Sentence, lexicon: Lexicon, weight: float
) -> None:
    """Add to the prior what lists alone say: few words, common ones first and unknown ones last."""
    if weight:
        words = candidates.lattice
        costs = _list_costs(lexicon, keys_of(sentence, words), words.end - words.start)
        candidates.prior[:, 0] -= weight * costs


@kernel
def _list_costs(lexicon: Lexicon, words: Ints, pieces: Ints) -> Floats:
    slots, keys, listed, dictionary, rows, counts = lexicon
    costs = np.empty(len(words))
    for word in range(len(words)):
        entry = find(slots, keys, words[word])
        if dictionary[entry] or counts[rows[entry], AS_WORD]:
            costs[word] = OWN_COST
        elif listed[entry] & _WORD_LISTS:
            costs[word] = LISTED_COST - PER_DOUBLING * (listed[entry] >> FREQUENCY_SHIFT)
        else:
            costs[word] = UNKNOWN_COST * pieces[word] + JOINING_COST * (pieces[word] - 1)
    return costs


@kernel
def _candidates(
    spelling: Spelling, fixed: Flags, required: Ints, lexicon: Lexicon, inner_spaces: bool
) -> tuple[Lattice, Ints, Ints]:
    characters, kinds, offsets, spaced, sums, inverses = spelling
    slots, keys, listed, dictionary, rows, counts = lexicon
    n = len(fixed)
    spans = np.empty((2, n * (LONGEST_WORD + 1)), np.int64)
    words, pieces = np.empty((spans.shape[1], 13), np.int64), np.zeros((n + 1, 12), np.int64)
    size = 0
    for start in range(n):
        begin, stop = offsets[start], offsets[start + 1]
        first = pieces[start, 0] = key(sums, inverses, begin, stop)
        pieces[start, 1], pieces[start, 4] = characters[begin], characters[stop - 1]
        pieces[start, 2] = key(sums, inverses, begin, min(begin + 2, offsets[n]))
        pieces[start, 3] = key(sums, inverses, max(stop - 2, 0), stop)
        pieces[start, 5], pieces[start, 6] = 1 + kinds[begin], spaced[start]
        inside, barred = 0, False
        for end in range(start + 1, n + 1):
            stop, width = offsets[end], end - start
            inside |= 1 << kinds[offsets[end - 1]]
            if width > 1:
                inside |= spaced[end - 1] << 12
                barred |= fixed[start] or fixed[end - 1] or stop - begin > LONGEST_WORD
                barred |= spaced[end - 1] and not inner_spaces
            if barred and end > required[start]:
                break
            word = key(sums, inverses, begin, stop)
            entry = find(slots, keys, word)
            as_word, as_string = counts[rows[entry], AS_WORD], counts[rows[entry], AS_STRING]
            known = as_word > 0 or listed[entry] != 0 or dictionary[entry] != 0
            if end != required[start] and (barred or (width > LONGEST_UNKNOWN and not known)):
                continue
            share = 1 + 5 * as_word // max(as_word, as_string) if as_word else 0
            spans[0, size], spans[1, size] = start, end
            atoms = (
                word if as_word else 0,
                min(bucket(as_word), 4),
                share,
                listed[entry] & (1 << CLASS_SHIFT) - 1,
                (listed[entry] >> FREQUENCY_SHIFT) + 1 >> 1,
                listed[entry] >> CLASS_SHIFT & 15,
                dictionary[entry] & 1,
                min(stop - begin, 16),
                min(width, 8),
                first,
                key(sums, inverses, offsets[end - 1], stop),
                inside,
                2 * spaced[start] + spaced[end] + 4 * (start == 0) + 8 * (end == n),
            )
            for column, atom in enumerate(atoms):
                words[size, column] = atom
            size += 1
            if as_word or listed[entry] & 7 or dictionary[entry]:
                pieces[end, 7] = max(pieces[end, 7], min(width, 4))
                pieces[start, 8] = min(width, 4)
                for within in range(start + 1, end):
                    pieces[within, 9] = max(pieces[within, 9], min(width, 5))
                    pieces[within, 11] = max(pieces[within, 11], share)
            if share > 2:
                pieces[end, 10] |= 1 + (width > 1)
                pieces[start, 10] |= 4 + 4 * (width > 1)
    return Lattice(spans[0, :size].copy(), spans[1, :size].copy()), words[:size], pieces
