"""Expand ID and LP rules, and write the ordered rules as a DCG."""

import argparse
from typing import TYPE_CHECKING

from annotator.cli import inputs
from annotator.cli.grammars import add_file_options, grammar_text
from annotator.cli.output import write_text

if TYPE_CHECKING:
    from parser.chart import Grammar


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR")
    add_file_options(parser)


def run(options: argparse.Namespace) -> None:
    write_text(options.output, (f"{line}\n" for line in load(options).dcg()))


def load(options: argparse.Namespace) -> "Grammar":
    text = grammar_text(options.grammar, options.encoding)
    from parser.chart import read_grammar  # loads numba, which the other tools should not wait for

    grammar = read_grammar(text, options.grammar)
    for warning in grammar.warnings:
        inputs.warn(warning)
    return grammar
