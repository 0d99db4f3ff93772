"""One sentence's trees by a grammar, or the partial trees where it has none."""

from itertools import islice
from typing import Any

from parser.chart import ChartParser, LimitError, Node, Parse, Parses, Phrase, read_sentence
from parser.chart.treebanks import SECONDS, parses_of
from treebank import Scheme, Tree, TreebankError, Word

MOST_LINES = 500  # of the grammar with values


def trial(parser: ChartParser, given: str | Tree, scheme: Scheme, n: int) -> dict[str, Any]:
    """As `PhraseTrialSerializer` describes it."""
    parses, ids = _parses(parser, given, scheme)
    count, trees = parses.count(), []
    for parse in islice(parses, n) if count else parses.cover():
        whole = _onto(given, ids, parse, scheme) if count and isinstance(given, Tree) else None
        tree = whole or _alone(parse, scheme)
        trees.append({"phrases": _flat(parse.tree), "score": parse.score, "tree": tree})
    try:
        lines = parses.grammar_with_values() if count else []
    except LimitError:  # the trees are still worth showing
        lines = []
    valued = {"with_values": "\n".join(lines[:MOST_LINES]), "rules_with_values": len(lines)}
    return {"count": str(count), "trees": trees, **valued}


def _parses(parser: ChartParser, given: str | Tree, scheme: Scheme) -> tuple[Parses, list[int]]:
    if isinstance(given, str):
        return parser.parse(read_sentence(given), seconds=SECONDS), []
    if not given.words:
        raise TreebankError("This sentence has no words yet.")
    for number, word in enumerate(given.words, 1):
        if scheme.tag(word) == "_":
            raise TreebankError(f"Word {number} ({word.form}) has no tag yet.")
    return parses_of(parser, given, scheme)


def _alone(parse: Parse, scheme: Scheme) -> Tree:
    words = (
        scheme.with_tag(Word(n.form, head=head, relation=relation or scheme.root_relation), n.tag)
        for n, head, relation in parse.arcs()
    )
    return Tree(tuple(words))


def _onto(tree: Tree, ids: list[int], parse: Parse, scheme: Scheme) -> Tree:
    """Only heads and relations change. A space goes under the word before it, or the first."""
    arcs, words, before = dict(zip(ids, parse.arcs(), strict=True)), [], ids[0]
    for number, word in enumerate(tree.words, 1):
        head, relation = before, scheme.space_relation
        if arc := arcs.get(number):
            head, relation = arc.head and ids[arc.head - 1], arc.relation or scheme.root_relation
            before = number
        words.append(word._replace(head=head, relation=relation))
    return tree.with_words(words)


def _flat(top: Phrase | Node) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = []
    waiting: list[tuple[Phrase | Node, int | None, bool]] = [(top, None, False)]
    while waiting:
        tree, mother, is_head = waiting.pop()
        if isinstance(tree, Node):
            named = {"category": tree.tag, "form": tree.form}
        else:
            named = {"category": tree.production.mother, "form": ""}
            below = enumerate(tree.daughters)
            waiting += reversed([(d, len(rows), i == tree.production.head) for i, d in below])
        rows.append({**named, "mother": mother, "is_head": is_head})
    return rows
