"""Read CoNLL-U, CoNLL-U Plus and CoNLL-X."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import repeat

from treebank.formats import limits
from treebank.formats.columns import DECLARATION, check_head, declared_columns, word_from_cells
from treebank.formats.log import LineError, Log
from treebank.formats.table import blocks
from treebank.tree import COLUMNS, EmptyNode, MultiwordToken, Tree, Word

_Line = tuple[int, str]  # with its number

_IDS = tuple(str(number) for number in range(1, limits.SENTENCE_WORDS + 1))
_HEADS: dict[str, int | None] = {"_": None, "0": 0} | {cell: int(cell) for cell in _IDS}
_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
_OPENING_ROW = re.compile(r" *(?:1|1-[0-9]+|0\.1) *\t")
_WORD_ROW = re.compile(r" *[0-9]+ *\t")


def read_conll(
    lines: Iterable[str], log: Log, columns: tuple[str, ...]
) -> Iterator[tuple[int, Tree]]:
    """Each tree, with the line that it starts at."""
    return _attach_loose_comments(_trees(lines, log, columns), log)


def _trees(lines: Iterable[str], log: Log, columns: tuple[str, ...]) -> Iterator[tuple[int, Tree]]:
    for start, block in blocks(lines, log):
        if columns == COLUMNS and (tree := _plain_tree(block)):
            yield start, tree
            continue
        for sentence in _sentences(start, block, log):
            builder = _Builder(columns, log)
            tree = builder.build(sentence)
            columns = builder.columns
            if tree:
                yield sentence[0][0], tree


def _plain_tree(block: list[str]) -> Tree | None:
    """The fast path, a column at a time: comments, then faultless words and nothing else."""
    first = 0
    for line in block:
        if line[0] != "#":
            break
        if DECLARATION in line:
            return None
        first += 1
    length = len(block) - first
    text = "\t\n\t".join(block[first:])  # each row then ends in a cell of its own, the LF
    cells = text.split("\t")
    if (
        len(cells) != 11 * length - 1
        or tuple(cells[::11]) != _IDS[:length]
        or cells[10::11].count("\n") != length - 1
        or "" in cells
        or (" " in text and (" \t" in text or "\t " in text or text[-1] == " "))
    ):
        return None
    try:
        heads = list(map(_HEADS.__getitem__, cells[6::11]))
    except KeyError:
        return None
    if max(filter(None, heads), default=0) > length:
        return None
    rows = zip(*[heads if i == 6 else cells[i::11] for i in range(1, 10)], repeat(()), strict=False)
    return Tree(tuple(map(tuple.__new__, repeat(Word), rows)), tuple(block[:first]))


def _sentences(start: int, block: list[str], log: Log) -> Iterator[list[_Line]]:
    """Split a block where the ids start again, for want of a blank line."""
    lines = list(enumerate(block, start))
    begin = after_row = words = 0
    for index, line in enumerate(block):
        if _is_comment(line):
            continue
        # Word 1 straight after word 1 is more likely a wrong id.
        if _OPENING_ROW.match(line) and words > (after_row == index):
            log.warn("no blank line before this sentence; one was added", start + after_row)
            yield lines[begin:after_row]
            begin, words = after_row, 0
        words += bool(_WORD_ROW.match(line))
        after_row = index + 1
    yield lines[begin:]


def _is_comment(line: str) -> bool:
    return line.lstrip(" ").startswith("#")


class _Builder:
    """The careful path: reads any one sentence, repairs what is certain, and reports the rest."""

    def __init__(self, columns: tuple[str, ...], log: Log) -> None:
        self.columns = columns
        self.log = log
        self.comments: list[str] = []
        self.words: list[Word] = []
        self.tokens: list[MultiwordToken] = []
        self.empty_nodes: list[EmptyNode] = []
        self.length = 0
        self.last_id = 0

    def build(self, lines: list[_Line]) -> Tree | None:
        rows = [line for _, line in lines if not _is_comment(line)]
        self.length = sum(not re.match(r" *[0-9]+[-.]", line) for line in rows)
        if self.length > limits.SENTENCE_WORDS:
            self.log.fault(limits.TOO_MANY_WORDS, *lines[0])
            return None
        readable = True
        for number, line in lines:
            try:
                if _is_comment(line):
                    self._comment(line.lstrip(" "), number)
                else:
                    self._row(line, number)
            except LineError as error:
                self.log.fault(str(error), number, line)
                readable = False
        if readable and rows and not self.words:
            self.log.fault("the sentence has no words", *lines[0])
            readable = False
        if not readable:
            return None
        return Tree(
            tuple(self.words),
            tuple(self.comments),
            tuple(sorted(self.tokens, key=lambda token: token.first)),
            tuple(sorted(self.empty_nodes, key=lambda node: node[:2])),
            self.columns,
        )

    def _comment(self, line: str, number: int) -> None:
        if self.words:
            self.log.warn("a comment among the words was moved above them", number)
        elif (names := Tree((), (line,)).comment(DECLARATION)) is not None:
            self.columns = declared_columns(names.split())
        self.comments.append(line)

    def _row(self, line: str, number: int) -> None:
        before = self.last_id
        parts = _ID.fullmatch(line.split(None, 1)[0])
        if not parts or not parts[2]:
            # Count on from this row even if it is unreadable, so that one fault is reported once.
            self.last_id = int(parts[1]) if parts else before + 1
        cells = self._cells(line, number)
        if not parts or parts[0] != cells[0]:
            raise LineError(f"the id is {cells[0]!r}; it must be like 1, 1-2 or 1.1")
        row = word_from_cells(cells, self.columns)
        first, second = int(parts[1]), int(parts[3] or 0)
        if not parts[2] and first != before + 1:
            raise LineError(f"the id is {first}, where word {before + 1} should come")
        check_head(row.head, self.length)
        if not parts[2]:
            self.words.append(row)
        elif parts[2] == "-":
            if not 1 <= first < second <= self.length:
                raise LineError(f"{parts[0]} is not a range within words 1 to {self.length}")
            self.tokens.append(MultiwordToken(first, second, row))
        else:
            expected = 1 + sum(node.after == first for node in self.empty_nodes)
            if first > self.length or second != expected:
                raise LineError(f"the empty node {parts[0]} is out of sequence")
            if any(token.first == first + 1 for token in self.tokens) and first == before:
                self.log.warn(f"row {parts[0]} was moved above the multiword token", number)
            self.empty_nodes.append(EmptyNode(first, second, row))
        if parts[2] and first != before + (parts[2] == "-"):
            self.log.warn(f"row {parts[0]} was moved to its place", number)
        if parts[0] != (f"{first}{parts[2]}{second}" if parts[2] else str(first)):
            self.log.warn(f"the id {parts[0]} lost its leading zero", number)

    def _cells(self, line: str, number: int) -> list[str]:
        cells = line.split("\t")
        width = len(self.columns)
        while len(cells) > width and not cells[-1].strip():
            cells.pop()
        if len(cells) != width:
            cause = f"expected {width} columns with tabs between them, and found {len(cells)}"
            if len(cells) < width <= len(line.split()):
                cause += "; a space stands where a tab was probably meant"
            raise LineError(cause)
        # Spaces belong to a word, unless the whole row is padded with them.
        verbatim = ("FORM", "LEMMA") if cells[0] == cells[0].strip(" ") else ()
        for index, name in enumerate(self.columns):
            if name not in verbatim:
                cells[index] = cells[index].strip(" ")
            if not cells[index]:
                if name in ("ID", "FORM"):
                    raise LineError(f"the {name} column is empty")
                self.log.warn(f"the empty {name} column was read as _", number)
                cells[index] = "_"
        return cells


def _attach_loose_comments(
    trees: Iterable[tuple[int, Tree]], log: Log
) -> Iterator[tuple[int, Tree]]:
    """Join comments that a blank line cut off to the sentence below, or at the end, above."""
    held: tuple[int, Tree] | None = None
    loose: tuple[int, Tree] | None = None
    for start, tree in trees:
        if loose and not any(loose[1].comment(k) and tree.comment(k) for k in ("sent_id", "text")):
            start, tree = loose[0], replace(tree, comments=loose[1].comments + tree.comments)
            loose = None
        if held and (loose or tree.words):
            yield held
            held = None
        if loose:
            yield from _without_words(*loose, log)
        if tree.words:
            held, loose = (start, tree), None
        else:
            loose = start, tree
    if held and loose and not (loose[1].sent_id or loose[1].comment("text")):
        log.warn("the closing comments were moved above the last sentence's words", loose[0])
        held, loose = (
            (held[0], replace(held[1], comments=held[1].comments + loose[1].comments)),
            None,
        )
    if held:
        yield held
    if loose:
        yield from _without_words(*loose, log)


def _without_words(start: int, tree: Tree, log: Log) -> Iterator[tuple[int, Tree]]:
    if tree.comment("text"):
        log.warn("the sentence has text but no words; it was read as raw text", start)
        yield start, tree
    else:
        log.fault("the sentence has comments but no words", start, tree.comments[0])
