"""Parsing with a grammar and a dictionary alone, and narrowing the readings by choices."""

import json
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from parser.cdg.grammar import Grammar
from parser.cdg.network import Failure, Network, RoleValue
from parser.cdg.readings import Count
from parser.core.kernel import Floats
from parser.core.sentence import Given, Pin, Reading, Sentence, Span
from parser.maximal_matching import Segmenter
from parser.model import Model
from parser.search.preset import Preset
from parser.word_graph import Node, node_of
from treebank import Dictionary, Scheme, Tree, TreebankError

SECONDS, COUNTING_SECONDS = 5.0, 0.3
BEAM = 24
# A reading's cost: few words, short arcs, and what the grammar and the dictionary list first.
WORD, DISTANCE, LEFTWARD, LATER_TAG, LATER_LABEL = 4.0, 1.0, 0.1, 0.5, 0.4


class Options(NamedTuple):
    tags: list[str]
    arcs: dict[int, list[str]]  # relations by head id


class Remaining(NamedTuple):
    words: list[Options]
    readings: Count
    failure: Failure | None


class GrammarParser(Preset):
    def __init__(
        self, grammar: Grammar, scheme: Scheme, language: str, dictionary: Dictionary | None = None
    ) -> None:
        self._grammar, self._scheme = grammar, scheme
        self._segmenter = Segmenter(language, scheme, dictionary)
        self.model = Model(scheme, language, "constraints", self)

    def remaining(self, tree: Tree, pins: Mapping[int, Collection[Pin]]) -> Remaining:
        """For the tree's own words. An unpinned tag may also be any of the dictionary's."""
        n = len(tree.words)
        if not n or any(not 0 < word <= n for word in pins):
            raise TreebankError(f"a pin must be on one of the tree's {n} words")
        fixed: dict[int, Collection[Pin]] = {i: ("word", *pins.get(i, ())) for i in range(1, n + 1)}
        network, _, _ = self._network(Sentence.from_tree(tree, self._scheme, fixed))
        words, nodes = [Options([], {}) for _ in range(n)], network.nodes
        for node, role, label, modifiee in network.values():
            if role == self._grammar.roles[0]:
                tags, arcs = words[nodes[node].start]
                labels = arcs.setdefault(0 if modifiee is None else nodes[modifiee].end, [])
                tags += [nodes[node].tag] * (nodes[node].tag not in tags)
                labels += [label] * (label not in labels)
        count = network.count(COUNTING_SECONDS)
        return Remaining(words, count, network.failure() if count == (0, True) else None)

    def readings(self, sentence: Sentence, k: int, pipeline: bool) -> list[Reading]:
        network, spans, costs = self._network(sentence)
        found = network.cheapest(
            self._costs(network, costs), 3 * k, BEAM
        )  # needs may repeat a tree
        if not found and (failure := network.failure()):
            raise TreebankError(f"no reading is left: {failure}")
        found = found or [(0.0, next(network.readings()))]
        readings: dict[str, Reading] = {}
        for cost, values in found:
            reading = self._reading(network, spans, values, -cost)
            readings.setdefault(repr(reading[:4]), reading)
        return list(readings.values())[:k]

    def _network(self, sentence: Sentence) -> tuple[Network, list[Span], Floats]:
        """Filtered, with each node's place among the pieces, and its cost."""
        grammar, scheme, offered = self._grammar, self._scheme, self._segmenter.offers(sentence)
        bounds = sorted({bound for span, _, _ in offered for bound in span})
        position = {bound: number for number, bound in enumerate(bounds)}
        nodes: list[Node] = []
        spans, costs = [], []
        for span, cost, entered in offered:
            given, row = sentence.given.get(span[0], Given()), sentence.rows.get(span)
            own = [scheme.tag(row)] if row and scheme.tag(row) != "_" else []
            tags = [given.tag] if given.tag else [*own, *entered] or grammar.unknown
            for rank, tag in enumerate(dict.fromkeys(tags)):
                start, end = position[span[0]], position[span[1]]
                nodes.append(node_of(sentence.word(span, tag), start, end, tag))
                spans.append(span)
                costs.append(WORD * cost + LATER_TAG * rank)

        space = scheme.space_relation if scheme.space_tag else None
        known = np.array([scheme.has_relation(each) or each == space for each in grammar.labels])
        is_root = np.array(grammar.labels) == scheme.root_relation
        by_head = np.array([*[known & ~is_root] * len(nodes), known & is_root])
        governors = np.broadcast_to(by_head, (len(nodes), *by_head.shape))
        network = Network(grammar, nodes, trees=True, governors=governors, seconds=SECONDS)
        for piece, given in sentence.given.items():
            # A head is given by its end, and a grammar knows it by its start.
            head = position[given.head - 1] + 1 if given.head else given.head
            for choice in grammar.read_constraints(self._choices(position[piece] + 1, head, given)):
                network.add(choice)
        return network.parsed(), spans, np.array(costs)

    def _choices(self, word: int, head: int | None, given: Given) -> str:
        def choice(what: str, test: str) -> str:
            role = f"(eq (rid x) {_quoted(self._grammar.roles[0])})"
            name = _quoted(f"the choice of {what} for word {word}")
            return f"(constraint {name} (if (and (eq (pos x) {word}) {role}) {test}))"

        choices = "" if head is None else choice("a head", f"(eq (mod x) {head or 'nil'})")
        if given.relation:
            label = _quoted(self._grammar.label_of(given.relation))
            choices += choice("a relation", f"(eq (lab x) {label})")
        return choices

    def _costs(self, network: Network, of_nodes: Floats) -> Floats:
        grammar, (node, role, label, mod) = self._grammar, network.remaining
        ranks = np.zeros((len(network.nodes), len(grammar.labels)))
        for row, word in zip(ranks, network.nodes, strict=True):
            listed = grammar.labels_for(word.tag, grammar.roles[0])
            row[[grammar.labels.index(each) for each in listed]] = range(len(listed))
        starts = np.array([*(word.start for word in network.nodes), -1])
        ahead = starts[mod] - starts[node]
        length = np.where(mod == len(of_nodes), 0, DISTANCE * np.log(abs(ahead).clip(1)))
        arcs = length + LEFTWARD * (ahead > 0) + LATER_LABEL * np.log1p(ranks[node, label])
        costs: Floats = np.where(role == 0, of_nodes[node] + arcs, 0)
        return costs

    def _reading(
        self, network: Network, spans: list[Span], values: list[RoleValue], score: float
    ) -> Reading:
        """A confidence is one over the number of choices that the network leaves."""
        governors = [value for value in values if value.role == self._grammar.roles[0]]
        ids = {None: 0} | {value.node: number for number, value in enumerate(governors, 1)}
        node, _, label, mod = (left := network.remaining).select(left.role == 0)
        start, end = np.array([word[:2] for word in network.nodes]).T
        confidence = []
        for value in governors:
            own, here = node == value.node, start[node] == start[value.node]
            arc = own & (mod == (len(spans) if value.modifiee is None else value.modifiee))
            rivals = (
                end[node[here]],
                node[here & (end[node] == end[value.node])],
                mod[own],
                label[arc],
            )
            confidence.append([1 / len(np.unique(each)) for each in rivals])
        return Reading(
            [spans[value.node] for value in governors],
            [network.nodes[value.node].tag for value in governors],
            [ids[value.modifiee] for value in governors],
            [value.label for value in governors],
            np.array(confidence),
            score,
        )


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
