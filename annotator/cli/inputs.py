"""The options and the reading that the tools share."""

import argparse
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

from treebank import Scheme, Tree, TreebankError
from treebank.formats import READ_FORMATS, Reading, read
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


@contextmanager
def opened(
    path: str,
    *,
    format: str | None = None,
    encoding: str | None = None,
    scheme: Scheme | None = None,
) -> Iterator[Reading]:
    """The file, whose repairs and skipped lines are reported once it has been read."""
    with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as file:
        name = "standard input" if path == "-" else path
        reading = read(file, name=name, format=format, encoding=encoding, scheme=scheme)
        yield reading
    for warning in reading.warnings:
        warn(warning)
    for fault in reading.faults:
        warn(f"{fault} (skipped)")
    if unlisted := reading.fault_count - len(reading.faults):
        warn(f"{name}: {unlisted:,} more unreadable lines were skipped")


def treebank_trees(reading: Reading, options: argparse.Namespace, path: str) -> Iterator[Tree]:
    if reading.format == "text":
        cause = "this is not a treebank in a known format, and reads only as raw text"
        raise TreebankError(cause, path)
    return reading.trees(skip_unreadable=options.skip_unreadable)


def load_treebank(path: str, options: argparse.Namespace, scheme: Scheme | None) -> list[Tree]:
    with opened(path, format=options.format, encoding=options.encoding, scheme=scheme) as reading:
        return list(treebank_trees(reading, options, path))


def sentence_id(tree: Tree, number: int) -> str:
    return tree.sent_id or str(number)
