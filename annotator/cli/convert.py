"""Write one or more files, or a zip of them, as one treebank in another format."""

import argparse
from collections.abc import Iterable, Iterator
from itertools import count

from annotator.cli import inputs
from annotator.cli.output import add_output_option, output
from treebank import UD, Scheme, Tree, TreebankError, split_of, validate
from treebank.formats import TREEBANK_FORMATS, Losses, write
from treebank.formats.reading import RAW_FORMATS

_LISTED_PROBLEMS = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+")
    parser.add_argument("--to", required=True, choices=TREEBANK_FORMATS)
    parser.add_argument(
        "--split", choices=("train", "dev", "test"), help="only that part of an 80/10/10 split"
    )
    add_output_option(parser)
    inputs.add_scheme_option(parser)
    inputs.add_reading_options(parser)


def run(options: argparse.Namespace) -> None:
    scheme, losses = inputs.chosen_scheme(options), Losses()
    trees = _trees(options, scheme)
    if options.split:
        trees = (tree for tree in trees if split_of(tree) == options.split)
    with output(options.output) as file:
        pieces = write(trees, options.to, scheme=scheme, losses=losses)
        file.writelines(piece.encode() for piece in pieces)
        if losses.skipped and not file.tell():
            cause = f"no tree can be written; {losses.skipped[0]}"
            raise TreebankError(cause, ", ".join(options.files))
    for skipped in losses.skipped:
        inputs.warn(skipped)
    if losses.left_out:
        inputs.warn(f"{options.to} leaves out: {', '.join(sorted(losses.left_out))}")


def _trees(options: argparse.Namespace, scheme: Scheme | None) -> Iterator[Tree]:
    format, encoding, numbers = options.format, options.encoding, count(1)
    for path in options.files:
        for reading in inputs.readings(path, format=format, encoding=encoding, scheme=scheme):
            trees = reading.trees(skip_unreadable=options.skip_unreadable)
            if reading.format in RAW_FORMATS and options.to != "json":
                named = list(map(inputs.with_sent_id, trees, numbers))
                inputs.warn(f"{reading.name}: raw text was split into words by dictionary")
                yield from _segmented(named, scheme or UD)
            else:
                yield from _checked(trees, scheme, reading.name)


def _segmented(trees: list[Tree], scheme: Scheme) -> Iterator[Tree]:
    from parser import Segmenter  # loads numba, which other conversions should not wait for
    from parser.core.languages import guess_language

    return map(Segmenter(guess_language(map(scheme.raw_text, trees)), scheme), trees)


def _checked(trees: Iterable[Tree], scheme: Scheme | None, name: str) -> Iterator[Tree]:
    """Pass the trees on, and then warn of those that are wrong. One not yet begun is not wrong."""
    problems = []
    for number, tree in enumerate(trees, 1):
        if any(word.head is not None for word in tree.words) and (found := validate(tree, scheme)):
            sent_id = inputs.sentence_id(tree, number)
            problems.append(f"sentence {sent_id} is invalid: {found[0].message}")
        yield tree
    for problem in problems[:_LISTED_PROBLEMS]:
        inputs.warn(f"{name}: {problem}")
    if len(problems) > _LISTED_PROBLEMS:
        inputs.warn(f"{name}: {len(problems) - _LISTED_PROBLEMS:,} more trees are invalid")
