"""A trained model, and what it makes of a sentence."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Self

from parser import model_file
from parser.core.kernel import one_thread
from parser.core.sentence import Given, Pin, Reading, Sentence, Span
from parser.encoder.pretrained import Encoder, EncoderIdentity
from parser.encoder.sentences import SentenceEncoder
from parser.morphology.multiword import Expansions
from parser.presets import PRESETS
from parser.search import alternatives
from parser.search.long_sentences import readings_of_any_length
from parser.search.preset import Preset
from parser.search.scorer import Scorer
from treebank import Dictionary, Scheme, Tree, TreebankError, Word

Input = Literal["raw", "words", "tagged", "partial"]
_KEPT: dict[str, tuple[Pin, ...]] = {
    "words": ("word",),
    "tagged": ("word", "tag"),
    "partial": ("word", "tag", "head", "relation"),
}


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


@dataclass(frozen=True, eq=False)
class Model:
    scheme: Scheme
    language: str
    preset: str
    _parser: Preset = field(repr=False)
    _expansions: Expansions = field(repr=False, default_factory=Expansions)
    _encoder: SentenceEncoder | None = field(repr=False, default=None)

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
            scorer, ids = self._assistant(tree), range(1, len(tree.words) + 1)
            untagged, tagged = (self._pinned(tree, ids, pin) for pin in ("word", "tag"))
            return alternatives.choices(scorer, tree, untagged, tagged)

    def lattice(self, tree: Tree) -> list[alternatives.LatticeNode]:
        """The words and tags that the tree's text could have, in order of their starts."""
        # A multiword token's words are not stretches of the text, so they stay as they are.
        inside = [i for first, last, _ in tree.multiword_tokens for i in range(first, last + 1)]
        with one_thread():
            return alternatives.lattice(self._assistant(tree), self._pinned(tree, inside, "word"))

    @property
    def encoder(self) -> EncoderIdentity | None:
        """The pretrained encoder that it needs. It is opened, or downloaded, at the first parse."""
        return self._encoder.identity if self._encoder else None

    def with_encoder(self, encoder: Encoder) -> Self:
        """The same model, using this copy of its encoder. It raises if the files differ."""
        if not self._encoder:
            raise TreebankError("this model was trained without an encoder")
        return replace(self, _encoder=self._encoder.using(encoder))

    def prepare(self, sentences: Iterable[str | Tree], *, input: Input = "raw") -> None:
        """Encode a few dozen sentences together, ahead of parsing them. It only saves time."""
        if self._encoder:
            rows = [
                Sentence.from_text(each, self.scheme)
                if input == "raw" or isinstance(each, str)
                else Sentence.from_tree(each, self.scheme, {})
                for each in sentences
            ]
            with one_thread():
                self._encoder.attach([each for each in rows if each.pieces])

    def with_dictionary(self, dictionary: Dictionary) -> Self:
        """The same model, knowing these words too. It needs no training."""
        return replace(self, _parser=self._parser.with_dictionary(dictionary))

    def labels(self) -> tuple[list[str], list[str]]:
        """The tags and the relations that it gives."""
        inventory = self._scorer("lists its labels").inventory
        return list(inventory.tags), list(inventory.relations)

    def to_bytes(self) -> bytes:
        return model_file.write(
            {
                "scheme": self.scheme.to_json(),
                "language": self.language,
                "preset": self.preset,
                "parser": self._parser.to_fields(),
                "encoder": self._encoder and self._encoder.to_fields(),
                "multiword_tokens": self._expansions.to_fields(),
            }
        )

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        with model_file.reading(data) as fields:
            preset = fields.value("preset", str)
            fields.require(preset in PRESETS, "preset")
            encoder = (
                SentenceEncoder.from_fields(fields.part("encoder"))
                if fields.has("encoder")
                else None
            )
            return cls(
                Scheme.from_json(fields.value("scheme", dict)),
                fields.value("language", str),
                preset,
                PRESETS[preset].from_fields(fields.part("parser"), encoder.width if encoder else 0),
                Expansions.from_fields(fields.part("multiword_tokens")),
                encoder,
            )

    def _scorer(self, service: str) -> Scorer:
        if scorer := self._parser.scorer:
            return scorer
        raise TreebankError(f"only a model of the default preset {service}")

    def _assistant(self, tree: Tree) -> Scorer:
        if not tree.words:
            raise TreebankError("the sentence is empty")
        return self._scorer("offers alternatives")

    def _pinned(self, tree: Tree, ids: Iterable[int], pin: Pin) -> Sentence:
        return self._encoded(Sentence.from_tree(tree, self.scheme, dict.fromkeys(ids, (pin,))))

    def _encoded(self, sentence: Sentence) -> Sentence:
        if self._encoder:
            self._encoder.attach([sentence])
        return sentence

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
        with one_thread():
            readings = readings_of_any_length(self._parser, self._encoded(sentence), k, pipeline)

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


def _stripped(tree: Tree, keep_tags: bool) -> Tree:
    """The tree without its arcs, and perhaps without all but its forms and spacing."""
    if keep_tags and not tree.empty_nodes and all(word.deps == "_" for word in tree.words):
        return tree  # its heads and relations are never read, only replaced
    if keep_tags:
        words = [Word._make((*w[:5], None, "_", "_", *w[8:])) for w in tree.words]
    else:
        words = [Word(w.form, misc=w.misc, extra=w.extra) for w in tree.words]
    return replace(tree, words=tuple(words), empty_nodes=())
