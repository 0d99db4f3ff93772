"""A shared packed forest: counting its trees, and keeping those that pass a test."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Protocol

from parser.chart.productions import Category, Production
from parser.grammar_errors import Deadline, LimitError
from parser.word_graph import Node

MOST_EDGES = 1_500_000  # about 250 MB

# A production, how many of its daughters are found, the item for all but the last of those (or -1),
# and the item for the last. A word is (-1, 0, -1, its node).
Edge = tuple[int, int, int, int]


def too_large() -> LimitError:
    return LimitError(
        f"the forest has more than {MOST_EDGES:,} branches: try a shorter sentence, or a less "
        "ambiguous grammar"
    )


class Constituent(NamedTuple):
    category: Category
    start: int
    end: int


class Filter(Protocol):
    """Gives each subtree one state, or None to refuse it. So no tree is ever counted twice."""

    def word(self, node: int) -> Hashable | None: ...

    def extend(self, production: Production, dot: int, left: Any, last: Any) -> Hashable | None:
        """`last` is the state of daughter `dot`, from 1, and `left` of those before it, or None."""

    def accepts(self, state: Any) -> bool:
        """Whether it may be the state of a whole tree."""


@dataclass(frozen=True, eq=False)
class Forest:
    """An item is a constituent, or the first daughters of a production."""

    productions: list[Production]
    nodes: Sequence[Node]
    scores: Sequence[float]  # the log probability of each node
    labels: list[Constituent | None]
    edges: list[list[Edge]]
    order: Sequence[int]  # each item after all that it is made of
    roots: list[int]
    states: Sequence[Any] = ()  # each item's, under the last filter

    def __bool__(self) -> bool:
        return bool(self.roots)

    def count(self) -> int:
        """Exact, with no tree listed."""
        trees = [0] * len(self.edges) + [1]  # item -1 is no daughters
        for item in self.order:
            trees[item] = sum(
                [trees[left] * trees[last] if dot else 1 for _, dot, left, last in self.edges[item]]
            )
        return sum(trees[root] for root in self.roots)

    def filtered(self, test: Filter, deadline: Deadline) -> "Forest":
        """Each item is split by the states that its subtrees have."""
        labels: list[Constituent | None] = []
        edges: list[list[Edge]] = []
        states: list[Any] = []
        parts: list[dict[Any, int]] = [{} for _ in self.edges] + [{None: -1}]
        known: dict[tuple[int, int, Any, Any], Any] = {}
        size = 0

        def add(item: int, state: Any, edge: Edge) -> None:
            if state not in parts[item]:
                parts[item][state] = len(edges)
                labels.append(self.labels[item])
                edges.append([])
                states.append(state)
            edges[parts[item][state]].append(edge)

        for item in self.order:
            deadline.check()
            for rule, dot, left, last in self.edges[item]:
                if not dot:
                    if (state := test.word(last)) is not None:
                        add(item, state, (rule, dot, left, last))
                    continue
                if (size := size + len(parts[left]) * len(parts[last])) > 2 * MOST_EDGES:
                    raise too_large()
                for before, new_left in parts[left].items():
                    for own, new_last in parts[last].items():
                        if (key := (rule, dot, before, own)) not in known:
                            known[key] = test.extend(self.productions[rule], dot, before, own)
                        if (state := known[key]) is not None:
                            add(item, state, (rule, dot, new_left, new_last))
        roots = [new for old in self.roots for s, new in parts[old].items() if test.accepts(s)]
        used = set(roots)
        for item in reversed(range(len(edges))):
            if item in used:
                used.update(part for edge in edges[item] if edge[1] for part in edge[2:])
        order = sorted(used - {-1})
        return replace(self, labels=labels, edges=edges, order=order, roots=roots, states=states)
