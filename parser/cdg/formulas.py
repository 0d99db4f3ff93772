"""The logic of constraints: from expressions to checked formulas."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

from parser.cdg.expressions import Expression

Kind = Literal["truth", "position", "category", "label", "role", "text", "variable"]
Field = Literal["node", "role", "label", "mod"]

_SPELLINGS = {
    **dict.fromkeys(["∧", "&"], "and"),
    **dict.fromkeys(["∨", "|"], "or"),
    **dict.fromkeys(["~", "∼", "¬"], "not"),
    **dict.fromkeys(["⇒", "→", "=>"], "if"),
    **{"=": "eq", "<": "lt", ">": "gt", "∈": "elt"},
}
_OF_VARIABLE: dict[str, tuple[Kind, Field]] = {
    "pos": ("position", "node"),
    "mod": ("position", "mod"),
    "rid": ("role", "role"),
    "lab": ("label", "label"),
}
_OF_POSITION: dict[str, Kind] = {"cat": "category", "word": "text", "lemma": "text"}
_CONNECTIVES = ("and", "or", "not", "if", "eq", "lt", "gt", "elt")
_ARITY = {"not": 1, "if": 2, "eq": 2, "lt": 2, "gt": 2, "elt": 2, "feat": 2, "fe": 1}
_ARITY |= dict.fromkeys([*_OF_VARIABLE, *_OF_POSITION], 1)


@dataclass(frozen=True, eq=False, slots=True)
class Formula:
    """A test, or a term in one. Equal ones are one object, so that each is evaluated once."""

    operator: str
    kind: Kind
    parts: tuple["Formula", ...]
    text: str  # a variable's name, a constant, or a feature's name
    reads: frozenset[tuple[str, Field]]
    variables: frozenset[str]


class Compiler:
    def __init__(self, declared: Mapping[Kind, Collection[str]]) -> None:
        self._declared = declared
        self._made: dict[tuple[object, ...], Formula] = {}

    def test(self, given: Expression) -> Formula:
        operator, arguments = self._call(given, _CONNECTIVES, "a test, such as (eq (lab x) subj)")
        if operator in ("and", "or", "not"):
            return self._make(operator, "truth", *map(self.test, arguments))
        first, second = arguments
        if operator == "if":
            unless = self._make("not", "truth", self.test(first))
            return self._make("or", "truth", unless, self.test(second))
        if operator == "elt":
            return self._membership(first, second)
        if operator == "eq":
            return self._equality(first, second)
        order = [self._position(first), self._position(second)]
        return self._make("lt", "truth", *(order if operator == "lt" else order[::-1]))

    def _equality(self, first: Expression, second: Expression) -> Formula:
        if _is_constant(first):
            first, second = second, first
        if _is_constant(first):
            raise first.fault("this compares two constants; a variable is x or y")
        term = self._term(first)
        other = self._constant(second, term.kind) if _is_constant(second) else self._term(second)
        if term.kind != other.kind and {term.kind, other.kind} & {"position", "variable"}:
            raise second.fault(f"a {term.kind} cannot be compared with a {other.kind}")
        return self._make("eq", "truth", term, other)

    def _membership(self, member: Expression, group: Expression) -> Formula:
        if group.head == "fe" and len(group.arguments) == 1 and group.arguments[0].items:
            if member.items is not None:
                raise member.fault("expected a feature's name, as in (elt surface (fe (pos x)))")
            return self._make("has", "truth", self._position(group.arguments[0]), text=member.text)
        if group.items is None or any(each.items is not None for each in group.items):
            raise group.fault("expected a list of constants, such as (subj obj)")
        term = self._term(member)
        return self._make(
            "elt", "truth", term, *(self._constant(e, term.kind) for e in group.items)
        )

    def _term(self, given: Expression) -> Formula:
        if given.items is None and not _is_constant(given):
            reads = [(given.text, "node"), (given.text, "role")]
            return self._make("variable", "variable", text=given.text, reads=reads)
        accessors = [*_OF_VARIABLE, *_OF_POSITION, "feat"]
        operator, (first, *rest) = self._call(given, accessors, "a value, such as (lab x)")
        if operator in _OF_VARIABLE:
            if first.items is not None or _is_constant(first):
                raise first.fault(f"{operator} takes a variable, x or y")
            kind, field = _OF_VARIABLE[operator]
            return self._make(operator, kind, text=first.text, reads=[(first.text, field)])
        if operator == "feat":
            if rest[0].items is not None:
                raise rest[0].fault("expected a feature's name, as in (feat (pos x) Number)")
            return self._make("feat", "text", self._position(first), text=rest[0].text)
        return self._make(operator, _OF_POSITION[operator], self._position(first))

    def _position(self, given: Expression) -> Formula:
        term = self._constant(given, "position") if _is_constant(given) else self._term(given)
        if term.kind != "position":
            raise given.fault("expected a position, such as (pos x) or (mod x)")
        return term

    def _constant(self, given: Expression, kind: Kind) -> Formula:
        text = given.text
        if text == "nil" and not given.quoted:
            return self._make("nil", kind)
        if kind == "position":
            if not (text.isascii() and text.isdigit() and len(text) < 7 and int(text)):
                raise given.fault(f'"{text}" is no position: expected nil, or a number from 1')
            return self._make("number", kind, text=text)
        if kind == "variable":
            raise given.fault("a variable can be compared only with the other one")
        if kind in self._declared:
            declared(given, kind, self._declared[kind])
        return self._make("symbol", kind, text=text)

    def _call(
        self, given: Expression, known: Collection[str], wanted: str
    ) -> tuple[str, tuple[Expression, ...]]:
        operator, arguments = _SPELLINGS.get(given.head, given.head), given.arguments
        if operator not in known:
            typo = given.head and operator not in _ARITY and operator not in _CONNECTIVES
            hint = f'"{operator}" is unknown{_suggestion(operator, known)}: ' if typo else ""
            raise given.fault(f"{hint}expected {wanted}")
        if len(arguments) != _ARITY.get(operator, max(1, len(arguments))):
            wanted = str(_ARITY.get(operator, "1 or more"))
            raise given.fault(f"{given.head} takes {wanted} after it, and has {len(arguments)}")
        return operator, arguments

    def _make(
        self,
        operator: str,
        kind: Kind,
        *parts: Formula,
        text: str = "",
        reads: Collection[tuple[str, str]] = (),
    ) -> Formula:
        key = (operator, kind, parts, text)
        if key not in self._made:
            fields = frozenset(reads).union(*(part.reads for part in parts))
            variables = frozenset(variable for variable, _ in fields)
            self._made[key] = Formula(operator, kind, parts, text, fields, variables)  # type: ignore[arg-type]
        return self._made[key]


def declared(given: Expression, kind: str, names: Collection[str]) -> str:
    if given.items is not None:
        raise given.fault(f"expected a {kind}, and found a list")
    if given.text not in names:
        raise given.fault(
            f'"{given.text}" is not a declared {kind}{_suggestion(given.text, names)}'
        )
    return given.text


def _is_constant(given: Expression) -> bool:
    return given.items is None and (given.quoted or given.text not in ("x", "y"))


def _suggestion(text: str, names: Collection[str]) -> str:
    folded = {name.lower(): name for name in names}
    close = get_close_matches(text.lower(), folded, 1)
    return f' (is "{folded[close[0]]}" meant?)' if close else ""
