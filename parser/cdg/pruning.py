"""A statistical parser whose arcs and candidates a grammar prunes."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from parser.cdg.checking import check
from parser.cdg.grammar import Grammar
from parser.cdg.network import Network
from parser.core.kernel import Flags, Floats
from parser.core.sentence import Given, Reading, Sentence, Span
from parser.grammar_errors import LimitError
from parser.model import Model
from parser.search.calibration import readings_of
from parser.search.nodes import Nodes
from parser.search.preset import Preset
from parser.search.ranking import rank
from parser.search.scorer import Scorer
from parser.word_graph import Node, node_of
from treebank import Dictionary, TreebankError

SECONDS = 2.0  # for a network; after that the parser goes without
LEAST_ARC, LEAST_RELATION = 1e-4, 1e-15  # the latter is over that of a root with a head
FEWEST_TREES = 4  # that are decoded, since filtering does not ensure that each is a reading
BEAM = 8


def pruned(model: Model, grammar: Grammar) -> Model:
    """Where no tree satisfies the grammar, it gives the trees that it would have given."""
    if model._parser.scorer is None:
        raise TreebankError("only a model of the default preset can be pruned by a grammar")
    return replace(model, _parser=PrunedParser(model._parser, grammar))


@dataclass(frozen=True)
class PrunedParser(Preset):
    plain: Preset
    grammar: Grammar

    @property
    def scorer(self) -> Scorer:
        assert self.plain.scorer
        return self.plain.scorer

    def with_dictionary(self, dictionary: Dictionary) -> Self:
        return replace(self, plain=self.plain.with_dictionary(dictionary))

    def readings(self, sentence: Sentence, k: int, pipeline: bool) -> list[Reading]:
        scorer = self.scorer
        words = scorer.words(sentence)
        plain = readings_of(rank(sentence, words, scorer, k, pipeline), scorer)
        try:
            if self._satisfies(sentence, plain[0]):
                return [plain[0], *(each for each in plain[1:] if self._satisfies(sentence, each))]
            ranked = rank(
                *(sentence, words, scorer, max(k, FEWEST_TREES), pipeline),
                lambda nodes, chances: self._ruled_out(sentence, nodes, chances),
            )
            mended = [
                self._relabelled(sentence, reading, ranked.chances[tree])
                for reading, tree in zip(readings_of(ranked, scorer), ranked.trees, strict=True)
            ]
        except LimitError:
            return plain
        return sorted(filter(None, mended), key=lambda reading: -reading.score)[:k] or plain

    def _satisfies(self, sentence: Sentence, reading: Reading) -> bool:
        words = []
        for span, tag, head, relation in zip(*reading[:4], strict=True):
            given = _given(sentence, span)
            words.append(sentence.word(span, given.tag or tag, head, given.relation or relation))
        return not check(self.grammar, sentence.source.with_words(words), sentence.scheme)

    def _ruled_out(self, sentence: Sentence, nodes: Nodes, chances: Floats) -> Flags:
        """Filters the parser's own lattice, with the arcs that have any chance."""
        spans = zip(
            *(each.tolist() for each in nodes.words.lattice.select(nodes.word)), strict=True
        )
        tags = [self.scorer.inventory.tags[tag] for tag in nodes.tag.tolist()]
        graph = [_node(sentence, span, tag) for span, tag in zip(spans, tags, strict=True)]
        any_relation = np.ones((len(graph), len(self.scorer.inventory.relations)))
        labels = self._by_label(sentence, graph, any_relation) > 0
        is_root = np.array(self.grammar.labels) == sentence.scheme.root_relation
        # Unlikely arcs make a network large, so they are tried only if the others leave nothing.
        for least in (LEAST_ARC, 0):
            governors = (chances > least)[:, :, None] & labels[:, None]
            governors[:, :-1] &= ~is_root
            if len((left := self._network(graph, governors).remaining).node):
                break
        ruled_out = np.full(chances.shape, len(left.node) > 0)
        ruled_out[left.node[left.role == 0], left.mod[left.role == 0]] = False
        return ruled_out

    def _relabelled(self, sentence: Sentence, reading: Reading, chances: Floats) -> Reading | None:
        """With the likeliest relations under which its heads satisfy the grammar, if any do."""
        if self._satisfies(sentence, reading):
            return reading
        n, grammar, relations = len(reading.tags), self.grammar, self.scorer.inventory.relations
        graph = [
            _node(sentence, span, tag)
            for span, tag in zip(reading.spans, reading.tags, strict=True)
        ]
        by_label = self._by_label(sentence, graph, chances)
        governors = np.zeros((n, n + 1, len(grammar.labels)), np.bool_)
        governors[np.arange(n), np.array(reading.heads) - 1] = by_label > LEAST_RELATION
        network = self._network(
            [w._replace(start=i, end=i + 1) for i, w in enumerate(graph)], governors
        )
        left = network.remaining
        costs = -np.log(np.where(left.role == 0, by_label[left.node, left.label], 1.0))
        for cost, values in network.cheapest(costs, 1, BEAM):
            labels = [value.label for value in values if value.role == grammar.roles[0]]
            fits = np.array(labels)[:, None] == np.array([grammar.label_of(r) for r in relations])
            chosen, confidence = (chances * fits).argmax(axis=1), reading.confidence.copy()
            confidence[:, 3] = np.minimum(confidence[:, 3], chances[np.arange(n), chosen])
            return reading._replace(
                relations=[relations[number] for number in chosen.tolist()],
                confidence=confidence,
                score=reading.score - cost - float(np.log(by_label.max(axis=1)).sum()),
            )
        return None

    def _by_label(self, sentence: Sentence, graph: list[Node], chances: Floats) -> Floats:
        """From [node, the model's relation] to [node, the grammar's label], with pins certain."""
        grammar, labels = self.grammar, np.array(self.grammar.labels)
        ours = np.array([grammar.label_of(each) for each in self.scorer.inventory.relations])
        by_label: Floats = chances @ (ours[:, None] == labels)
        for row, node in zip(by_label, graph, strict=True):
            if relation := _given(sentence, node[:2]).relation:
                row[:] = labels == grammar.label_of(relation)
        return by_label

    def _network(self, graph: list[Node], governors: Flags) -> Network:
        return Network(
            self.grammar, graph, trees=True, governors=governors, seconds=SECONDS
        ).parsed()


def _given(sentence: Sentence, span: Span) -> Given:
    return sentence.given.get(span[0], Given())


def _node(sentence: Sentence, span: Span, tag: str) -> Node:
    tag = _given(sentence, span).tag or tag
    return node_of(sentence.word(span, tag), *span, tag)
