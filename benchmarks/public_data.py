"""The public treebanks, and their official scorer."""

import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from udtools import udeval

from treebank import Tree, read_trees, write

FOLDER = Path(os.environ.get("ESPALIER_TEST_DATA", Path(__file__).parents[2] / "shared" / "data"))


def path_of(name: str) -> Path:
    """The treebank with this name, whatever its extension."""
    if found := sorted(FOLDER.glob(f"{name}.conll*")):
        return found[0]
    sys.exit(f"Skipped: {FOLDER} has no {name}. Set ESPALIER_TEST_DATA to the treebanks' folder.")


def trees_of(name: str) -> list[Tree]:
    return read_trees(path_of(name))


def split_in_five(trees: list[Tree]) -> tuple[list[Tree], list[Tree]]:
    """The first four fifths and the last, for a treebank of which there is one file."""
    return trees[: len(trees) * 4 // 5], trees[len(trees) * 4 // 5 :]


def conllu(trees: Sequence[Tree]) -> str:
    return "".join(write(trees, "conllu"))


def official_scores(gold: Sequence[Tree], system: Sequence[Tree]) -> dict[str, float]:
    """F1 in percent, by udeval."""
    loaded = (udeval.load_conllu(io.StringIO(conllu(trees)), "", {}) for trees in (gold, system))
    return {name: 100 * score.f1 for name, score in udeval.evaluate(*loaded).items()}
