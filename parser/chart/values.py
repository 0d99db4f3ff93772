"""Contextual constraints and actions: the forest of values (Kadlec 2007, section 4).

A subtree's state is the set of values that its top can have. Values pass upwards only, and a
rule's augmentations run once all its daughters are found.
"""

import operator
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, cast

from parser.chart.forest import Forest
from parser.chart.productions import Category, Production
from parser.chart.syntax import Augmentation
from parser.chart.terms import Operation, Term, Variable, atom, written
from parser.grammar_errors import Deadline, LimitError
from parser.word_graph import Node

MOST_VALUES = 500  # of one subtree
MOST_SIZE = 200  # of one value, in names and brackets
Bindings = frozenset[tuple[str, Term]]
_ORDERS = {"<": operator.lt, ">": operator.gt, "=<": operator.le, ">=": operator.ge}
_CLASH = Variable("clash")


class Values:
    def __init__(
        self,
        entered: Mapping[tuple[str, str], Sequence[Term]],
        nodes: Sequence[Node],
        deadline: Deadline,
    ) -> None:
        self._entered, self._nodes, self._deadline = entered, nodes, deadline

    def word(self, node: int) -> frozenset[Term]:
        """The flags written after its tag; or else the grammar's entries; or else any value."""
        word = self._nodes[node]
        if flags := [name for name, value in word.features.items() if value == "yes"]:
            return frozenset([tuple(int(f) if f.isdecimal() and len(f) < 10 else f for f in flags)])
        return frozenset(self._entered.get((word.tag, word.form), [None]))

    def extend(
        self, production: Production, dot: int, left: Any, last: frozenset[Term]
    ) -> frozenset[Any] | None:
        variants = production.variants
        begun = {
            (number, after)
            for number, before in left or [(number, frozenset()) for number in range(len(variants))]
            for value in last
            if (after := _unified(variants[number].daughters[dot - 1].parameter, value, before))
            is not None
        }
        state: set[Any] = begun
        if dot == len(production.daughters):
            state = {
                _limited(_value(variants[number].mother.parameter, dict(solution)))
                for number, bindings in begun
                for solution in self._solutions(_goal(variants[number].items), bindings)
            }
        if len(state) > MOST_VALUES * len(variants):
            raise LimitError(f"{production.mother} has more than {MOST_VALUES} values at once")
        return frozenset(state) or None

    def accepts(self, state: Any) -> bool:
        return True

    def _solutions(self, goal: Any, bindings: Bindings) -> Iterator[Bindings]:
        self._deadline.check()
        name, parts = goal.operator, goal.parts
        if name == ",":
            found = {bindings}
            for part in parts:
                found = {after for before in found for after in self._solutions(part, before)}
                if len(found) > MOST_VALUES:
                    raise LimitError(f"an augmentation has more than {MOST_VALUES} solutions")
            yield from found
        elif name == ";":
            yield from (after for part in parts for after in self._solutions(part, bindings))
        elif name in ("\\+", "\\=", "\\=="):
            opposite = parts[0] if name == "\\+" else Operation(name[1:], parts)
            if next(self._solutions(opposite, bindings), None) is None:
                yield bindings
        else:
            yield from _tested(name, parts[0], parts[1], bindings)


def _goal(items: Sequence[object]) -> Operation:
    return Operation(",", tuple(item.goal for item in items if isinstance(item, Augmentation)))


def _tested(name: str, left: Term, right: Term, bindings: Bindings) -> Iterator[Bindings]:
    a, b = _value(left, dict(bindings)), _value(right, dict(bindings))
    if name == "==":
        yield from [bindings] * (a == b and _is_known(a))
        return
    if name in _ORDERS:
        yield from [bindings] * (isinstance(a, int) and isinstance(b, int) and _ORDERS[name](a, b))
        return
    offered = (b if isinstance(b, tuple) else ()) if name == "member" else (b,)
    for each in offered if name != "is" or isinstance(b, int) else ():
        after = _unified(left, each, bindings)
        if name == "=" and after is not None:
            after = _unified(right, _value(left, dict(after)), after)
        if after is not None:
            yield after


def _value(term: Term, bindings: Mapping[str, Term]) -> Term:
    match term:
        case Variable(name):
            return bindings.get(name)
        case Operation(sign, parts):
            a, b = (_value(part, bindings) for part in parts)
            if isinstance(a, int) and isinstance(b, int):
                return a + b if sign == "+" else a - b
            return None
        case tuple():
            return tuple(_value(part, bindings) for part in term)
    return term


def _merged(a: Term, b: Term) -> Term:
    if a is None or b is None:
        return b if a is None else a
    if isinstance(a, tuple) and isinstance(b, tuple) and len(a) == len(b):
        parts = tuple(map(_merged, a, b))
        return _CLASH if _CLASH in parts else parts
    return a if a == b else _CLASH


def _unified(pattern: Term, value: Term, bindings: Bindings) -> Bindings | None:
    known = dict(bindings)

    def bind(term: Term, given: Term) -> bool:
        if given is None:
            return True
        if isinstance(term, Variable):
            known[term.name] = _limited(_merged(known.get(term.name), given))
            return known[term.name] != _CLASH
        if isinstance(term, tuple) and isinstance(given, tuple) and len(term) == len(given):
            return all(map(bind, term, given))
        return term is None or term == given

    return frozenset(known.items()) if bind(pattern, value) else None


def _is_known(value: Term) -> bool:
    return all(map(_is_known, value)) if isinstance(value, tuple) else value is not None


def _limited(value: Term) -> Term:
    parts = [value]
    for part in parts:  # which grows
        parts += part if isinstance(part, tuple) else ()
        if len(parts) > MOST_SIZE:
            raise LimitError(f"a value has grown to more than {MOST_SIZE} parts")
    return value


def grammar_with_values(forest: Forest, start: str) -> list[str]:
    """Plain context-free rules that give the same trees for this input as the constraints do.

    `forest` is straight from `Values`. A symbol is named for its category and its values.
    """

    def name(item: int) -> str:
        category = cast(tuple[Category, int, int], forest.labels[item])[0]
        if not isinstance(category, str):
            return f"[{atom(category[0])}{'/' + atom(category[1]) if category[1] else ''}]"
        return atom(f"{category}={'|'.join(sorted(map(written, forest.states[item])))}")

    rows: defaultdict[int, set[tuple[str, ...]]] = defaultdict(set, {-1: {()}})
    rules = {f"+{atom(start)} --> {name(root)}.": None for root in forest.roots}
    for item in forest.order:
        label = forest.labels[item]
        for rule, dot, left, last in forest.edges[item]:
            if not dot:
                word = forest.nodes[last]
                found: set[tuple[str, ...]] = {(f"[{atom(word.form)}/{atom(word.tag)}]",)}
            else:
                production = forest.productions[rule]
                mark = production.relations[dot - 1]
                daughter = f"{name(last)}@{atom(mark)}" if mark else f"*{name(last)}"
                found = {(*row, daughter) for row in rows[left]}
            if label is None:
                rows[item] |= found
            elif isinstance(label.category, str):
                rules |= {f"+{name(item)} --> {', '.join(row)}.": None for row in sorted(found)}
    return list(rules)
