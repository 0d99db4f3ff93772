"""A sentence to parse, with all that is already decided about it, and the way back to a tree."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from typing import Literal, NamedTuple, Self

import numpy as np

from parser.core.clusters import clusters
from parser.core.kernel import Flags, Floats, Ints
from parser.core.lattice import Lattice
from parser.core.spelling import Spelling, spell
from parser.core.vectors import Vectors
from treebank import Scheme, Tree, Word

Pin = Literal["word", "tag", "head", "relation"]
Span = tuple[int, int]
_LINE_END = r"\r\n|[\r\n]"


class Given(NamedTuple):
    """What is fixed about a piece that is a word."""

    tag: str | None = None
    head: int | None = None  # the position after the head's piece; 0 for the root
    relation: str | None = None


class Reading(NamedTuple):
    """A parse, word by word. Heads are ids, as in a tree."""

    spans: list[Span]
    tags: list[str]
    heads: list[int]
    relations: list[str]
    confidence: Floats  # [word, (boundary, tag, head, relation)]
    score: float


@dataclass
class Sentence:
    """A row of pieces: clusters where the words are open, and whole words where they are fixed."""

    scheme: Scheme
    source: Tree
    pieces: list[str] = field(default_factory=list)
    spaced: list[bool] = field(default_factory=list)  # white space precedes the piece
    given: dict[int, Given] = field(default_factory=dict)
    rows: dict[Span, Word] = field(default_factory=dict)  # the source's words
    vectors: Vectors | None = None  # set by a model that has an encoder
    _gap: bool = False

    @classmethod
    def from_text(cls, text: str | Tree, scheme: Scheme) -> Self:
        """Of a tree, only its text and its comments are taken."""
        if isinstance(text, str):
            text = Tree((), (f"# text = {' '.join(re.split(_LINE_END, text))}",))
        written = scheme.raw_text(text)
        sentence = cls(scheme, _headed(text, written.strip()))
        if written.strip():
            sentence._add_text(written)
        return sentence

    @classmethod
    def from_tree(cls, tree: Tree, scheme: Scheme, pins: Mapping[int, Collection[Pin]]) -> Self:
        """Any pin on a word, or on a dependent's head, fixes its boundaries too."""
        sentence = cls(scheme, tree)
        heads = {i: tree.words[i - 1].head for i, pinned in pins.items() if "head" in pinned}
        governors, spaces = set(heads.values()), _spaces_after(tree, scheme)
        ends = [0]
        for i, word in enumerate(tree.words, 1):
            pinned, space = pins.get(i, ()), scheme.is_space(word)
            if pinned or space or i in governors or word.form.isspace():
                tag = scheme.tag(word) if "tag" in pinned else "_"
                relation = word.relation if "relation" in pinned and word.relation != "_" else None
                tag_given = scheme.space_tag if space else None if tag == "_" else tag
                sentence.given[len(sentence.pieces)] = Given(tag_given, None, relation)
                sentence._add(word.form)
                if relation == scheme.root_relation and heads.get(i) is None:
                    heads[i] = 0
            else:
                sentence._add_text(word.form)
            ends.append(len(sentence.pieces))
            sentence.rows[ends[-2], ends[-1]] = word
            sentence._gap = spaces[i - 1]
        for i, head in heads.items():
            if head is not None:
                sentence.given[ends[i] - 1] = sentence.given[ends[i] - 1]._replace(head=ends[head])
        return sentence

    def _add(self, piece: str) -> None:
        self.pieces.append(piece)
        self.spaced.append(self._gap)
        self._gap = False

    def _add_space(self) -> None:
        self.given[len(self.pieces)] = Given(self.scheme.space_tag)
        self._add("_")

    def _add_text(self, text: str) -> None:
        for cluster in clusters(text):
            if not cluster.isspace():
                self._add(cluster)
            elif self.scheme.space_tag is None:
                self._gap = bool(self.pieces)
            else:
                for _ in cluster:
                    self._add_space()

    @cached_property
    def spelling(self) -> Spelling:
        return spell(self.pieces, self.spaced)

    @cached_property
    def fixed(self) -> Flags:
        """Which pieces are words."""
        fixed = np.zeros(len(self.pieces), np.bool_)
        fixed[list(self.given)] = True
        return fixed

    def parts(self, most: int) -> Iterator[tuple[int, Self]]:
        """Stretches of at most `most` pieces, with their first positions, cut at a space if one
        is near. A head fixed outside a stretch is open within it."""
        start, length = 0, len(self.pieces)
        while start < length:
            end = length
            if end - start > most:
                near = range(start + most, start + most // 2, -1)
                end = next((p for p in near if self.spaced[p] or p in self.given), start + most)
            part = replace(self, pieces=self.pieces[start:end], spaced=self.spaced[start:end])
            part.rows = {(a - start, b - start): row for (a, b), row in self.rows.items()}
            part.given, pieces = {}, np.arange(start, end)
            part.vectors = self.vectors and self.vectors.over(Lattice(pieces, pieces + 1))
            for piece in self.given.keys() & range(start, end):
                tag, head, relation = self.given[piece]
                if head:
                    head = head - start if start < head <= end else None
                part.given[piece - start] = Given(tag, head, relation)
            yield start, part
            start = end

    def word(self, span: Span, tag: str, head: int | None = None, relation: str = "_") -> Word:
        """The source's word for this span where it has one, and otherwise a new one."""
        start, end = span
        word = self.rows.get(span)
        if word is None:
            form = self._text[self._offsets[start] + self.spaced[start] : self._offsets[end]]
            joined = self.scheme.space_tag is None and end < len(self.pieces)
            word = Word(form, misc="SpaceAfter=No" if joined and not self.spaced[end] else "_")
        if self.scheme.tag(word) != tag:
            word = self.scheme.with_tag(word, tag)
        return Word._make((*word[:5], head, relation, *word[7:]))

    @cached_property
    def _text(self) -> str:
        return "".join(
            " " * gap + piece for gap, piece in zip(self.spaced, self.pieces, strict=True)
        )

    @cached_property
    def _offsets(self) -> list[int]:
        sizes = (gap + len(piece) for gap, piece in zip(self.spaced, self.pieces, strict=True))
        return [0, *accumulate(sizes)]


def keys_of(sentence: Sentence, words: Lattice) -> Ints:
    spelling = sentence.spelling
    begin, stop = spelling.offsets[words.start], spelling.offsets[words.end]
    keys: Ints = (spelling.sums[stop] - spelling.sums[begin]) * spelling.inverses[begin]
    return keys


def _headed(tree: Tree, text: str) -> Tree:
    """The tree's comments alone, with `# text` set and free of spaces at its ends."""
    return Tree((), tree.comments).with_comment("text", "").with_comment("text", text)


def _spaces_after(tree: Tree, scheme: Scheme) -> list[bool]:
    if scheme.space_tag is not None:
        return [False] * len(tree.words)
    spaces = [word.space_after for word in tree.words]
    for first, last, row in tree.multiword_tokens:
        spaces[first - 1 : last] = [False] * (last - first) + [row.space_after]
    return spaces
