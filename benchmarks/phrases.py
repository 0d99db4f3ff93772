"""The Thai phrase-structure grammar's coverage, and the chart parser's speed against NLTK's."""

import math
import statistics
import time
from collections import Counter
from collections.abc import Sequence
from functools import partial
from importlib.resources import files

import nltk
from nltk.parse import chart, earleychart

from benchmarks.public_data import trees_of
from benchmarks.timing import fastest
from parser.chart import ChartParser, LimitError, Node, coverage, estimate, read_grammar
from parser.chart.productions import Category
from parser.chart.treebanks import parses_of
from treebank import NAIST, Tree, read_trees

RIVALS = (
    chart.TopDownChartParser,
    chart.BottomUpChartParser,
    chart.BottomUpLeftCornerChartParser,
    chart.LeftCornerChartParser,
    earleychart.EarleyChartParser,
    earleychart.IncrementalTopDownChartParser,
    earleychart.IncrementalBottomUpChartParser,
    earleychart.IncrementalBottomUpLeftCornerChartParser,
    earleychart.IncrementalLeftCornerChartParser,
)


def estimated(parser: ChartParser, trees: list[Tree]) -> ChartParser:
    forests = (coverage(parser, tree, NAIST).annotated for tree in trees)
    return ChartParser(parser.grammar, probabilities=estimate(parser, forests))


def right_arcs(parser: ChartParser, tree: Tree) -> Counter[str]:
    """In the best tree."""
    parses, ids = parses_of(parser, tree, NAIST)
    right: Counter[str] = Counter()
    for number, arc in zip(ids, next(iter(parses)).arcs(), strict=True):
        word = tree.words[number - 1]
        if word.head == (arc.head and ids[arc.head - 1]):
            right.update(UAS=1, LAS=not arc.head or arc.relation == word.relation)
    return right


def covering(name: str, trees: list[Tree], parser: ChartParser) -> None:
    sentences: Counter[str] = Counter()
    arcs: Counter[str] = Counter()
    counts, derivations = [], []
    for tree in trees:
        words = sum(not NAIST.is_space(word) for word in tree.words)
        arcs["all"] += words
        try:
            found = coverage(parser, tree, NAIST)
        except LimitError:
            sentences["past a limit"] += 1
            continue
        if found.trees:
            sentences.update(parsed=1, heads=found.has_heads, labelled=bool(found.annotated))
            arcs.update(right_arcs(parser, tree), parsed=words)
            counts.append(found.trees)
            derivations.append(found.annotated.count())
    print(f"{name}: {len(trees)} sentences")
    for what in ("parsed", "heads", "labelled", "past a limit"):
        print(f"  {what}: {sentences[what]} ({sentences[what] / len(trees):.1%})")
    print(f"  trees of a parsed sentence: median {statistics.median_low(counts):,}")
    print(f"  annotated trees found more than once: {sum(each > 1 for each in derivations)}")
    for among in ("parsed", "all"):
        uas, las = (100 * arcs[score] / arcs[among] for score in ("UAS", "LAS"))
        print(f"  best tree, {among} sentences: {uas:.1f} / {las:.1f}")


def backbones(parser: ChartParser) -> tuple[ChartParser, nltk.CFG]:
    """The rules without their values, for each parser. A particular word counts as its tag."""

    def name(category: Category) -> str:
        return category if isinstance(category, str) else category[1]

    # NLTK has no relations, so rules that differ only in them are one rule for both.
    rules = dict.fromkeys(
        (each.mother, tuple(map(name, each.daughters))) for each in parser.backbone.productions
    )
    phrases = {mother: nltk.Nonterminal(mother) for mother, _ in rules}
    ours = "\n".join(f"+{mother} --> {', '.join(daughters)}." for mother, daughters in rules)
    theirs = [
        nltk.Production(phrases[mother], [phrases.get(each, each) for each in daughters])
        for mother, daughters in rules
    ]
    return ChartParser(read_grammar(ours)), nltk.CFG(phrases[parser.grammar.start], theirs)


def tagged(tags: Sequence[str]) -> list[Node]:
    return [Node(i, i + 1, "_", tag) for i, tag in enumerate(tags)]


def racing(parser: ChartParser, trees: list[Tree]) -> None:
    ours, grammar = backbones(parser)
    known = {each for rule in grammar.productions() for each in rule.rhs()}
    sentences = [[NAIST.tag(w) for w in tree.words if not NAIST.is_space(w)] for tree in trees]
    sentences = [tags for tags in sentences if known.issuperset(tags)]  # NLTK refuses the others
    inputs = list(map(tagged, sentences))

    def charts(rival: chart.ChartParser, some: list[list[str]]) -> None:
        for tags in some:
            rival.chart_parse(tags)

    def forests() -> None:
        for nodes in inputs:
            _ = ours.parse(nodes).forest

    rivals = [kind(grammar) for kind in RIVALS]
    trials = fastest(*(partial(charts, each, sentences[::20]) for each in rivals), runs=2)
    for each, seconds in zip(rivals, trials, strict=True):
        print(f"  {type(each).__name__}: {seconds:.2f} s for {len(sentences[::20])} sentences")
    best = rivals[trials.index(min(trials))]
    for tags, nodes in zip(sentences, inputs, strict=True):
        whole = best.chart_parse(tags).select(start=0, end=len(tags), lhs=grammar.start())
        assert any(edge.is_complete() for edge in whole) == bool(ours.parse(nodes).forest), tags
    own, other = fastest(forests, partial(charts, best, sentences), runs=2)
    print(
        f"{len(sentences)} sentences, {len(grammar.productions())} rules: forests in {own:.2f} s, "
        f"{type(best).__name__} in {other:.2f} s: {other / own:.1f} times as fast (target: 10)"
    )


def counting(words: int) -> None:
    parser = ChartParser(read_grammar("+np --> np, np.  +np --> n."))  # compounds.idlp
    began = time.process_time()
    count = parser.parse(tagged(["n"] * words)).count()
    seconds = time.process_time() - began
    assert count == math.comb(2 * (words - 1), words - 1) // words
    print(f"{words} nouns: {count:,} trees, counted in {seconds:.3f} s (target: 1)")


def main() -> None:
    text = (files("parser.chart") / "starters" / "naist.idlp").read_text(encoding="utf-8")
    parser = estimated(ChartParser(read_grammar(text, scheme=NAIST)), trees_of("naist-716"))
    print(f"{len(parser.grammar.rules)} ordered rules")
    covering("sample", read_trees(str(files("annotator") / "sample" / "sample.conllu")), parser)
    covering("naist-dev", trees_of("naist-dev"), parser)
    racing(parser, trees_of("naist-dev")[::2])
    counting(60)


if __name__ == "__main__":
    main()
