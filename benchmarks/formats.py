"""Reading and writing CoNLL-U, against udapi on the same files."""

import io

from udapi.block.write.conllu import Conllu
from udapi.core.document import Document

from benchmarks.public_data import path_of
from benchmarks.timing import fastest
from treebank import read_trees, write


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
