"""Phrase-structure trees, the dependency trees that they imply, and the best of a forest."""

import heapq
import math
import re
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from parser.chart.forest import Forest
from parser.chart.productions import Production
from parser.grammar_errors import LimitError
from parser.word_graph import Node


class Phrase(NamedTuple):
    production: Production
    daughters: tuple["Phrase | Node", ...]


class Arc(NamedTuple):
    word: Node
    head: int  # an id, as in a tree; 0 for the top word
    relation: str  # "" for the top word


class Parse(NamedTuple):
    tree: Phrase | Node
    score: float  # its log probability

    def __str__(self) -> str:
        return _bracketed(self.tree)

    def arcs(self) -> list[Arc]:
        """Each daughter's head word depends on the head daughter's."""
        arcs: list[Arc] = []

        def head_of(tree: Phrase | Node) -> int:
            if isinstance(tree, Node):
                arcs.append(Arc(tree, 0, ""))
                return len(arcs)
            heads = list(map(head_of, tree.daughters))
            head = heads[tree.production.head]
            for word, relation in zip(heads, tree.production.relations, strict=True):
                if word != head:
                    arcs[word - 1] = Arc(arcs[word - 1].word, head, relation)
            return head

        head_of(self.tree)
        return arcs


def _bracketed(tree: Phrase | Node) -> str:
    if isinstance(tree, Node):
        form = re.sub(r"\s", "_", tree.form).replace("(", "-LRB-").replace(")", "-RRB-")
        return f"({tree.tag} {form})"
    return f"({tree.production.mother} {' '.join(map(_bracketed, tree.daughters))})"


# Its cost, its edge's place in the item, and the ranks of the two subtrees that it joins.
Derivation = tuple[float, int, int, int]


class Ranking:
    """The best trees first, each found only when it is asked for (Huang and Chiang 2005)."""

    def __init__(self, forest: Forest, probabilities: Sequence[float]) -> None:
        self._forest, self._costs = forest, [-math.log(each) for each in probabilities]
        self._found: dict[int, list[Derivation]] = {-1: [(0.0, 0, 0, 0)]}
        self._heaps: dict[int, list[Derivation]] = {}
        self._spent = {-1}
        for item in forest.order:
            self._found[item] = [min(self._firsts(item))]

    def cost(self, item: int) -> float:
        return self._found[item][0][0]

    def best(self, item: int) -> Parse:
        return self._parse(item, 0)

    def __iter__(self) -> Iterator[Parse]:
        def of(root: int) -> Iterator[Parse]:
            for rank in count():
                try:
                    if not self._has(root, rank):
                        return
                except RecursionError:
                    raise _too_deep() from None
                yield self._parse(root, rank)

        return heapq.merge(*map(of, self._forest.roots), key=lambda parse: -parse.score)

    def _firsts(self, item: int) -> list[Derivation]:
        return [self._joined(item, edge, 0, 0) for edge in range(len(self._forest.edges[item]))]

    def _joined(self, item: int, edge: int, i: int, j: int) -> Derivation:
        rule, dot, left, last = self._forest.edges[item][edge]
        if not dot:
            return -self._forest.scores[last], edge, 0, 0
        own = self._costs[rule] if dot == 1 else 0.0
        return own + self._found[left][i][0] + self._found[last][j][0], edge, i, j

    def _has(self, item: int, rank: int) -> bool:
        found = self._found[item]
        if item in self._spent or rank < len(found):
            return rank < len(found)
        if item not in self._heaps:
            self._heaps[item] = sorted(self._firsts(item))[1:]
        heap, (_, edge, i, j) = self._heaps[item], found[-1]
        _, dot, left, last = self._forest.edges[item][edge]
        # Each pair of ranks has one pair that leads to it, so none is offered twice.
        if dot and self._has(last, j + 1):
            heapq.heappush(heap, self._joined(item, edge, i, j + 1))
        if dot and j == 0 and self._has(left, i + 1):
            heapq.heappush(heap, self._joined(item, edge, i + 1, j))
        if heap:
            found.append(heapq.heappop(heap))
        else:
            self._spent.add(item)
        return rank < len(found)

    def _parse(self, item: int, rank: int) -> Parse:
        try:
            return Parse(self._tree(item, rank), -self._found[item][rank][0])
        except RecursionError:
            raise _too_deep() from None

    def _tree(self, item: int, rank: int) -> Phrase | Node:
        daughters: list[Phrase | Node] = []
        while item != -1:
            _, edge, i, j = self._found[item][rank]
            rule, dot, left, last = self._forest.edges[item][edge]
            if not dot:
                return self._forest.nodes[last]
            daughters.append(self._tree(last, j))
            item, rank = left, i
        return Phrase(self._forest.productions[rule], tuple(reversed(daughters)))


def _too_deep() -> LimitError:
    return LimitError("this sentence's trees are too deep to list")
