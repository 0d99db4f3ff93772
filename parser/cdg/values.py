"""Role values as columns of numbers, and what a formula says of many of them at once."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from parser.cdg.formulas import Formula
from parser.cdg.grammar import Grammar
from parser.core.kernel import Flags, Ints
from parser.word_graph import Node
from treebank import TreebankError

NIL = 0  # as a position, and as a symbol


class Values(NamedTuple):
    """A label and a modifiee for a role of a node. The modifiee one past the nodes is nil."""

    node: Ints
    role: Ints
    label: Ints
    mod: Ints

    def select(self, chosen: Any) -> "Values":
        return Values(*(column[chosen] for column in self))


class Words:
    """The nodes of a sentence, in order of their starts, with their facts as numbers."""

    def __init__(self, grammar: Grammar, nodes: Sequence[Node]) -> None:
        self.grammar, self.nodes = grammar, nodes
        self.nil = len(nodes)
        self._symbols: dict[str | None, int] = {None: NIL}
        self._columns: dict[tuple[str, str], Ints] = {}
        self.roles, self.labels = self.codes(grammar.roles), self.codes(grammar.labels)
        # On any one path, starts have the order of the words' numbers.
        self.positions = np.array([*(node.start + 1 for node in nodes), NIL])

    def code(self, symbol: str | None) -> int:
        return self._symbols.setdefault(symbol, len(self._symbols))

    def codes(self, symbols: Iterable[str | None]) -> Ints:
        return np.array([self.code(symbol) for symbol in symbols])

    def column(self, accessor: str, feature: str) -> Ints:
        if (accessor, feature) not in self._columns:
            field = {"cat": "tag", "word": "form", "lemma": "lemma"}.get(accessor)
            facts = [getattr(n, field) if field else n.features.get(feature) for n in self.nodes]
            self._columns[accessor, feature] = self.codes([*facts, None])
        return self._columns[accessor, feature]

    def node_at(self, position: int) -> int:
        there = np.flatnonzero(self.positions == position)
        if len(there) > 1:
            raise TreebankError(
                f"the grammar asks about word {position}, which could be several words or tags "
                f"here: ask about (pos y) where (eq (pos y) {position})"
            )
        return int(there[0]) if len(there) else self.nil

    def domain(self, roles: Iterable[int], governors: Flags | None = None) -> Values:
        """All that the table allows those roles, and `governors` [node, mod, label] the first."""
        grammar, n = self.grammar, self.nil
        numbers = {label: number for number, label in enumerate(grammar.labels)}
        table = np.zeros((n, len(grammar.roles), len(numbers)), np.bool_)
        for role in roles:
            for node, word in enumerate(self.nodes):
                labels = grammar.labels_for(word.tag, grammar.roles[role])
                table[node, role, [numbers[label] for label in labels]] = True
        allowed = np.repeat(table[..., None], n + 1, axis=3)
        if governors is not None:
            allowed[:, 0] &= governors.transpose(0, 2, 1)
        return Values(*np.nonzero(allowed))


class Evaluation:
    """Formulas over x and y, whose columns broadcast against each other."""

    def __init__(self, words: Words, x: Values, y: Values | None = None) -> None:
        self._words, self._bound = words, {"x": x, "y": y or x}
        self._known: dict[Formula, Any] = {}

    @classmethod
    def of_pairs(cls, words: Words, x: Values, y: Values) -> "Evaluation":
        return cls(words, x.select(np.s_[:, None]), y.select(np.s_[None, :]))

    def __call__(self, formula: Formula) -> Any:
        if formula not in self._known:
            self._known[formula] = self._evaluate(formula)
        return self._known[formula]

    def can_be(self, truth: bool, formula: Formula, variable: str) -> Any:
        """Whether it might, whatever the other variable is. It errs towards yes."""
        if formula.variables <= {variable}:
            return self(formula) == truth
        if formula.operator == "not":
            return self.can_be(not truth, formula.parts[0], variable)
        if formula.operator not in ("and", "or"):
            return np.True_
        combine = np.logical_and if (formula.operator == "and") == truth else np.logical_or
        result = self.can_be(truth, formula.parts[0], variable)
        for part in formula.parts[1:]:
            result = combine(result, self.can_be(truth, part, variable))
        return result

    def _evaluate(self, formula: Formula) -> Any:
        words, parts, text = self._words, formula.parts, formula.text
        match formula.operator:
            case "and" | "or" as operator:
                combine, result = np.logical_and if operator == "and" else np.logical_or, None
                for part in sorted(parts, key=lambda part: len(part.variables)):  # small first
                    result = self(part) if result is None else combine(result, self(part))
                return result
            case "not":
                return np.logical_not(self(parts[0]))
            case "eq":
                return self(parts[0]) == self(parts[1])
            case "lt":
                return (self(parts[0]) != NIL) & (self(parts[0]) < self(parts[1]))
            case "elt":
                members = [self(part) for part in parts[1:]]
                among = np.zeros(max(members, default=0) + 2, np.bool_)
                among[members] = True
                return among.take(self(parts[0]), mode="clip")
            case "has":
                return words.column("feat", text)[self._node(parts[0])] != NIL
            case "cat" | "word" | "lemma" | "feat" as accessor:
                return words.column(accessor, text)[self._node(parts[0])]
            case "pos" | "mod":
                return words.positions[self._node(formula)]
            case "lab":
                return words.labels[self._bound[text].label]
            case "rid":
                return words.roles[self._bound[text].role]
            case "variable":
                return self._bound[text].node * len(words.roles) + self._bound[text].role + 1
            case "number":
                return int(text)
            case "symbol":
                return words.code(text)
        return NIL

    def _node(self, position: Formula) -> Any:
        if position.operator == "pos":
            return self._bound[position.text].node
        if position.operator == "mod":
            return self._bound[position.text].mod
        return self._words.node_at(int(position.text)) if position.text else self._words.nil
