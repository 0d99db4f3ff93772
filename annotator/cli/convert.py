"""Write a treebank in another format."""

import argparse
from collections.abc import Iterable, Iterator

from annotator.cli import inputs
from annotator.cli.output import add_output_option, output
from treebank import Scheme, Tree, TreebankError, validate
from treebank.formats import TREEBANK_FORMATS, Losses, write

_LISTED_PROBLEMS = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--to", required=True, choices=TREEBANK_FORMATS)
    add_output_option(parser)
    inputs.add_scheme_option(parser)
    inputs.add_reading_options(parser)


def run(options: argparse.Namespace) -> None:
    path, scheme = options.file, inputs.chosen_scheme(options)
    losses = Losses()
    problems: list[str] = []
    with (
        output(options.output) as file,
        inputs.opened(
            path, format=options.format, encoding=options.encoding, scheme=scheme
        ) as reading,
    ):
        if options.to == "json" or options.format == "text":
            trees = reading.trees(skip_unreadable=options.skip_unreadable)
        else:
            trees = inputs.treebank_trees(reading, options, path)
        pieces = write(_checked(trees, scheme, problems), options.to, scheme=scheme, losses=losses)
        file.writelines(piece.encode() for piece in pieces)
        if losses.skipped and not file.tell():
            raise TreebankError(f"no tree can be written; {losses.skipped[0]}", path)
    for message in (*problems[:_LISTED_PROBLEMS], *losses.skipped):
        inputs.warn(f"{path}: {message}")
    if len(problems) > _LISTED_PROBLEMS:
        inputs.warn(f"{path}: {len(problems) - _LISTED_PROBLEMS:,} more trees are invalid")
    if losses.left_out:
        inputs.warn(f"{options.to} leaves out: {', '.join(sorted(losses.left_out))}")


def _checked(trees: Iterable[Tree], scheme: Scheme | None, problems: list[str]) -> Iterator[Tree]:
    """Pass the trees on, noting those that are wrong. One not yet begun is not wrong."""
    for number, tree in enumerate(trees, 1):
        if any(word.head is not None for word in tree.words) and (found := validate(tree, scheme)):
            problems.append(
                f"sentence {inputs.sentence_id(tree, number)} is invalid: {found[0].message}"
            )
        yield tree
