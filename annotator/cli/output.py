"""Results arrive whole or not at all, so a failed run never leaves half a file."""

import argparse
import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import IO

from treebank import TreebankError


def add_output_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")


def write_text(path: str | None, pieces: Iterable[str]) -> None:
    with output(path) as file:
        file.writelines(piece.encode() for piece in pieces)


@contextmanager
def output(path: str | None) -> Iterator[IO[bytes]]:
    """Enter this before long work: a path that cannot be written fails at once."""
    target = None if path in (None, "-") else Path(str(path))
    if target and (target.is_file() or not target.exists()):
        with _replacing(target) as file:
            yield file
        return
    # A stream or a device cannot be replaced, so it gets the result once that is complete.
    stream = target.open("wb") if target else nullcontext(sys.stdout.buffer)
    with stream as destination, tempfile.SpooledTemporaryFile(2**24) as spool:
        yield spool
        spool.seek(0)
        shutil.copyfileobj(spool, destination)
        destination.flush()


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    target = path.resolve()
    draft = target.with_name(f".espalier-{os.getpid()}.part")
    try:
        file = draft.open("wb")
    except OSError as error:
        raise TreebankError(f"cannot write the file: {error.strerror}", str(path)) from None
    try:
        with file:
            yield file
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
