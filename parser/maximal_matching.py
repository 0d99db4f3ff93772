"""Words from a dictionary alone, for a project that has no model yet."""

from functools import cache

import numpy as np

from parser.languages import word_list
from parser.lattice import Lattice, best_path
from parser.lexicon import LONGEST_WORD
from parser.sentence import Sentence
from parser.spelling import word_keys
from treebank import Dictionary, Scheme, Tree, TreebankError

# A path's cost: few words, the user's own before the language's, and unknown clusters last.
_ENTERED, _LISTED, _UNKNOWN = 0.9, 1.0, 3.0


@cache
def _listed(language: str) -> frozenset[int]:
    keys, entries = word_list(language)
    return frozenset(keys[entries & 1 == 1].tolist())


class Segmenter:
    """Call it with a sentence to get its words, tagged where the dictionary allows one tag."""

    def __init__(self, language: str, scheme: Scheme, dictionary: Dictionary | None = None) -> None:
        dictionary = dictionary or {}
        self._scheme, self._listed = scheme, _listed(language)
        self._tags = dict(
            zip(word_keys(list(dictionary)).tolist(), dictionary.values(), strict=True)
        )
        self._inner_spaces = any(" " in word for word in dictionary)

    def __call__(self, text: str | Tree) -> Tree:
        sentence = Sentence.from_text(text, self._scheme)
        if not sentence.pieces:
            raise TreebankError("the sentence is empty")
        _, _, offsets, spaced, sums, inverses = sentence.spelling
        found = []
        for start, begin in enumerate(offsets[:-1].tolist()):
            stops = offsets[start + 1 : start + 1 + LONGEST_WORD]
            for end, key in enumerate(
                ((sums[stops] - sums[begin]) * inverses[begin]).tolist(), start + 1
            ):
                if end > start + 1 and (
                    start in sentence.given
                    or end - 1 in sentence.given
                    or (spaced[end - 1] and not self._inner_spaces)
                ):
                    break
                cost = _ENTERED if key in self._tags else _LISTED if key in self._listed else None
                if cost or end == start + 1:
                    found.append((start, end, -(cost or _UNKNOWN), self._tags.get(key, ())))
        starts, ends, scores, tags = zip(*found, strict=True)
        words = []
        for node in best_path(Lattice(np.array(starts), np.array(ends)), np.array(scores)).tolist():
            given = sentence.given.get(starts[node])
            tag = (given and given.tag) or (tags[node][0] if len(tags[node]) == 1 else "_")
            words.append(sentence.word((starts[node], ends[node]), tag))
        return sentence.source.with_words(words)
