"""The bottom-up chart, and the shared packed forest that it holds.

The chart has, for each start and each category or begun rule, the set of its ends as the bits of an
integer. So one `or` extends a rule over every end at once. Rules that begin alike share a path in a
trie. Starts are taken from right to left, so all that lies further on is complete.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from parser.chart.forest import MOST_EDGES, Constituent, Edge, Forest, too_large
from parser.chart.productions import Category, Production, unary_ranks
from parser.grammar_errors import Deadline
from parser.word_graph import Node

Key = tuple[Category | int, int, int, int]  # a category or a production, its dot, start and end


@dataclass(eq=False)
class Prefix:
    longer: dict[Category, "Prefix"] = field(default_factory=dict)
    completes: set[str] = field(default_factory=set)
    productions: list[int] = field(default_factory=list)


class Backbone:
    def __init__(self, productions: list[Production]) -> None:
        self.productions, self.ranks, self.root = productions, unary_ranks(productions), Prefix()
        self.paths: list[list[Prefix]] = []
        for number, production in enumerate(productions):
            path = [self.root]
            for daughter in production.daughters:
                path.append(path[-1].longer.setdefault(daughter, Prefix()))
            path[-1].completes.add(production.mother)
            path[-1].productions.append(number)
            self.paths.append(path)


class Chart:
    def __init__(self, backbone: Backbone, nodes: Sequence[Node], deadline: Deadline) -> None:
        self._backbone, self._nodes, self._deadline = backbone, nodes, deadline
        size = max(node.end for node in nodes) + 1
        self._found: list[dict[Category, int]] = [{} for _ in range(size)]
        self._begun: list[dict[Prefix, int]] = [{} for _ in range(size)]
        self._words: defaultdict[tuple[Category, int, int], list[int]] = defaultdict(list)
        for number, (start, end, form, tag, *_) in enumerate(nodes):
            for category in (tag, (form, tag), (form, "")):
                self._words[category, start, end].append(number)
                self._found[start][category] = self._found[start].get(category, 0) | 1 << end
        for start in reversed(range(size)):
            deadline.check()
            self._fill(start)

    def _fill(self, start: int) -> None:
        first, later = self._backbone.root.longer, self._found
        found, begun = later[start], self._begun[start]
        waiting = [(first[category], ends) for category, ends in found.items() if category in first]
        while waiting:
            prefix, ends = waiting.pop()
            if not (new := ends & ~begun.get(prefix, 0)):
                continue
            begun[prefix] = begun.get(prefix, 0) | new
            for mother in prefix.completes:
                found[mother] = found.get(mother, 0) | new
                if mother in first:
                    waiting.append((first[mother], new))
            longer, reached = prefix.longer, dict[Prefix, int]()
            while new and longer:
                there = later[end := new.bit_length() - 1]
                new ^= 1 << end
                for category in longer.keys() & there.keys():
                    reached[longer[category]] = reached.get(longer[category], 0) | there[category]
            waiting += reached.items()

    def has(self, category: Category, start: int, end: int) -> bool:
        return bool(self._found[start].get(category, 0) >> end & 1)

    def constituents(self) -> list[Constituent]:
        """Every phrase and tagged word, whether or not a whole tree has it."""
        return [
            Constituent(category, start, end)
            for start, found in enumerate(self._found)
            for category in found
            for end in range(start + 1, len(self._found))
            if isinstance(category, str) and self.has(category, start, end)
        ]

    def forest(self, roots: Iterable[Constituent], scores: Sequence[float]) -> Forest:
        """All that lies under those constituents, less what a rule of a higher level covers."""
        productions, paths = self._backbone.productions, self._backbone.paths
        keys: list[Key] = [(category, 0, start, end) for category, start, end in roots]
        numbers = {key: number for number, key in enumerate(keys)}
        top, size = len(keys), 0
        edges: list[list[Edge]] = []
        ending: dict[tuple[Category, int], int] = {}
        complete: dict[int, dict[Category | int, list[int]]] = {}

        def item(key: Key) -> int:
            if (number := numbers.get(key)) is None:
                number = numbers[key] = len(keys)
                keys.append(key)
            return number

        def splits(production: int, dot: int, start: int, end: int) -> list[Edge]:
            last = productions[production].daughters[dot - 1]
            if dot == 1:
                return [(production, 1, -1, item((last, 0, start, end)))]
            if (last, end) not in ending:
                ending[last, end] = sum(1 << i for i in range(end) if self.has(last, i, end))
            cuts, found = self._begun[start][paths[production][dot - 1]] & ending[last, end], []
            while cuts:
                cuts ^= 1 << (cut := cuts.bit_length() - 1)
                left, right = item((production, dot - 1, start, cut)), item((last, 0, cut, end))
                found.append((production, dot, left, right))
            return found

        for what, dot, start, end in keys:  # which grows
            if isinstance(what, int):
                found = splits(what, dot, start, end)
            else:
                if start not in complete:
                    self._deadline.check()
                    complete[start] = self._complete_at(start)
                begun, found = self._begun[start], []
                rules = [p for p in complete[start].get(what, ()) if begun[paths[p][-1]] >> end & 1]
                level = max([productions[each].level for each in rules], default=0)
                for rule in rules:
                    if productions[rule].level == level:
                        found += splits(rule, len(paths[rule]) - 1, start, end)
                found += [(-1, 0, -1, node) for node in self._words.get((what, start, end), ())]
            edges.append(found)
            if (size := size + len(found)) > MOST_EDGES:
                raise too_large()

        # Shorter stretches first, and in one stretch a daughter before what it begins.
        ranks = self._backbone.ranks
        heights = [
            (end - start, dot, 0 if isinstance(what, int) else ranks.get(what, -1))
            for what, dot, start, end in keys
        ]
        order = sorted(range(len(keys)), key=heights.__getitem__)
        labels = [None if isinstance(k[0], int) else Constituent(k[0], k[2], k[3]) for k in keys]
        return Forest(productions, self._nodes, scores, labels, edges, order, list(range(top)))

    def _complete_at(self, start: int) -> dict[Category | int, list[int]]:
        by_mother: dict[Category | int, list[int]] = {}
        for number in sorted(p for prefix in self._begun[start] for p in prefix.productions):
            by_mother.setdefault(self._backbone.productions[number].mother, []).append(number)
        return by_mother
