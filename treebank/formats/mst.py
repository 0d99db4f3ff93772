"""MSTParser's format: a line each of words, tags, relations (optional) and heads."""

from collections.abc import Iterable, Iterator

from treebank.formats import limits
from treebank.formats.columns import check_head, is_number
from treebank.formats.log import LineError, Log
from treebank.formats.losses import Losses
from treebank.formats.table import blocks
from treebank.tree import Tree, Word


def is_head_line(line: str) -> bool:
    cells = line.split()
    return bool(cells) and all(map(is_number, cells))


def read_mst(lines: Iterable[str], log: Log) -> Iterator[tuple[int, Tree]]:
    """Each tree, with its tags in XPOS and the line that it starts at."""
    for start, block in blocks(lines, log):
        at = 0
        while at < len(block):
            left = len(block) - at
            if left < 3:
                cause = "expected 3 or 4 lines (words, tags, relations, heads), and found"
                log.fault(f"{cause} {left}", start + at, block[at])
                break
            if at:
                log.warn("no blank line before this sentence; one was added", start + at)
            height = 3 if left == 3 or (left != 4 and is_head_line(block[at + 2])) else 4
            if tree := _tree(block[at : at + height], start + at, log):
                yield start + at, tree
            at += height


def _tree(lines: list[str], start: int, log: Log) -> Tree | None:
    spaced = "\t" not in lines[-1] and len(lines[-1].split()) > 1
    rows = [line.split() if spaced else line.rstrip("\t").split("\t") for line in lines]
    if rows[-1][-1].endswith(" "):  # then spaces pad the lines, and are no part of the last word
        rows[0][-1] = rows[0][-1].rstrip(" ")
    rows[1:] = [[cell.strip(" ") for cell in row] for row in rows[1:]]
    kinds = (
        ("words", "tags", "relations", "heads") if len(rows) == 4 else ("words", "tags", "heads")
    )
    readable = True
    for number, (kind, row) in enumerate(zip(kinds, rows, strict=True)):
        try:
            _check(kind, row, len(rows[0]))
        except LineError as error:
            log.fault(str(error), start + number, lines[number])
            readable = False
    if not readable:
        return None
    relations = rows[2] if len(rows) == 4 else ["_"] * len(rows[0])
    cells = zip(rows[0], rows[1], relations, rows[-1], strict=True)
    return Tree(tuple(Word(f, xpos=t, head=int(h), relation=r) for f, t, r, h in cells))


def _check(kind: str, row: list[str], length: int) -> None:
    if kind == "words" and length > limits.SENTENCE_WORDS:
        raise LineError(limits.TOO_MANY_WORDS)
    if len(row) != length:
        raise LineError(f"{len(row)} {kind} for {length} words")
    if "" in row:
        raise LineError(f"cell {row.index('') + 1} of the {kind} is empty")
    for cell in row if kind == "heads" else ():
        if not is_number(cell):
            raise LineError(f"the head is {cell!r}; it must be a word's place, or 0 for the root")
        check_head(int(cell), length)


def mst_obstacle(tree: Tree) -> str | None:
    for place, word in enumerate(tree.words, 1):
        if word.head is None:
            return f"word {place} has no head"
    if all(word.form.isspace() for word in tree.words):
        return "its words are all spaces, which would read as a blank line"
    return None


def write_mst(trees: Iterable[Tree], tag_column: str, losses: Losses) -> Iterator[str]:
    """MSTParser wants one form throughout: three lines only if no tree has any relation."""
    labelled = False
    waiting: list[list[str]] = []
    for tree in trees:
        losses.note(tree, ("FORM", tag_column.upper(), "HEAD", "DEPREL"))
        labelled = labelled or any(word.relation != "_" for word in tree.words)
        rows = ((w.form, getattr(w, tag_column), w.relation, str(w.head)) for w in tree.words)
        waiting.append(["\t".join(cells) for cells in zip(*rows, strict=True)])
        if labelled:
            yield from ("\n".join([*lines, "\n"]) for lines in waiting)
            waiting.clear()
    yield from (f"{words}\n{tags}\n{heads}\n\n" for words, tags, _, heads in waiting)
