"""A constraint dependency grammar, read from its text."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from parser.cdg.expressions import Expression, expressions
from parser.cdg.formulas import Compiler, Formula, Kind, declared
from parser.grammar_errors import GrammarError
from treebank import Scheme
from treebank.scheme import base_relation

GOVERNOR, ANY = "governor", "*"
TABLE = "the table of labels"  # the name under which it is blamed
MOST_CONSTRAINTS, MOST_ROLES, MOST_LABELS = 500, 8, 500
_DECLARATIONS: dict[str, Kind] = {"categories": "category", "roles": "role", "labels": "label"}
_STATEMENTS = (*_DECLARATIONS, "table", "unknown", "constraint", "if")


class Constraint(NamedTuple):
    name: str  # its own text, which is the message when it is broken
    formula: Formula
    line: int

    @property
    def is_binary(self) -> bool:
        return len(self.formula.variables) == 2


@dataclass(frozen=True, eq=False)
class Grammar:
    categories: tuple[str, ...]
    roles: tuple[str, ...]  # the governor first, and then the needs
    labels: tuple[str, ...]
    table: Mapping[tuple[str, str], tuple[str, ...]]  # by category and role
    unknown: tuple[str, ...]  # the categories of a word that no dictionary has
    constraints: tuple[Constraint, ...]  # the unary ones first

    def labels_for(self, category: str, role: str) -> tuple[str, ...]:
        return self.table.get((category, role), self.table.get((ANY, role), self.labels))

    def label_of(self, relation: str) -> str:
        """A subtype that the grammar does not declare counts as its relation."""
        return relation if relation in self.labels else base_relation(relation)

    def read_constraints(self, text: str) -> list[Constraint]:
        """More constraints in this grammar's terms, to add to a live network."""
        names: dict[Kind, Sequence[str]]
        names = {"category": self.categories, "role": self.roles, "label": self.labels}
        compiler = Compiler(names)
        return [_constraint(each, compiler) for each in expressions(text)]


def read_grammar(*texts: str, names: Sequence[str] = (), scheme: Scheme | None = None) -> Grammar:
    """Several texts add up. A scheme's tags and relations need no declaring."""
    statements: dict[str, list[Expression]] = {name: [] for name in _STATEMENTS}
    for number, text in enumerate(texts):
        for each in expressions(text, names[number] if names else ""):
            if each.head not in _STATEMENTS:
                raise each.fault(f"expected a list that begins with {', '.join(_STATEMENTS[:-1])}")
            statements["constraint" if each.head == "if" else each.head].append(each)

    found = {kind: list(_names(statements[name])) for name, kind in _DECLARATIONS.items()}
    if scheme:
        found["category"] += [*scheme.tags, *filter(None, [scheme.space_tag])]
        # A subtype that the grammar never mentions is to count as its relation.
        whole, listed = "\n".join(texts), scheme.relations
        own = [r for r in listed if base_relation(r) not in listed.keys() - {r} or r in whole]
        found["label"] += [*own, *[scheme.space_relation] * bool(scheme.space_tag)]
    found["role"].sort(key=lambda role: role != GOVERNOR)
    known = {kind: tuple(dict.fromkeys(each)) for kind, each in found.items()}
    known["role"] = known["role"] or (GOVERNOR,)
    for name, kind in _DECLARATIONS.items():
        most = MOST_ROLES if kind == "role" else MOST_LABELS
        if not known[kind]:
            cause = f"the grammar declares no {name}: add ({name} …)"
            raise GrammarError(cause, names[0] if names else "", 1)
        if len(known[kind]) > most:
            raise GrammarError(f"a grammar may have at most {most} {name}", line=1)
    if excess := statements["constraint"][MOST_CONSTRAINTS:]:
        raise excess[0].fault(f"a grammar may have at most {MOST_CONSTRAINTS} constraints")

    compiler = Compiler(known)
    constraints = [_constraint(each, compiler) for each in statements["constraint"]]
    unknown = [each for statement in statements["unknown"] for each in statement.arguments]
    return Grammar(
        known["category"],
        known["role"],
        known["label"],
        _table(statements["table"], known),
        tuple(declared(e, "category", known["category"]) for e in unknown) or known["category"],
        tuple(sorted(constraints, key=lambda constraint: constraint.is_binary)),
    )


def _names(statements: list[Expression]) -> Iterator[str]:
    for statement in statements:
        for each in statement.arguments:
            if each.items is not None or not each.text:
                raise each.fault(f"expected a name: is the bracket of ({statement.head} closed?")
            yield each.text


def _constraint(statement: Expression, compiler: Compiler) -> Constraint:
    parts = statement.arguments if statement.head == "constraint" else (statement,)
    named = bool(parts) and parts[0].quoted
    if len(parts) != 1 + named:
        raise statement.fault('expected (constraint "what must hold" (one test))')
    name = " ".join((parts[0].text if named else "").split() or parts[-1].written.split())
    return Constraint(name, compiler.test(parts[-1]), statement.line)


def _table(
    statements: list[Expression], known: Mapping[Kind, Sequence[str]]
) -> dict[tuple[str, str], tuple[str, ...]]:
    table: dict[tuple[str, str], tuple[str, ...]] = {}
    for row in (row for statement in statements for row in statement.arguments):
        if not row.items or len(row.items) < 3:
            raise row.fault("expected a row: (category role label …)")
        categories, given_role, *given_labels = row.items
        role = declared(given_role, "role", known["role"])
        listed = [label for each in given_labels for label in each.items or (each,)]
        labels = [declared(each, "label", known["label"]) for each in listed]
        for each in categories.items or (categories,):
            key = declared(each, "category", [*known["category"], ANY]), role
            table[key] = tuple(dict.fromkeys([*table.get(key, ()), *labels]))
    return table
