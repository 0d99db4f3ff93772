"""A grammar against annotated trees: whether it finds them, and how often it uses each rule."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from parser.chart.forest import Forest
from parser.chart.parsing import ChartParser, Parses
from parser.word_graph import node_of
from treebank import Scheme, Tree

SECONDS = 5.0
ROUNDS = 3
SMOOTHING = 0.1  # uses that every rule is given


class Coverage(NamedTuple):
    trees: int
    annotated: Forest  # those that give the annotated heads and relations
    has_heads: bool  # whether any gives the annotated heads


def parses_of(parser: ChartParser, tree: Tree, scheme: Scheme) -> tuple[Parses, list[int]]:
    """For its tagged words, with their ids. Spaces that are words are no concern of a grammar."""
    ids = [i for i, word in enumerate(tree.words, 1) if not scheme.is_space(word)]
    words = [tree.words[i - 1] for i in ids]
    nodes = [node_of(word, i, i + 1, scheme.tag(word)) for i, word in enumerate(words)]
    return parser.parse(nodes, seconds=SECONDS), ids


def coverage(parser: ChartParser, tree: Tree, scheme: Scheme) -> Coverage:
    parses, ids = parses_of(parser, tree, scheme)
    starts = {0: -1} | {word: start for start, word in enumerate(ids)}
    words = dict(enumerate(tree.words[i - 1] for i in ids))
    heads = {start: starts.get(word.head or 0, len(ids)) for start, word in words.items()}
    relations = {start: word.relation for start, word in words.items() if word.head}
    trees, has_heads = parses.count(), bool(parses.keep(heads, {}).forest)
    return Coverage(trees, parses.keep(heads, relations).forest, has_heads)


def estimate(parser: ChartParser, annotated: Iterable[Forest]) -> dict[str, float]:
    """By rule name. Where several derivations give an annotated tree, they share it, by EM."""
    productions, forests = parser.backbone.productions, list(filter(None, annotated))
    chances = [1.0] * len(productions)
    for _ in range(ROUNDS):
        uses = [SMOOTHING] * len(productions)
        for forest in forests:
            _add_uses(forest, chances, uses)
        totals: defaultdict[str, float] = defaultdict(float)
        for production, used in zip(productions, uses, strict=True):
            totals[production.mother] += used
        chances = [used / totals[each.mother] for each, used in zip(productions, uses, strict=True)]
    return {each.name: chance for each, chance in zip(productions, chances, strict=True)}


def _add_uses(forest: Forest, chances: list[float], uses: list[float]) -> None:
    inside, weights = {-1: 1.0}, {}
    for item in forest.order:
        weights[item] = [
            inside[left] * inside[last] * (chances[rule] if dot == 1 else 1) if dot else 1.0
            for rule, dot, left, last in forest.edges[item]
        ]
        inside[item] = sum(weights[item])
    if not (total := sum(inside[root] for root in forest.roots)):
        return  # too unlikely for a float
    share = defaultdict(float, {root: inside[root] / total for root in forest.roots})
    for item in reversed(forest.order):
        for (rule, dot, left, last), weight in zip(forest.edges[item], weights[item], strict=True):
            if dot and weight:
                part = share[item] * weight / inside[item]
                share[left] += part
                share[last] += part
                uses[rule] += part * (dot == 1)
