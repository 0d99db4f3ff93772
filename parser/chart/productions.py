"""The context-free backbone of a grammar, with its rules' probabilities."""

from collections import Counter, defaultdict
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from parser.chart.expansion import Ordered
from parser.chart.grammar import Grammar
from parser.chart.syntax import Symbol

UNLABELLED = "_"
_LEAST_SHARE = 0.01  # for the rules without a probability, where the others have taken it all

# A phrase or a tag by its name, or a word with its tag or "".
Category = str | tuple[str, str]


class Production(NamedTuple):
    """The ordered rules that build one shape of tree, and differ only in their values."""

    mother: str
    daughters: tuple[Category, ...]
    head: int
    relations: tuple[str, ...]
    level: int
    variants: tuple[Ordered, ...]
    probability: float

    @property
    def name(self) -> str:
        """It stays the same while other rules change."""
        names = (
            each if isinstance(each, str) else f"[{'/'.join(each)}]" for each in self.daughters
        )
        marked = zip(names, self.relations, strict=True)
        items = (f"*{n}" if i == self.head else f"{n}@{r}" for i, (n, r) in enumerate(marked))
        return f"{self.mother} --> {', '.join(items)}" + f" :: level={self.level}" * bool(
            self.level
        )


def _category(symbol: Symbol) -> Category:
    return symbol.name if symbol.word is None else (symbol.word, symbol.name)


def productions_of(grammar: Grammar) -> list[Production]:
    rules = [r for r in grammar.rules if list(map(_category, r.daughters)) != [r.mother.name]]
    orders = Counter(id(rule.source) for rule in rules)
    given: defaultdict[str, float] = defaultdict(float)
    for rule in rules:
        given[rule.mother.name] += (rule.source.probability or 0) / orders[id(rule.source)]
    others = Counter(rule.mother.name for rule in rules if rule.source.probability is None)

    merged: dict[tuple[object, ...], Production] = {}
    for rule in rules:
        mother, daughters, source = rule.mother.name, rule.daughters, rule.source
        head = next((i for i, each in enumerate(daughters) if each.is_head), 0)
        relations = tuple(
            "" if i == head else d.relation or UNLABELLED for i, d in enumerate(daughters)
        )
        if source.probability is None:
            chance = max(1 - given[mother], _LEAST_SHARE) / others[mother]
        else:
            chance = source.probability / orders[id(source)]
        shape = (mother, tuple(map(_category, daughters)), head, relations, source.level)
        before = merged.get(shape, Production(*shape, (), 0.0))
        merged[shape] = Production(*shape, (*before.variants, rule), before.probability + chance)
    return list(merged.values())


def unary_ranks(productions: list[Production]) -> dict[Category, int]:
    """An only daughter ranks below its mother."""
    unary = [each for each in productions if len(each.daughters) == 1]
    below: dict[Category, list[Category]] = defaultdict(list)
    for production in unary:
        below[production.mother].append(production.daughters[0])
    try:
        return {name: rank for rank, name in enumerate(TopologicalSorter(below).static_order())}
    except CycleError as error:
        cycle = error.args[1][::-1]
        rule = next(p for p in unary if (p.mother, p.daughters[0]) in pairwise(cycle)).variants[0]
        raise rule.source.place.fault(
            f"{' --> '.join(cycle)} goes round without a word, which gives endless trees"
        ) from None
