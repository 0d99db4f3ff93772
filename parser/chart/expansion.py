"""From an ID rule to the ordered rules that the LP rules allow."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise, product
from typing import NamedTuple

from parser.chart.syntax import Augmentation, Chain, Item, Rule, Symbol

MOST_RULES = 20_000
_MOST_STEPS = 25 * MOST_RULES  # for orders that are begun and cannot be finished


class Ordered(NamedTuple):
    mother: Symbol
    items: tuple[Item, ...]
    source: Rule

    @property
    def daughters(self) -> tuple[Symbol, ...]:
        return tuple(item for item in self.items if isinstance(item, Symbol))


def label(item: Item) -> str:
    if isinstance(item, Augmentation):
        return f"{{{item.number}:}}"
    return (item.word or item.name) + f"@{item.relation}" * bool(item.relation)


def _fits(pattern: Item, item: Item) -> bool:
    """What an LP rule leaves unsaid does not matter."""
    if isinstance(pattern, Symbol) and isinstance(item, Symbol):
        return all(
            want in (None, "", has) or want is False
            for want, has in zip(pattern, item, strict=True)
        )
    return (
        isinstance(pattern, Augmentation)
        and isinstance(item, Augmentation)
        and pattern.number == item.number
    )


class Expander:
    def __init__(self, chains: Sequence[Chain]) -> None:
        self._pairs = {pair for chain in chains for pair in combinations(chain.items, 2)}
        self._patterns = {item for pair in self._pairs for item in pair}
        self._made = self._steps = 0
        earlier = defaultdict(list)
        for chain in chains:
            for before, after in pairwise(chain.items):
                earlier[after].append(before)
        try:
            TopologicalSorter(earlier).prepare()
        except CycleError as error:
            cycle = error.args[1]
            links = set(pairwise(cycle))
            last = [chain for chain in chains if links & set(pairwise(chain.items))][-1]
            names = " << ".join(map(label, cycle))
            raise last.place.fault(f"the LP rules are cyclic: {names}") from None

    def expand(self, rule: Rule) -> list[Ordered]:
        found: dict[tuple[Item, ...], None] = {}
        choices = [([], group) if optional else (group,) for group, optional in rule.groups]
        for chosen in product(*choices):
            items = [item for group in chosen for item in group]
            self._step(rule)
            if any(isinstance(item, Symbol) for item in items):
                for order in [tuple(items)] if rule.is_direct else self._orders(items, rule):
                    found[order] = None
                    if self._made + len(found) > MOST_RULES:
                        raise self._too_many(rule)
        self._made += len(found)
        return [Ordered(rule.mother, items, rule) for items in found]

    def _orders(self, items: list[Item], rule: Rule) -> Iterator[tuple[Item, ...]]:
        patterns = [[each for each in self._patterns if _fits(each, item)] for item in items]
        # An augmentation that no LP rule places goes at the end.
        placed = [i for i, item in enumerate(items) if isinstance(item, Symbol) or patterns[i]]
        last = tuple(item for i, item in enumerate(items) if i not in placed)
        before = {
            j: {
                i for i in placed if i != j and self._pairs & set(product(patterns[i], patterns[j]))
            }
            for j in placed
        }

        def orders(left: list[int]) -> Iterator[tuple[Item, ...]]:
            self._step(rule)
            if not left:
                yield last
            tried = set()
            for first in left:
                if items[first] not in tried and before[first].isdisjoint(left):
                    tried.add(items[first])
                    for rest in orders([i for i in left if i != first]):
                        yield (items[first], *rest)

        return orders(placed)

    def _step(self, rule: Rule) -> None:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise self._too_many(rule)

    def _too_many(self, rule: Rule) -> Exception:
        return rule.place.fault(
            f"with this rule the grammar expands past {MOST_RULES:,} ordered rules: add LP rules, "
            "or group some daughters into a phrase"
        )
