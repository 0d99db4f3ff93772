"""The chart parser: from tagged words or a lattice to a forest, filtered stage by stage."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from parser.chart.dependencies import Keeping, Valencies, Valency
from parser.chart.forest import Constituent, Forest
from parser.chart.grammar import Grammar
from parser.chart.productions import productions_of
from parser.chart.recognition import Backbone, Chart
from parser.chart.syntax import Augmentation
from parser.chart.trees import Parse, Ranking
from parser.chart.values import Values, grammar_with_values
from parser.grammar_errors import Deadline, LimitError
from parser.word_graph import Node
from treebank import TreebankError

SECONDS = 20.0
MOST_POSITIONS, MOST_NODES = 200, 3_000


class ChartParser:
    """`probabilities`, as `estimate` gives them, stand for those that the grammar leaves out."""

    def __init__(
        self,
        grammar: Grammar,
        *,
        probabilities: Mapping[str, float] | None = None,
        valencies: Valencies | None = None,
    ) -> None:
        self.grammar, self.valencies = grammar, valencies
        self.backbone = Backbone(productions_of(grammar))
        self.probabilities = [
            each.probability
            if any(rule.source.probability for rule in each.variants)
            else (probabilities or {}).get(each.name, each.probability)
            for each in self.backbone.productions
        ]
        self.has_values = any(
            isinstance(item, Augmentation) or item.parameter is not None
            for rule in grammar.rules
            for item in rule.items
        )

    def parse(
        self, nodes: Sequence[Node], *, scores: Sequence[float] = (), seconds: float = SECONDS
    ) -> "Parses":
        """`scores` are the nodes' log probabilities, which count in a tree's."""
        if not nodes or any(not 0 <= node.start < node.end for node in nodes):
            raise TreebankError("a sentence needs words, each of which ends after it starts")
        if len(nodes) > MOST_NODES or max(node.end for node in nodes) > MOST_POSITIONS:
            raise LimitError(
                f"a chart holds at most {MOST_POSITIONS} words in a row, and {MOST_NODES:,} in all"
            )
        return Parses(self, nodes, scores or [0.0] * len(nodes), Deadline(seconds))


class Parses:
    """All the trees of one input."""

    def __init__(
        self, parser: ChartParser, nodes: Sequence[Node], scores: Sequence[float], limit: Deadline
    ) -> None:
        self._parser, self._nodes, self._scores, self._deadline = parser, nodes, scores, limit
        self._chart = Chart(parser.backbone, nodes, limit)
        start, end = min(node.start for node in nodes), max(node.end for node in nodes)
        self._whole = Constituent(parser.grammar.start, start, end)

    @cached_property
    def forest(self) -> Forest:
        return self._filtered(self._backbone(), whole=True)

    def _backbone(self) -> Forest:
        return self._chart.forest([self._whole] * self._chart.has(*self._whole), self._scores)

    def _with_values(self, forest: Forest) -> Forest:
        values = Values(self._parser.grammar.values, self._nodes, self._deadline)
        return forest.filtered(values, self._deadline)

    def _filtered(self, forest: Forest, whole: bool) -> Forest:
        if self._parser.has_values:
            forest = self._with_values(forest)
        if valencies := self._parser.valencies:
            forest = forest.filtered(Valency(valencies, self._nodes, whole), self._deadline)
        return forest

    def count(self) -> int:
        return self.forest.count()

    def __iter__(self) -> Iterator[Parse]:
        """Lazily, the likeliest first."""
        return iter(Ranking(self.forest, self._parser.probabilities))

    def keep(self, heads: Mapping[int, int], relations: Mapping[int, str]) -> "Parses":
        """Drop the trees without these arcs. A word is known by its start, and the root as -1."""
        if heads or relations:
            keeping = Keeping(self._nodes, heads, relations)
            self.forest = self.forest.filtered(keeping, self._deadline)
        return self

    def cover(self) -> list[Parse]:
        """The fewest partial trees that cover the input, and of those the likeliest."""
        forest = self._filtered(self._chart.forest(self._chart.constituents(), self._scores), False)
        ranking, ranks = Ranking(forest, self._parser.probabilities), self._parser.backbone.ranks
        ways: dict[int, tuple[int, float, int, tuple[int, ...]]] = {
            self._whole.start: (0, 0, 0, ())
        }
        pieces = [(label, root) for root in forest.roots if (label := forest.labels[root])]
        for (category, start, end), root in sorted(pieces, key=lambda piece: piece[0].start):
            if start in ways:
                number, cost, height, before = ways[start]
                cost, height = cost + ranking.cost(root), height + ranks.get(category, 0)
                way = number + 1, round(cost, 9), height, (*before, root)
                ways[end] = min(way, ways.get(end, way))
        if self._whole.end not in ways:
            raise TreebankError("no path of words leads from the lattice's start to its end")
        return [ranking.best(root) for root in ways[self._whole.end][-1]]

    def grammar_with_values(self) -> list[str]:
        """The forest of values, as direct rules with no parameter and no augmentation."""
        return grammar_with_values(self._with_values(self._backbone()), self._parser.grammar.start)
