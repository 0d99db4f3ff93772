"""The constraint network of a sentence or a lattice (Maruyama 1990; Potisuk and Harper)."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from parser.cdg.grammar import TABLE, Constraint, Grammar
from parser.cdg.matrices import Matrices
from parser.cdg.readings import Chosen, Count, Search
from parser.cdg.values import Evaluation, Values, Words
from parser.core.kernel import Flags, Floats
from parser.grammar_errors import Deadline, LimitError
from parser.word_graph import Node
from treebank import TreebankError

SECONDS = 20.0
MOST_NODES, MOST_DOMAIN = 400, 8_000_000  # the latter counts every label with every modifiee
_TREES = """
(constraint "no word governs itself" (if (eq (rid x) "{0}") (not (eq (mod x) (pos x)))))
(constraint "a tree has one root"
  (if (and (eq (rid x) "{0}") (eq (rid y) "{0}") (eq (mod x) nil) (eq (mod y) nil)) (eq x y)))
(constraint "a tree has no cycle"
  (if (and (eq (rid x) "{0}") (eq (rid y) "{0}") (eq (mod x) (pos y))) (not (eq (mod y) (pos x)))))
"""


class RoleValue(NamedTuple):
    """`node` and `modifiee` are places in the network's `nodes`; nil is None."""

    node: int
    role: str
    label: str
    modifiee: int | None


class Step(NamedTuple):
    constraint: Constraint | None  # None for a pass of filtering
    removed: int  # role values


class Failure(NamedTuple):
    """Why no reading is left."""

    constraint: str
    node: Node
    emptied: bool  # otherwise it has values still, but none that fits those of all other words
    as_root: bool = False  # it was the last word that could be a tree's root

    def __str__(self) -> str:
        word = f"word {self.node.start + 1} ({self.node.form})"
        if self.as_root:
            return f"“{self.constraint}” left no root: the last word that could be one was {word}"
        if self.emptied:
            return f"“{self.constraint}” removed the last value of {word}"
        return f"after “{self.constraint}”, no value of {word} fits all the other words"


class Network:
    """It starts with all that the table allows. `parsed` gives one with the grammar applied.

    With `trees`, a reading's governors must also form one tree. `governors` [node, modifiee, label]
    narrows them from the start. All its work together may take `seconds`.
    """

    def __init__(
        self,
        grammar: Grammar,
        nodes: Sequence[Node],
        *,
        trees: bool = False,
        governors: Flags | None = None,
        seconds: float = SECONDS,
    ) -> None:
        n = len(nodes)
        if not n or [node.start for node in nodes] != sorted(node.start for node in nodes):
            raise TreebankError("a sentence needs words, in order of their starts")
        if any(not 0 <= node.start < node.end for node in nodes):
            raise TreebankError("a word must end after it starts")
        if n > MOST_NODES or n * n * len(grammar.roles) * len(grammar.labels) > MOST_DOMAIN:
            raise LimitError(
                f"{n} tagged words are too many: a network holds at most {MOST_NODES}, and "
                f"{MOST_DOMAIN:,} role values before the constraints"
            )
        self.grammar, self.nodes, self.deadline = grammar, nodes, Deadline(seconds)
        self._trees, self._governors, self._words = trees, governors, Words(grammar, nodes)
        self._values = self._words.domain(range(len(grammar.roles)), governors)
        self._alive: Flags = np.ones(len(self._values.node), np.bool_)
        self._matrices: Matrices | None = None  # as late as can be, so that they are small
        self._added: list[Constraint] = []

    def constraints(self) -> list[Constraint]:
        """Those that `parsed` applies, in order."""
        governor = self.grammar.roles[0].replace("\\", "\\\\").replace('"', '\\"')
        own = self.grammar.read_constraints(_TREES.format(governor)) if self._trees else []
        return sorted([*own, *self.grammar.constraints], key=lambda each: each.is_binary)

    def parsed(self) -> "Network":
        for constraint in self.constraints():
            self.add(constraint)
        self.filter()
        return self

    def steps(self) -> Iterator[Step]:
        """As `parsed`, but stopping after each constraint, and each pass that removes a value."""
        for constraint in self.constraints():
            yield Step(constraint, self.add(constraint))
            while constraint.is_binary and self._blocked() is None and (gone := self._pass()):
                yield Step(None, gone)
            if self._blocked() is not None:
                return
        while self._blocked() is None and (gone := self._pass()):
            yield Step(None, gone)

    def add(self, constraint: Constraint) -> int:
        """Apply one more constraint, without filtering. It returns how many values went."""
        self.deadline.check()
        self._added.append(constraint)
        before = int(self._alive.sum())
        # x and y may be the same role, so a binary constraint also tests each value alone.
        holds = Evaluation(self._words, self._values)(constraint.formula)
        self._alive = self._alive & holds
        if constraint.is_binary:
            matrices = self._arcs()
            matrices.apply(constraint.formula, self._alive)
        elif not self._matrices and 2 * self._alive.sum() < len(self._alive):
            self._values, self._alive = self._values.select(self._alive), self._alive[self._alive]
        return before - int(self._alive.sum())

    def filter(self) -> int:
        """Make it arc consistent. It returns how many values went."""
        return sum(iter(self._pass, 0))

    def _pass(self) -> int:
        """A value stays if some whole path has, in each role of each word, a value that fits it."""
        before, matrices = int(self._alive.sum()), self._arcs()
        supported = np.ascontiguousarray(matrices.support(self._alive).T)
        self._alive[self._alive] = self._reached(supported)[-1]
        return before - int(self._alive.sum())

    def _reached(self, open_nodes: Flags) -> Flags:
        """[position, case], from [node, case]."""
        reached = np.zeros((max(n.end for n in self.nodes) + 1, open_nodes.shape[1]), np.bool_)
        reached[self.nodes[0].start] = True
        for node, is_open in zip(self.nodes, open_nodes, strict=True):
            reached[node.end] |= reached[node.start] & is_open
        return reached

    def _arcs(self) -> Matrices:
        if self._matrices is None:
            self._matrices = Matrices(self._words, self._values.select(self._alive), self.deadline)
            self._values, self._alive = self._matrices.values, self._matrices.real.copy()
        return self._matrices

    @property
    def remaining(self) -> Values:
        return self._values.select(self._alive)

    def values(self) -> list[RoleValue]:
        """Those that are left, in order of node and role."""
        return self._spelt(np.flatnonzero(self._alive).tolist())

    def readings(self) -> Iterator[list[RoleValue]]:
        """Lazily. Each has a value for every role of every word on one path."""
        return map(self._spelt, self._search(self.deadline))

    def count(self, seconds: float | None = None) -> Count:
        """If time runs out, it gives as many as it has found."""
        return self._search(self.deadline if seconds is None else Deadline(seconds)).count()

    def cheapest(self, costs: Floats, k: int, width: int) -> list[tuple[float, list[RoleValue]]]:
        """Cheap readings, by a beam that may miss some or all. `costs` are those of `remaining`."""
        search, spread = self._search(self.deadline), np.zeros(len(self._alive))
        spread[self._alive] = costs
        return [(cost, self._spelt(chosen)) for cost, chosen in search.cheapest(spread, k, width)]

    def _search(self, deadline: Deadline) -> Search:
        matrices = self._arcs()
        return Search(matrices, self._alive, self._trees, deadline)

    def _spelt(self, chosen: Chosen | list[int]) -> list[RoleValue]:
        rows = zip(*(column.tolist() for column in self._values.select(list(chosen))), strict=True)
        roles, labels, nil = self.grammar.roles, self.grammar.labels, len(self.nodes)
        return [RoleValue(n, roles[r], labels[a], None if m == nil else m) for n, r, a, m in rows]

    def failure(self) -> Failure | None:
        """None if it has a reading. It adds the constraints again, with filtering after each."""
        if self._blocked() is None and next(iter(self._search(self.deadline)), None):
            return None
        unary = [each for each in self._added if not each.is_binary]
        early = next((i for i, each in enumerate(self._added) if each.is_binary), len(unary))
        for searching in (False, True):
            again = Network(self.grammar, self.nodes, trees=self._trees, governors=self._governors)
            again.deadline = self.deadline
            for number, constraint in enumerate([None, *self._added]):
                roots = again._roots()
                if constraint:
                    again.add(constraint)
                while number >= early and again._blocked() is None and again._pass():
                    pass
                name = constraint.name if constraint else TABLE
                if node := again._blocked():
                    return Failure(name, node, emptied=True)
                if self._trees and not again._roots():
                    return Failure(name, self.nodes[roots[-1] if roots else 0], False, as_root=True)
                if searching and number >= early:
                    search = again._search(self.deadline)
                    if not next(iter(search), None):
                        return Failure(name, self._node_from(search.furthest), emptied=False)
        raise AssertionError("the same constraints left a reading the second time")

    def _blocked(self) -> Node | None:
        """The word at which every path runs out of values."""
        has_value = np.zeros((len(self.nodes), len(self.grammar.roles)), np.bool_)
        has_value[self.remaining[:2]] = True
        reached = self._reached(np.asarray(has_value.all(axis=1, keepdims=True)))[:, 0]
        return None if reached[-1] else self._node_from(int(np.flatnonzero(reached)[-1]))

    def _roots(self) -> list[int]:
        node, role, _, mod = self.remaining
        return list(node[(role == 0) & (mod == len(self.nodes))].tolist())

    def _node_from(self, position: int) -> Node:
        return next((node for node in self.nodes if node.start >= position), self.nodes[-1])
