"""Tab-separated lines: undoing what a spreadsheet does to them, and grouping them in blocks."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence

from treebank.formats import limits
from treebank.formats.log import Log

_QUOTED = re.compile(r'"(?:[^"]|"")*"')
_NUMBERS = r'"?\d+"?{0}(?:"?\d*"?{0})*"?\d*"?'
_CONLL_ROW = r'"?\d+"?{0}(?:(?:"(?:[^"]|"")*"|[^{0}"]*){0}){{5}}"?(?:\d+|_)"?{0}.*'
_SAVED_BY_SPREADSHEET = re.compile(r'\t{2,}$|"#|#[^\t]*\t{7,}$|"\d+"(?:\t|$)')
_BLOCK_LINES = 1_000_000


def spreadsheet_separator(sample: Sequence[str]) -> str | None:
    """What parts the cells, if a spreadsheet saved these CoNLL or MSTParser lines."""
    if not any("\t" in line for line in sample):
        for separator in ",;":
            row = re.compile(f"{_NUMBERS}|{_CONLL_ROW}".format(separator))
            if 6 * sum(bool(row.fullmatch(line)) for line in sample if len(line) < 5000) >= len(
                sample
            ):
                return separator
    if any(map(_SAVED_BY_SPREADSHEET.match, sample)):
        return "\t"
    # A lone quotation mark is a common word, and a spreadsheet writes it as four.
    cells = {cell for line in sample if '"' in line for cell in line.split("\t")}
    return "\t" if '""""' in cells and '"' not in cells else None


def split_cells(line: str, separator: str) -> list[str]:
    """The cells of a spreadsheet's line, without their quotes."""
    if separator != "\t" and '"' in line:
        try:
            return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            pass  # a cell too long to be a word: the reader will say what is wrong with the line
    cells = line.split(separator)
    return [c[1:-1].replace('""', '"') if _QUOTED.fullmatch(c) else c for c in cells]


def restore(lines: Iterable[str], separator: str | None) -> Iterable[str]:
    """The lines as they were before a spreadsheet quoted and padded them."""
    if separator is None:
        return lines
    return ("\t".join(split_cells(line, separator)).rstrip("\t") for line in lines)


def blocks(lines: Iterable[str], log: Log) -> Iterator[tuple[int, list[str]]]:
    """Each run of lines between blank ones, with the number of its first line."""
    block: list[str] = []
    start = 1
    for number, line in enumerate(lines, 1):
        if line and not line.isspace():
            block.append(line)
            if number - start > _BLOCK_LINES:
                raise log.error(limits.TOO_MANY_WORDS, start, block[0])
            continue
        if block:
            yield start, block
            block = []
        start = number + 1
    if block:
        yield start, block
