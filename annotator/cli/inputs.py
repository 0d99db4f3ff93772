"""The options and the reading that the tools share."""

import argparse
import json
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from treebank import Scheme, Tree, TreebankError
from treebank.formats import READ_FORMATS, TREEBANK_FORMATS, Reading, read, unpack
from treebank.formats.reading import RAW_FORMATS
from treebank.scheme import BUILT_IN


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading (- is standard input)")
    group.add_argument("--from", dest="format", choices=READ_FORMATS, help="default: recognised")
    group.add_argument("--encoding", help="such as cp874; default: recognised")
    group.add_argument(
        "--skip-unreadable",
        action="store_true",
        help="list unreadable lines and leave their sentences out, instead of stopping",
    )


def add_scheme_option(parser: argparse.ArgumentParser) -> None:
    help_ = f"{', '.join(BUILT_IN)} or a scheme's JSON file; default: inferred"
    parser.add_argument("--scheme", metavar="S", help=help_)


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1")
    return int(text)


def chosen_scheme(options: argparse.Namespace) -> Scheme | None:
    name = options.scheme
    if name is None:
        return None
    if name.lower() in BUILT_IN:
        return BUILT_IN[name.lower()]
    if not Path(name).is_file():
        raise TreebankError(
            f"there is no scheme {name!r}; use {', '.join(BUILT_IN)} or a JSON file"
        )
    try:
        return Scheme.from_json(json.loads(Path(name).read_bytes()))
    except (ValueError, RecursionError) as error:
        raise TreebankError(f"not a scheme: {error}", name) from None


def warn(message: object) -> None:
    print(f"warning: {message}", file=sys.stderr)


def readings(
    path: str,
    *,
    format: str | None = None,
    encoding: str | None = None,
    scheme: Scheme | None = None,
) -> Iterator[Reading]:
    """The file, or each file of a zip. Repairs and skipped lines are reported once it is read."""
    with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as file:
        for name, member in unpack(file, "standard input" if path == "-" else path):
            reading = read(member, name=name, format=format, encoding=encoding, scheme=scheme)
            yield reading
            for warning in reading.warnings:
                warn(warning)
            for fault in reading.faults:
                warn(f"{fault} (skipped)")
            if unlisted := reading.fault_count - len(reading.faults):
                warn(f"{name}: {unlisted:,} more unreadable lines were skipped")


def load_treebank(path: str, options: argparse.Namespace, scheme: Scheme | None) -> list[Tree]:
    trees: list[Tree] = []
    for reading in readings(path, format=options.format, encoding=options.encoding, scheme=scheme):
        if reading.format in RAW_FORMATS:
            cause = "this is not a treebank in a known format, and reads only as raw text"
            raise TreebankError(cause, reading.name)
        trees += reading.trees(skip_unreadable=options.skip_unreadable)
    return trees


def load_sentences(path: str, options: argparse.Namespace, scheme: Scheme | None) -> list[Tree]:
    """The lines of a text file, or a treebank's sentences."""
    trees: list[Tree] = []
    for reading in readings(path, format=options.format, encoding=options.encoding, scheme=scheme):
        if not options.format and reading.format not in TREEBANK_FORMATS:
            reading.format = "text"
        trees += reading.trees(skip_unreadable=options.skip_unreadable)
    return trees


def with_sent_id(tree: Tree, number: int) -> Tree:
    """By custom the id stands just above the text."""
    if tree.sent_id:
        return tree
    place = next((i for i, c in enumerate(tree.comments) if c.startswith("# text =")), 0)
    comments = (*tree.comments[:place], f"# sent_id = {number}", *tree.comments[place:])
    return replace(tree, comments=comments)


def sentence_id(tree: Tree, number: int) -> str:
    return tree.sent_id or str(number)
