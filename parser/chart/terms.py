"""Parameters and augmentations: their syntax, which is a small part of Prolog's, and their text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from parser.chart.tokens import Tokens

MOST_DEPTH, MOST_GOALS = 12, 50
COMPARISONS = ("=", "\\=", "==", "\\==", "<", ">", "=<", ">=")


@dataclass(frozen=True)
class Variable:
    name: str


@dataclass(frozen=True)
class Operation:
    """A goal, or a sum."""

    operator: str
    parts: tuple["Term", ...]


# A list is a tuple. None stands for a value that is not known, and is written `_`.
Term: TypeAlias = "Variable | Operation | str | int | tuple[Term, ...] | None"


def read_term(tokens: Tokens, depth: int = 0) -> Term:
    if depth > MOST_DEPTH:
        raise tokens.place().fault(f"brackets may be nested at most {MOST_DEPTH} deep")
    if tokens.took("["):
        items = [] if tokens.at("]") else [read_term(tokens, depth + 1)]
        while tokens.took(","):
            items.append(read_term(tokens, depth + 1))
        tokens.expect("]", '"," or "]"')
        return tuple(items)
    token = tokens.next
    text = tokens.name("a value: a name, a number, a list in [ ], or a Variable")
    if token.kind == "number":
        if not text.isdigit() or len(text) > 9:
            raise tokens.place(token).fault("a number here is whole, with at most nine digits")
        return int(text)
    if tokens.at("(") and token.end == tokens.next.start:
        raise tokens.place(token).fault(f'"{text}(" is not known: the only call is member(X, List)')
    if token.kind == "name" and re.fullmatch("[A-Z_][A-Za-z0-9_]*", text):
        return None if text == "_" else Variable(text)
    return text


def read_goal(tokens: Tokens, depth: int = 0, operators: str = ";,") -> Operation:
    if not operators:
        return _simple_goal(tokens, depth)
    parts = [read_goal(tokens, depth, operators[1:])]
    while tokens.took(operators[0]):
        if len(parts) == MOST_GOALS:
            raise tokens.place().fault(f"an augmentation may have at most {MOST_GOALS} tests")
        parts.append(read_goal(tokens, depth, operators[1:]))
    return Operation(operators[0], tuple(parts)) if len(parts) > 1 else parts[0]


def _simple_goal(tokens: Tokens, depth: int) -> Operation:
    if depth > MOST_DEPTH:
        raise tokens.place().fault(f"brackets may be nested at most {MOST_DEPTH} deep")
    if tokens.took("\\+"):
        return Operation("\\+", (_simple_goal(tokens, depth + 1),))
    if tokens.took("("):
        goal = read_goal(tokens, depth + 1)
        tokens.expect(")")
        return goal
    if tokens.next[:2] == ("name", "member") and tokens.ahead("("):
        tokens.take(), tokens.take()
        member = read_term(tokens, depth)
        tokens.expect(",")
        goal = Operation("member", (member, read_term(tokens, depth)))
        tokens.expect(")")
        return goal
    left = read_term(tokens, depth)
    if tokens.next[:2] == ("name", "is"):
        tokens.take()
        total = read_term(tokens, depth)
        if tokens.at("+", "-"):
            total = Operation(tokens.take().text, (total, read_term(tokens, depth)))
        return Operation("is", (left, total))
    if not tokens.at(*COMPARISONS):
        raise tokens.expected(f"one of {' '.join(COMPARISONS)} is")
    return Operation(tokens.take().text, (left, read_term(tokens, depth)))


def variables_in(term: Term) -> Iterator[str]:
    if isinstance(term, Variable):
        yield term.name
    elif isinstance(term, Operation | tuple):
        for part in term.parts if isinstance(term, Operation) else term:
            yield from variables_in(part)


def atom(text: str) -> str:
    if re.fullmatch("[a-z][A-Za-z0-9_]*", text) and text not in _PROLOG_OPERATORS:
        return text
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


def written(term: Term, inner: bool = False) -> str:
    match term:
        case Variable(name):
            return name
        case Operation("member", (member, items)):
            return f"member({written(member)}, {written(items)})"
        case Operation("\\+", (goal,)):
            return f"\\+ ({written(goal)})"
        case Operation("," | ";" as operator, goals):
            text = {",": ", ", ";": " ; "}[operator].join(written(each, True) for each in goals)
            return f"({text})" if inner else text
        case Operation(operator, parts):
            return f" {operator} ".join(map(written, parts))
        case tuple():
            return f"[{', '.join(map(written, term))}]"
        case str():
            return atom(term)
    return "_" if term is None else str(term)


_PROLOG_OPERATORS = frozenset(
    ("is", "mod", "rem", "div", "xor", "dynamic", "table", "public", "as")
)
