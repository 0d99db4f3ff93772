"""Trees as columns of numbers, so that a test is made once for each distinct value."""

from collections.abc import Iterable
from copy import copy
from functools import cache, cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from treebank.query.request import Deadline, Test
from treebank.scheme import UD, Scheme
from treebank.spelling import fold
from treebank.tree import Tree, Word

Rows = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

EDGE = "->"  # marks a feature of the edge that enters a node
EDGE_FEATURES = ("label", "1", "2", "length", "delta")
SHAPES = ("is_tree", "is_forest", "is_cyclic", "is_projective")
_CELLS = ("form", "lemma", "upos", "xpos", "feats", "relation", "misc")
_ANCHOR = Word("__0__")
_FEW = 8  # comparing with this many codes is still faster than looking each row up


class Corpus:
    """Immutable. Each sentence has a row for the node at position 0, and then one for each word.

    `head` is a row, or -1 for none. `starts` has each sentence's first row, and then the end.
    """

    def __init__(self, trees: Iterable[Tree] = (), scheme: Scheme = UD) -> None:
        self._scheme = scheme
        self._sentences: list[Tree] = []  # their comments alone
        self._codes: dict[str, dict[str, int]] = {cell: {} for cell in _CELLS}
        self._columns: dict[str, Rows] = dict.fromkeys(_CELLS, np.empty(0, np.uint8))
        self._fold = cache(fold)  # of values alone, so it grows no larger than the corpus
        self.head: Rows = np.empty(0, np.int32)
        self.starts: Rows = np.zeros(1, np.int32)
        self.sentence: Rows = np.empty(0, np.int32)
        self._append(trees)

    def __len__(self) -> int:
        return len(self._sentences)

    def extended(self, trees: Iterable[Tree]) -> Self:
        """A corpus with these trees after its own."""
        other = copy(self)
        for cached in ("_shapes", "_tops", "_edge_labels"):
            vars(other).pop(cached, None)
        other._sentences = list(self._sentences)
        other._codes = {cell: dict(codes) for cell, codes in self._codes.items()}
        other._append(trees)
        return other

    def _append(self, trees: Iterable[Tree]) -> None:
        cells: dict[str, list[int]] = {cell: [] for cell in _CELLS}
        heads: list[int] = []
        sizes, known = [], len(self)
        for tree in trees:
            start, words = len(self.head) + len(heads), (_ANCHOR, *tree.words)
            sizes.append(len(words))
            heads += [-1 if word.head is None else start + word.head for word in words]
            for cell, values in zip(Word._fields, zip(*words, strict=True), strict=True):
                if (codes := self._codes.get(cell)) is not None:
                    cells[cell] += [codes.setdefault(value, len(codes)) for value in values]
            text = tree.comment("text") or self._scheme.text(tree)
            self._sentences.append(Tree((), tree.comments).with_comment("text", text))

        def joined(old: Rows, new: Any) -> Rows:
            return np.concatenate([old, np.array(new, np.int32)])

        # The narrower a column, the faster it is scanned.
        self._columns = {
            cell: np.concatenate(
                [self._columns[cell], np.array(cells[cell], np.min_scalar_type(len(codes)))]
            )
            for cell, codes in self._codes.items()
        }
        self.starts = joined(self.starts, len(self.head) + np.cumsum(sizes))
        self.head = joined(self.head, heads)
        self.sentence = joined(self.sentence, np.repeat(np.arange(known, len(self)), sizes))

    def feature(self, name: str) -> tuple[list[str | None], Rows]:
        """The distinct values, with None where it is absent, and each row's place among them."""
        if name in ("form", "lemma", "upos", "xpos"):
            values = [None if v == "_" and name != "form" else v for v in self._codes[name]]
            return values, self._columns[name]
        if name.startswith(EDGE):
            return self._edge_feature(name.removeprefix(EDGE))
        # As in Grew, MISC holds features too, and Number[psor] is spelt Number__psor.
        key = f"{name.replace('__', '[')}]=" if "__" in name else f"{name}="
        first, second = (
            [next((i[len(key) :] for i in v.split("|") if i.startswith(key)), None) for v in codes]
            for codes in (self._codes["feats"], self._codes["misc"])
        )
        if not any(second):
            return first, self._columns["feats"]
        in_feats = np.array([value is not None for value in first])[self._columns["feats"]]
        in_misc = self._columns["misc"] + np.int32(len(first))
        return first + second, np.where(in_feats, self._columns["feats"], in_misc)

    def _edge_feature(self, name: str) -> tuple[list[str | None], Rows]:
        values: list[str | None]
        if name in ("length", "delta"):
            longest = int(np.diff(self.starts).max(initial=0))
            deltas = range(-longest, longest + 1)
            values = [str(delta if name == "delta" else abs(delta)) for delta in deltas]
            codes = np.arange(len(self.head)) - self.head + longest
            return [*values, None], np.where(self.head < 0, len(values), codes)
        splits = ((label, *label.partition(":")[::2]) for label in self._codes["relation"])
        values = [parts[EDGE_FEATURES.index(name)] or None for parts in splits]
        return [*values, None], self._edge_labels

    @cached_property
    def _edge_labels(self) -> Rows:
        """The relations' codes, with one more for the rows that have no head."""
        codes = self._columns["relation"].copy()
        codes[self.head < 0] = len(self._codes["relation"])
        return codes

    def passing(self, test: Test, deadline: Deadline) -> Mask:
        """Which rows pass."""
        values, codes = self.feature(test.feature)
        passes = np.array(test.passing(values, self._fold, deadline), np.bool_)
        usual = 2 * np.count_nonzero(passes) > len(passes)
        if len(exceptions := np.flatnonzero(passes != usual)) > _FEW:
            return passes.take(codes)
        unusual = np.zeros(len(codes), np.bool_)
        for code in exceptions.tolist():
            unusual |= codes == code
        return ~unusual if usual else unusual

    def comparable(self, name: str, numbers: dict[str | None, int]) -> Rows:
        """Each row's value as its entry in `numbers`, which grows. 0 means absent."""
        values, codes = self.feature(name)
        numbers.setdefault(None, 0)
        folded = (None if value is None else self._fold(value) for value in values)
        return np.array([numbers.setdefault(v, len(numbers)) for v in folded], np.int32).take(codes)

    def comment(self, sentence: int, key: str) -> str | None:
        return self._sentences[sentence].comment(key)

    def sentences_passing(self, test: Test, deadline: Deadline) -> Mask:
        if test.feature in SHAPES:
            shaped: Mask = self._shapes[test.feature] != test.negated
            return shaped
        comments = [tree.comment(test.feature) for tree in self._sentences]
        return np.array(test.passing(comments, self._fold, deadline), np.bool_)

    @cached_property
    def _tops(self) -> tuple[Rows, Mask]:
        top: Rows = np.where(self.head < 0, np.arange(len(self.head)), self.head)
        for _ in range(int(np.diff(self.starts).max(initial=0)).bit_length()):
            top = top.take(top)
        return top, self.head[top] >= 0

    def cyclic_rows(self) -> Mask:
        """The rows whose heads lead into a cycle."""
        return self._tops[1]

    @cached_property
    def _shapes(self) -> dict[str, Mask]:
        rows, (top, in_cycle) = np.arange(len(self.head)), self._tops
        # A tree is projective if each word's subtree is an unbroken stretch.
        low, high, size = rows.copy(), rows.copy(), np.ones(len(rows), np.int64)
        below: Rows = rows[~in_cycle]
        above = below
        while len(below := below[self.head[above] >= 0]):
            above = self.head[above[self.head[above] >= 0]]
            np.minimum.at(low, above, below)
            np.maximum.at(high, above, below)
            np.add.at(size, above, 1)

        def having(marked: Mask) -> Mask:
            found: Mask = np.bincount(self.sentence[marked], minlength=len(self)) > 0
            return found

        cyclic = having(in_cycle)
        return {
            "is_cyclic": cyclic,
            "is_forest": ~cyclic,
            "is_tree": ~having(top != self.starts[self.sentence]),
            "is_projective": ~cyclic & ~having(high - low + 1 != size),
        }
