"""Reading and writing CoNLL-U, against udapi on the same files."""

import gc
import io
import time
from collections.abc import Callable
from typing import Any

from udapi.block.write.conllu import Conllu
from udapi.core.document import Document

from benchmarks.public_data import path_of
from treebank import read_trees, write

RUNS = 5


def fastest(*works: Callable[[], Any]) -> list[float]:
    """Each one's least processor time. They take turns, so that load falls on all alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(RUNS):
        for work, taken in zip(works, times, strict=True):
            gc.collect()
            began = time.process_time()
            work()
            taken.append(time.process_time() - began)
    return [min(taken) for taken in times]


def ratios(name: str) -> tuple[float, float]:
    path = path_of(name)
    trees, document = read_trees(path), Document(str(path))
    ours_in, theirs_in, ours_out, theirs_out = fastest(
        lambda: read_trees(path),
        lambda: Document(str(path)),
        lambda: io.StringIO().writelines(write(trees, "conllu")),
        lambda: Conllu(filehandle=io.StringIO()).apply_on_document(document),
    )
    return ours_in / theirs_in, ours_out / theirs_out


def main() -> None:
    print("| File | Reading, of udapi's time | Writing, of udapi's time |\n| --- | --- | --- |")
    for name in ("th_tud-ud-train", "en_ewt-ud-dev"):
        print("| {} | {:.2f} | {:.2f} |".format(name, *ratios(name)))


if __name__ == "__main__":
    main()
