"""Write a treebank's DIG elementary trees and their word orders."""

import argparse

from annotator.cli import inputs
from annotator.cli.output import add_output_option, write_text
from treebank import Grammar, TreebankError, infer_scheme, is_complete


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("treebank", metavar="TREEBANK")
    parser.add_argument(
        "--lexicalised", action="store_true", help="heads are words with their tags"
    )
    parser.add_argument("--exact", action="store_true", help="exact positions, not only sides")
    add_output_option(parser)
    inputs.add_scheme_option(parser)
    inputs.add_reading_options(parser)


def run(options: argparse.Namespace) -> None:
    scheme = inputs.chosen_scheme(options)
    trees = inputs.load_treebank(options.treebank, options, scheme)
    incomplete = sum(not is_complete(tree) for tree in trees)
    if incomplete == len(trees):
        raise TreebankError("no sentence has a complete tree", options.treebank)
    if incomplete:
        inputs.warn(f"{options.treebank}: sentences left out, with no complete tree: {incomplete}")
    scheme = scheme or infer_scheme(trees)
    grammar = Grammar(scheme, lexicalised=options.lexicalised, exact=options.exact)
    for number, tree in enumerate(trees, 1):
        grammar.add(tree, inputs.sentence_id(tree, number))
    write_text(options.output, grammar.lines())
