"""Score a parser's output against a gold treebank."""

import argparse
import json

from annotator.cli import inputs
from annotator.cli.output import add_output_option, write_text
from treebank import Tree, TreebankError, evaluate

_MEANINGS = {
    "Words": "word segmentation, F1",
    "UPOS": "universal tags, F1",
    "XPOS": "language-specific tags, F1",
    "Tags": "the scheme's tags, F1",
    "UAS": "heads, F1",
    "LAS": "heads and relations, F1",
    "DP": "gold words with the right head",
    "CR": "sentences with every head right",
    "RA": "sentences with the right root",
    "TP": "precision of words with their tags",
    "TR": "recall of words with their tags",
    "TF": "F1 of words with their tags",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("gold", metavar="GOLD")
    parser.add_argument("system", metavar="SYSTEM")
    parser.add_argument("--json", action="store_true", help="write the scores as a JSON object")
    add_output_option(parser)
    inputs.add_scheme_option(parser)
    inputs.add_reading_options(parser)


def run(options: argparse.Namespace) -> None:
    scheme = inputs.chosen_scheme(options)
    gold, system = (
        [tree for tree in inputs.load_treebank(path, options, scheme) if not _is_runner_up(tree)]
        for path in (options.gold, options.system)
    )
    try:
        scores = evaluate(gold, system, scheme)
    except TreebankError as error:
        raise TreebankError(error.cause, f"{options.gold} and {options.system}") from None
    table = (f"{name:<6}{score:7.2f}  {_MEANINGS[name]}\n" for name, score in scores.items())
    write_text(options.output, [json.dumps(scores, indent=2), "\n"] if options.json else table)


def _is_runner_up(tree: Tree) -> bool:
    """`parse -k` writes several trees for a sentence, and the first is its answer."""
    return tree.comment("rank") not in (None, "1") and tree.comment("score") is not None
