"""Parse a sentence with a constraint dependency grammar, and write its readings."""

import argparse
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from annotator.cli import inputs
from annotator.cli.grammars import add_sentence_options, grammar_text
from annotator.cli.output import write_text
from treebank import TreebankError

if TYPE_CHECKING:
    from parser.cdg import Network


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("grammars", metavar="GRAMMAR", nargs="+", help="several files add up")
    add_sentence_options(parser, "readings")
    parser.add_argument("--trees", action="store_true", help="only readings that are one tree")


def run(options: argparse.Namespace) -> None:
    texts = [grammar_text(path, options.encoding) for path in options.grammars]
    from parser import cdg  # loads numba, which the other tools should not wait for

    grammar = cdg.read_grammar(*texts, names=options.grammars)
    nodes = cdg.read_sentence(options.sentence)
    for node in nodes:
        if node.tag not in grammar.categories:
            raise TreebankError(
                f'word {node.end} ({node.form}) has the tag "{node.tag}", which is not one of the '
                f"grammar's categories: {' '.join(grammar.categories)}"
            )
    network = cdg.Network(grammar, nodes, trees=options.trees, seconds=options.seconds).parsed()
    if failure := network.failure():
        inputs.warn(f"no reading is left: {failure}")
    if options.count:
        number, exact = network.count()
        if not exact:
            raise cdg.LimitError(
                f"stopped counting after {options.seconds} seconds, at {number:,} readings; "
                "--seconds allows more"
            )
        write_text(options.output, [f"{number}\n"])
    else:
        write_text(options.output, islice(_lines(network), options.k))


def _lines(network: "Network") -> Iterator[str]:
    """A reading a line: each word as word/tag:label-modifiee, with a comma before each need."""
    nodes, governor = network.nodes, network.grammar.roles[0]
    for reading in network.readings():
        line = ""
        for node, role, label, modifiee in reading:
            line += f" {nodes[node].form}/{nodes[node].tag}:" if role == governor else ","
            line += f"{label}-{'nil' if modifiee is None else nodes[modifiee].end}"
        yield line[1:] + "\n"
