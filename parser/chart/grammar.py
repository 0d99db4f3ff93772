"""An ID/LP grammar: its ordered rules, their DCG text, and what looks wrong in it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from parser.chart.expansion import Expander, Ordered
from parser.chart.syntax import Augmentation, Chain, Entry, Item, Rule, Symbol, statements
from parser.chart.terms import Term, atom, variables_in, written
from parser.grammar_errors import GrammarError
from treebank import Scheme


@dataclass(frozen=True, eq=False)
class Grammar:
    start: str
    rules: tuple[Ordered, ...]  # those of one phrase together, as Prolog wants them
    values: Mapping[tuple[str, str], tuple[Term, ...]]  # by tag and word
    warnings: tuple[GrammarError, ...]

    def dcg(self) -> list[str]:
        """A line for each rule. Heads, relations, levels and probabilities are no part of it."""
        # A direct rule stays as it is, but for the symbols that have a parameter elsewhere.
        bearing = {tag for tag, _ in self.values} | {
            symbol.name
            for rule in self.rules
            for symbol in (rule.mother, *rule.daughters)
            if symbol.parameter is not None or not rule.source.is_direct
        }
        lines = defaultdict(list)
        for rule in self.rules:
            lines[rule.mother.name].append(_clause(rule, bearing))
        for (tag, word), values in self.values.items():
            lines[tag] += [f"{atom(tag)}({written(each)}) --> [{atom(word)}]." for each in values]
        return list(dict.fromkeys(line for each in lines.values() for line in each))


def read_grammar(text: str, name: str = "", scheme: Scheme | None = None) -> Grammar:
    """The first rule names the start symbol. A symbol that no rule defines is a tag."""
    found = statements(text, name)
    written_rules = [each for each in found if isinstance(each, Rule)]
    if not written_rules:
        raise GrammarError("the grammar has no rule, such as: s --> np, vp.", name, 1)
    expander = Expander([each for each in found if isinstance(each, Chain)])
    by_mother: defaultdict[str, list[Ordered]] = defaultdict(list)
    warnings = []
    for rule in written_rules:
        by_mother[rule.mother.name] += (orders := expander.expand(rule))
        if not orders:
            warnings.append(rule.place.fault("the LP rules allow this rule no order"))
        if any([each.name for each in order.daughters] == [rule.mother.name] for order in orders):
            cause = f"{rule.mother.name} can be its own only daughter here, which the parser skips"
            warnings.append(rule.place.fault(cause))
    values: dict[tuple[str, str], tuple[Term, ...]] = {}
    for entry in (each for each in found if isinstance(each, Entry)):
        for word in entry.words:
            values[entry.tag, word] = (*values.get((entry.tag, word), ()), entry.value)
    warnings += _unreachable(written_rules)
    warnings += _outside(written_rules, scheme) if scheme else []
    rules = tuple(rule for each in by_mother.values() for rule in each)
    warnings.sort(key=lambda warning: warning.line or 0)
    return Grammar(written_rules[0].mother.name, rules, values, tuple(warnings))


def _symbols(rule: Rule) -> list[Symbol]:
    return [item for group, _ in rule.groups for item in group if isinstance(item, Symbol)]


def _unreachable(rules: list[Rule]) -> Iterator[GrammarError]:
    below: defaultdict[str, list[str]] = defaultdict(list)
    for rule in rules:
        below[rule.mother.name] += [each.name for each in _symbols(rule) if each.word is None]
    start = rules[0].mother.name
    seen, waiting = {start}, [start]
    while waiting:
        new = set(below[waiting.pop()]) - seen
        seen |= new
        waiting += new
    for rule in rules:
        if rule.mother.name not in seen:
            seen.add(rule.mother.name)
            yield rule.place.fault(
                f"{rule.mother.name} is unreachable from the start symbol, {start}"
            )


def _outside(rules: list[Rule], scheme: Scheme) -> Iterator[GrammarError]:
    known = {"", *scheme.tags, *(rule.mother.name for rule in rules)}
    for rule in rules:
        for symbol in _symbols(rule):
            if symbol.name not in known:
                yield rule.place.fault(f"{symbol.name} has no rule, and is not a tag of the scheme")
            if symbol.relation and not scheme.has_relation(symbol.relation):
                yield rule.place.fault(f"{symbol.relation} is not a relation of the scheme")


def _clause(rule: Ordered, bearing: set[str]) -> str:
    parts = [item.goal if isinstance(item, Augmentation) else item.parameter for item in rule.items]
    taken = set(variables_in((rule.mother.parameter, *parts)))
    places = iter(["", *range(1, len(parts) + 1)])

    def text(item: Item) -> str:
        if isinstance(item, Augmentation):
            return f"{{{written(item.goal)}}}"
        variable = f"Ad{next(places)}"
        if item.word is not None:
            return f"[{atom(item.word)}{'/' + atom(item.name) if item.name else ''}]"
        if item.name not in bearing:
            return atom(item.name)
        while variable in taken:
            variable += "_"
        return (
            f"{atom(item.name)}({variable if item.parameter is None else written(item.parameter)})"
        )

    return f"{text(rule.mother)} --> {', '.join(map(text, rule.items))}."
