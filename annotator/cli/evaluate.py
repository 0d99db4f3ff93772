"""Score a parser's output against a gold treebank."""

import argparse
import json

from annotator.cli import inputs
from annotator.cli.output import add_output_option, write_text
from treebank import Tree, TreebankError, evaluate
from treebank.evaluation import oracle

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
    gold = [trees[0] for trees in _ranked(inputs.load_treebank(options.gold, options, scheme))]
    system = _ranked(inputs.load_treebank(options.system, options, scheme))
    try:
        scores = evaluate(gold, [trees[0] for trees in system], scheme)
    except TreebankError as error:
        raise TreebankError(error.cause, f"{options.gold} and {options.system}") from None
    meanings = dict(_MEANINGS)
    if any(len(trees) > 1 for trees in system):
        try:
            best = evaluate(gold, oracle(gold, system, scheme), scheme)
        except TreebankError as error:
            inputs.warn(f"no oracle, since it needs the same sentences: {error.cause}")
        else:
            scores |= {f"Oracle {name}": score for name, score in best.items()}
            meanings |= {f"Oracle {name}": f"{name} of the best candidates" for name in best}
    width = max(map(len, scores)) + 1
    table = (f"{name:<{width}}{score:7.2f}  {meanings[name]}\n" for name, score in scores.items())
    write_text(options.output, [json.dumps(scores, indent=2), "\n"] if options.json else table)


def _ranked(trees: list[Tree]) -> list[list[Tree]]:
    """The candidates for each sentence: `parse -k` writes several, and the first is its answer."""
    sentences: list[list[Tree]] = []
    for tree in trees:
        runner_up = tree.comment("rank") not in (None, "1") and tree.comment("score") is not None
        if not (runner_up and sentences):
            sentences.append([])
        sentences[-1].append(tree)
    return sentences
