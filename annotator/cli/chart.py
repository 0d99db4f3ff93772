"""Parse a sentence with ID/LP rules, and write its trees, the likeliest first."""

import argparse
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING

from annotator.cli import idlp, inputs
from annotator.cli.grammars import add_sentence_options, grammar_text
from annotator.cli.output import write_text
from treebank import Tree, Word, infer_scheme, is_complete, read_trees, write

if TYPE_CHECKING:
    from parser.chart import ChartParser, Parse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR")
    add_sentence_options(parser, "trees")
    parser.add_argument(
        "--to",
        choices=("brackets", "conllu", "values"),
        default="brackets",
        help="phrase structures (the default), dependency trees, or the grammar with values",
    )
    parser.add_argument("--valencies", metavar="FILE", help="a lexicon of frames to filter by")
    parser.add_argument("--treebank", metavar="FILE", help="to estimate rule probabilities from")


def run(options: argparse.Namespace) -> None:
    parser = _parser(options)
    from parser.chart import read_sentence

    parses = parser.parse(read_sentence(options.sentence), seconds=options.seconds)
    if not parses.count():
        inputs.warn(f"no full parse; the best partial trees: {' '.join(map(str, parses.cover()))}")
    if options.count:
        write_text(options.output, [f"{parses.count()}\n"])
    elif options.to == "values":
        write_text(options.output, (f"{line}\n" for line in parses.grammar_with_values()))
    elif options.to == "conllu":
        write_text(options.output, write(map(_tree, islice(parses, options.k)), "conllu"))
    else:
        write_text(options.output, (f"{parse}\n" for parse in islice(parses, options.k)))


def _parser(options: argparse.Namespace) -> "ChartParser":
    grammar = idlp.load(options)
    from parser import chart

    valencies, probabilities = None, None
    if path := options.valencies:
        valencies = chart.read_valencies(grammar_text(path, options.encoding), path)
    if options.treebank:
        trees = list(filter(is_complete, read_trees(options.treebank)))
        plain, scheme, found = chart.ChartParser(grammar), infer_scheme(trees), []
        for tree in trees:
            with suppress(chart.LimitError):
                if annotated := chart.coverage(plain, tree, scheme).annotated:
                    found.append(annotated)
        inputs.warn(f"the rules give {len(found):,} of the {len(trees):,} annotated trees")
        probabilities = chart.estimate(plain, found)
    return chart.ChartParser(grammar, probabilities=probabilities, valencies=valencies)


def _tree(parse: "Parse") -> Tree:
    words = (
        Word(word.form, xpos=word.tag, head=head, relation=relation or "root")
        for word, head, relation in parse.arcs()
    )
    return Tree(tuple(words)).with_comment("score", f"{parse.score:.6f}")
