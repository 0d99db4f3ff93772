"""What the tools for written grammars share."""

import argparse
from pathlib import Path

from annotator.cli import inputs
from annotator.cli.output import add_output_option
from treebank.formats.source import Source


def add_file_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--encoding", help="of the grammar, such as cp874; default: recognised")
    add_output_option(parser)


def add_sentence_options(parser: argparse.ArgumentParser, results: str) -> None:
    parser.add_argument(
        "--sentence",
        required=True,
        help="such as 'cats/noun sleep/verb'; word/noun|verb has two tags",
    )
    parser.add_argument("--count", action="store_true", help=f"write only the number of {results}")
    parser.add_argument("-k", type=inputs.count, metavar="N", help=f"write at most N {results}")
    parser.add_argument("--seconds", type=inputs.count, default=20, help="time limit; default: 20")
    add_file_options(parser)


def grammar_text(path: str, encoding: str | None) -> str:
    source = Source(Path(path).read_bytes(), path, encoding)
    if source.guessed:
        inputs.warn(f"{path}: the file is not UTF-8, and was read as {source.encoding}")
    return "".join(source.pieces())
