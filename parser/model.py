"""A trained model, and what it makes of a sentence."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Protocol, Self

import numpy as np

from parser import alternatives, model_file
from parser.default.preset import DefaultParser
from parser.kernel import one_thread
from parser.multiword import Expansions
from parser.pins import join_tree, pinned_heads
from parser.sentence import Given, Pin, Reading, Sentence, Span
from treebank import Dictionary, Scheme, Tree, TreebankError, Word

Input = Literal["raw", "words", "tagged", "partial"]
_KEPT: dict[str, tuple[Pin, ...]] = {
    "words": ("word",),
    "tagged": ("word", "tag"),
    "partial": ("word", "tag", "head", "relation"),
}
# A chart is cubic in time and square in memory, so a longer sentence is parsed in parts.
_MOST_WORDS, _MOST_CLUSTERS = 250, 500


class Confidence(NamedTuple):
    """How likely it is that a word is right as a word, and then that each of its labels is."""

    boundary: float
    tag: float
    head: float
    relation: float  # given its head


@dataclass(frozen=True)
class Candidate:
    tree: Tree
    score: float
    _reading: Reading = field(repr=False, compare=False)
    _given: Mapping[int, Given] = field(repr=False, compare=False)

    @property
    def confidence(self) -> tuple[Confidence, ...]:
        """For each word. What the input fixed is certain."""
        rows = self._reading.confidence.clip(0, 1).tolist()
        for row, (start, _) in zip(rows, self._reading.spans, strict=True):
            if given := self._given.get(start):
                row[:] = (
                    1.0,
                    *(p if g is None else 1.0 for g, p in zip(given, row[1:], strict=True)),
                )
        return tuple(map(Confidence._make, rows))

    @property
    def doubt(self) -> float:
        """The share of its words that are likely to be attached or labelled wrongly."""
        return 1 - sum(each.head * each.relation for each in self.confidence) / len(self.tree.words)


class Preset(Protocol):
    def readings(self, sentence: Sentence, k: int, pipeline: bool) -> list[Reading]: ...


@dataclass(frozen=True)
class Model:
    scheme: Scheme
    language: str
    preset: str
    _parser: Preset = field(repr=False)
    _expansions: Expansions = field(repr=False)

    def parse(
        self, sentence: str | Tree, *, input: Input = "raw", k: int = 1, pipeline: bool = False
    ) -> list[Candidate]:
        """Up to k distinct candidates, best first. `input` says what to keep of a tree."""
        if input == "raw":
            return self._parse_text(sentence, k, pipeline)
        if input not in _KEPT:
            raise ValueError(f'input is "{input}", not one of raw, {", ".join(_KEPT)}')
        if isinstance(sentence, str) or not sentence.words:
            raise TreebankError(f'"{input}" input needs a tree with words; for text, use "raw"')
        if input != "partial":
            sentence = _stripped(sentence, keep_tags=input == "tagged")
        pins = dict.fromkeys(range(1, len(sentence.words) + 1), _KEPT[input])
        return self._candidates(Sentence.from_tree(sentence, self.scheme, pins), k, pipeline)

    def reparse(
        self, tree: Tree, pins: Mapping[int, Collection[Pin]], *, k: int = 1
    ) -> list[Candidate]:
        """Keep what is pinned of each word id, and decide all else again, boundaries included.

        A tree with multiword tokens, empty nodes or enhanced arcs keeps all its words.
        """
        ids = range(1, len(tree.words) + 1)
        if strays := [i for i in pins if i not in ids]:
            raise TreebankError(f"word {strays[0]} is pinned, but the tree has {len(ids)} words")
        if tree.multiword_tokens or tree.empty_nodes or any(w.deps != "_" for w in tree.words):
            pins = {i: ("word", *pins.get(i, ())) for i in ids}
        return self._candidates(Sentence.from_tree(tree, self.scheme, pins), k, False)

    def choices(self, tree: Tree) -> list[alternatives.Choices]:
        """For each of the tree's words, its likely heads, tags and relations."""
        with one_thread():
            return alternatives.choices(self._assistant(tree), tree, self.scheme)

    def lattice(self, tree: Tree) -> list[alternatives.LatticeNode]:
        """The words and tags that the tree's text could have, in order of their starts."""
        return alternatives.lattice(self._assistant(tree), tree, self.scheme)

    def with_dictionary(self, dictionary: Dictionary) -> Self:
        """The same model, knowing these words too. It needs no training."""
        parser = self._default("takes words after training")
        analyser = parser.analyser.with_dictionary(dictionary, parser.syntax.inventory)
        return replace(self, _parser=replace(parser, analyser=analyser))

    def labels(self) -> tuple[list[str], list[str]]:
        """The tags and the relations that it gives."""
        inventory = self._default("lists its labels").syntax.inventory
        return list(inventory.tags), list(inventory.relations)

    def _default(self, service: str) -> DefaultParser:
        if not isinstance(self._parser, DefaultParser):
            raise TreebankError(f"only a model of the default preset {service}")
        return self._parser

    def _assistant(self, tree: Tree) -> DefaultParser:
        if not tree.words:
            raise TreebankError("the sentence is empty")
        return self._default("offers alternatives")

    def to_bytes(self) -> bytes:
        return model_file.dump(self)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        return model_file.load(cls, data)

    def _parse_text(self, text: str | Tree, k: int, pipeline: bool) -> list[Candidate]:
        candidates = self._candidates(Sentence.from_text(text, self.scheme), k, pipeline)
        expanded = self._expansions.expand(candidates[0].tree)
        if not expanded.multiword_tokens:
            return candidates
        return self.parse(expanded, input="words", k=k, pipeline=pipeline)

    def _candidates(self, sentence: Sentence, k: int, pipeline: bool) -> list[Candidate]:
        if k < 1:
            raise ValueError(f"k is {k}, but must be at least 1")
        if not sentence.pieces:
            raise TreebankError("the sentence is empty")
        most = _MOST_WORDS if len(sentence.given) == len(sentence.pieces) else _MOST_CLUSTERS
        with one_thread():
            if len(sentence.pieces) <= most:
                readings = self._parser.readings(sentence, k, pipeline)
            else:
                readings = [self._read_in_parts(sentence, most, pipeline)]

        pinned = {(p, p + 1): g for p, g in sentence.given.items() if g.tag or g.relation}
        made: dict[tuple[Span, str, int, str], Word] = {}  # candidates share most of their words

        def word(analysis: tuple[Span, str, int, str]) -> Word:
            span, tag, head, relation = analysis
            if given := pinned.get(span):
                tag, relation = given.tag or tag, given.relation or relation
            made[analysis] = sentence.word(span, tag, head, relation)
            return made[analysis]

        candidates: dict[tuple[Word, ...], Candidate] = {}
        for reading in readings:
            words = tuple([made.get(each) or word(each) for each in zip(*reading[:4], strict=True)])
            tree = sentence.source.with_words(words)
            candidates.setdefault(words, Candidate(tree, reading.score, reading, sentence.given))
        return list(candidates.values())

    def _read_in_parts(self, sentence: Sentence, most: int, pipeline: bool) -> Reading:
        whole = Reading([], [], [], [], np.empty((0, 4)), 0.0)
        for start, part in sentence.parts(most):
            spans, tags, heads, relations, confidence, score = self._parser.readings(
                part, 1, pipeline
            )[0]
            whole.heads.extend([head and head + len(whole.spans) for head in heads])
            whole.spans.extend((begin + start, end + start) for begin, end in spans)
            whole.tags.extend(tags)
            whole.relations.extend(relations)
            whole = whole._replace(
                confidence=np.vstack([whole.confidence, confidence]), score=whole.score + score
            )
        joined = join_tree(whole.heads, pinned_heads(sentence, [end for _, end in whole.spans]))
        root = whole.relations[whole.heads.index(0)]
        others = [relation for relation in whole.relations if relation != root] or [root]
        loose = "dep" if "dep" in self.scheme.relations else max(others, key=others.count)
        for word, (head, proposed) in enumerate(zip(joined, whole.heads, strict=True)):
            if head != proposed:
                whole.confidence[word, 2:] = 0.0
                if not (head and proposed):
                    whole.relations[word] = loose if head else root
        return whole._replace(heads=joined)


def _stripped(tree: Tree, keep_tags: bool) -> Tree:
    """The tree without its arcs, and perhaps without all but its forms and spacing."""
    if keep_tags and not tree.empty_nodes and all(word.deps == "_" for word in tree.words):
        return tree  # its heads and relations are never read, only replaced
    if keep_tags:
        words = [Word._make((*w[:5], None, "_", "_", *w[8:])) for w in tree.words]
    else:
        words = [Word(w.form, misc=w.misc, extra=w.extra) for w in tree.words]
    return replace(tree, words=tuple(words), empty_nodes=())
