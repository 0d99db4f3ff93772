"""A phrase-structure grammar in a parser's place: from text and pins to dependency trees."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from parser.chart.parsing import ChartParser
from parser.chart.trees import Parse
from parser.core.sentence import Given, Reading, Sentence, Span
from parser.maximal_matching import Segmenter
from parser.model import Model
from parser.search.nodes import likely
from parser.search.preset import Preset
from parser.search.scorer import Scorer
from parser.word_graph import Node, node_of
from treebank import Dictionary, Scheme, TreebankError

SECONDS = 2.0
LEAST_NODE = 0.02  # the posterior that puts a word and tag in the lattice
TRIED = 5  # phrase structures for each tree wanted, since several may give the same one


def rule_model(
    parser: ChartParser,
    scheme: Scheme,
    language: str,
    *,
    model: Model | None = None,
    dictionary: Dictionary | None = None,
) -> Model:
    """It parses the lattice of `model`, or else of the dictionary. With no full parse it raises."""
    trained = model._parser.scorer if model else None
    rules = _Rules(parser, trained or Segmenter(language, scheme, dictionary))
    return Model(scheme, language, "rules", rules, _encoder=model._encoder if model else None)


@dataclass(frozen=True)
class _Rules(Preset):
    parser: ChartParser
    lexicon: Scorer | Segmenter

    def readings(self, sentence: Sentence, k: int, pipeline: bool) -> list[Reading]:
        scheme, given = sentence.scheme, sentence.given
        spaces = [p for p, each in given.items() if each.tag and each.tag == scheme.space_tag]
        offered = {
            (s, tag): score for s, tag, score in self._lattice(sentence) if s[0] not in spaces
        }
        # A space takes up no room.
        bounds = {b: b - sum(p < b for p in spaces) for span, _ in offered for b in span}
        ranks = {bound: rank for rank, bound in enumerate(sorted(set(bounds.values())))}
        position = {bound: ranks[without] for bound, without in bounds.items()}
        nodes = [
            node_of(sentence.word(s, t), position[s[0]], position[s[1]], t) for s, t in offered
        ]
        spans = {node[:2]: span for node, (span, _) in zip(nodes, offered, strict=True)}

        pinned = {position[piece]: each for piece, each in given.items() if piece not in spaces}
        heads = {
            start: position.get(each.head - 1, len(ranks)) if each.head else -1
            for start, each in pinned.items()
            if each.head is not None
        }
        relations = {
            start: each.relation
            for start, each in pinned.items()
            if each.relation and heads.get(start) != -1
        }
        parses = self.parser.parse(nodes, scores=list(offered.values()), seconds=SECONDS)
        readings: dict[str, Reading] = {}
        for parse in islice(parses.keep(heads, relations), TRIED * k):
            reading = _reading(sentence, parse, spans, spaces)
            readings.setdefault(repr(reading[:4]), reading)
        if not readings:
            raise TreebankError("the rules give this sentence no tree")
        return _with_confidences(list(readings.values()))[:k]

    def _lattice(self, sentence: Sentence) -> Iterator[tuple[Span, str, float]]:
        if not isinstance(self.lexicon, Segmenter):
            words, tags = self.lexicon.words(sentence), self.lexicon.inventory.tags
            for word, tag in np.argwhere(likely(words, LEAST_NODE)).tolist():
                span = int(words.lattice.start[word]), int(words.lattice.end[word])
                chance = max(float(words.posteriors[word, tag]), 1e-6)
                yield span, sentence.given.get(span[0], Given()).tag or tags[tag], math.log(chance)
            return
        productions = self.parser.backbone.productions
        used = {each for rule in productions for each in rule.daughters}
        for span, cost, entered in self.lexicon.offers(sentence):
            fixed, row = sentence.given.get(span[0], Given()).tag, sentence.rows.get(span)
            own = [sentence.scheme.tag(row)] if row and sentence.scheme.tag(row) != "_" else []
            form = sentence.word(span, "_").form
            listed = [tag for tag, word in self.parser.grammar.values if word == form]
            # A word that nobody knows may have any tag that the rules use.
            possible = [*own, *entered, *listed] or [t for t in sentence.scheme.tags if t in used]
            yield from ((span, t, -4 * cost) for t in ([fixed] if fixed else possible or ["_"]))


def _reading(
    sentence: Sentence, parse: Parse, spans: dict[Span, Span], spaces: list[int]
) -> Reading:
    """Each space goes under the word before it, or else under the first."""
    scheme, arcs = sentence.scheme, parse.arcs()
    words: list[Node] = [arc.word for arc in arcs]
    placed = [spans[word[:2]] for word in words]
    in_order = sorted([*placed, *((piece, piece + 1) for piece in spaces)])
    ids = {span: number for number, span in enumerate(in_order, 1)}
    rows = {
        span: (word.tag, head and ids[placed[head - 1]], relation or scheme.root_relation)
        for span, (word, head, relation) in zip(placed, arcs, strict=True)
    }
    for piece in spaces:
        before = max((span for span in placed if span[0] < piece), default=placed[0])
        head = ids[before]
        if (fixed := sentence.given[piece].head) is not None:
            head = ids.get((fixed - 1, fixed), head)
        rows[piece, piece + 1] = scheme.space_tag or "", head, scheme.space_relation
    tags, heads, relations = map(list, zip(*map(rows.__getitem__, in_order), strict=True))
    return Reading(in_order, tags, heads, relations, np.empty(0), parse.score)


def _with_confidences(readings: list[Reading]) -> list[Reading]:
    """A confidence is the share of these trees' probability that agrees."""

    def claims(reading: Reading) -> list[list[tuple[object, ...]]]:
        spans = [None, *reading.spans]
        return [
            [(span,), (span, tag), (span, spans[head], ""), (span, spans[head], relation, "")]
            for span, tag, head, relation in zip(*reading[:4], strict=True)
        ]

    weights = [math.exp(reading.score - readings[0].score) for reading in readings]
    shares: dict[tuple[object, ...], float] = {}
    for reading, weight in zip(readings, weights, strict=True):
        for claim in (claim for word in claims(reading) for claim in word):
            shares[claim] = shares.get(claim, 0) + weight / sum(weights)
    return [
        each._replace(confidence=np.array([[shares[c] for c in word] for word in claims(each)]))
        for each in readings
    ]
