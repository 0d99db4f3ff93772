"""Words from a dictionary alone, for a project that has no model yet."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from parser.core.languages import word_list
from parser.core.lattice import Lattice, best_path
from parser.core.lexicon import LONGEST_WORD
from parser.core.sentence import Sentence, Span
from parser.core.spelling import word_keys
from treebank import Dictionary, Scheme, Tree, TreebankError

# A path's cost: few words, the user's own before the language's, and unknown clusters last.
_ENTERED, _LISTED, _UNKNOWN = 0.9, 1.0, 3.0
_MARGIN = 1.5  # over the best path, within which a dictionary's word is offered too


class Offer(NamedTuple):
    span: Span
    cost: float
    tags: Sequence[str]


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
        words = []
        for span, _, tags in _cheapest(self._known(sentence)):
            given = sentence.given.get(span[0])
            tag = (given and given.tag) or (tags[0] if len(tags) == 1 else "_")
            words.append(sentence.word(span, tag))
        return sentence.source.with_words(words)

    def offers(self, sentence: Sentence) -> list[Offer]:
        """A lattice: the best words, those that the sentence has, and likely entered ones."""
        known = {offer.span: offer for offer in self._known(sentence)}
        for span in sentence.rows:
            known[span] = Offer(span, _ENTERED, known[span].tags if span in known else ())
        found = sorted(known.values())
        offered = {offer.span: offer for offer in _cheapest(found)}
        most = sum(offer.cost for offer in offered.values()) + _MARGIN
        for offer in found:
            if offer.span not in offered and (offer.tags or offer.span in sentence.rows):
                path = _cheapest(found, through=offer)
                if offer.span in sentence.rows or sum(each.cost for each in path) <= most:
                    offered.update((each.span, each) for each in path)
        return sorted(offered.values())

    def _known(self, sentence: Sentence) -> list[Offer]:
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
                    found.append(Offer((start, end), cost or _UNKNOWN, self._tags.get(key, ())))
        return found


def _cheapest(offers: list[Offer], through: Offer | None = None) -> list[Offer]:
    lattice = Lattice(*(np.array(each) for each in zip(*(o.span for o in offers), strict=True)))
    scores = np.array([1e6 if offer is through else -offer.cost for offer in offers])
    return [offers[node] for node in best_path(lattice, scores).tolist()]
