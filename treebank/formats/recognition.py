"""Tell a file's format from its first lines, whatever its name. A few may be faulty."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from treebank.formats.columns import CONLLX_8, CONLLX_10, DECLARATION, is_number
from treebank.formats.mst import is_head_line
from treebank.formats.text import split_tokens
from treebank.formats.word_list import find_header, separator_of, split_entry
from treebank.tree import COLUMNS

_JSON = re.compile(r'[\s\ufeff]*(?:\[\s*)?\{\s*"|[\s\ufeff]*\[\s*\]\s*$')
_CONLLU_COMMENT = re.compile(rf"# *(?:sent_id|text|{DECLARATION}) *=")
_ROW = re.compile(r" *[0-9][-.0-9]* *(?:(?:\t[^\t]*){5}|(?: +\S+){5} +(?:[0-9]+|_) +\S)")
_TAG = re.compile(r"[A-Za-z][-\w$:.+]{0,19}|[.,:]", re.ASCII)


def is_json(start: str) -> bool:
    return bool(_JSON.match(start))


def recognise(sample: Sequence[str], tags: Collection[str]) -> str:
    """The format of lines that are not blank. `tags` are those that are known to be tags."""
    heads = [line for line in sample[2:] if is_head_line(line)]
    if 6 * len(heads) >= len(sample) and any("0" in h.split() or "\t" in h for h in heads):
        return "mst"
    rows = [line for line in sample if not line.startswith("#")]
    if any(map(_CONLLU_COMMENT.match, sample)) or 2 * sum(1 for r in rows if _ROW.match(r)) > len(
        rows
    ):
        declared = any(line.startswith("#") and DECLARATION in line for line in sample)
        return "conllu" if declared or conllx_columns(sample) is None else "conllx"
    tokens = [token.rpartition("/") for line in sample for token in split_tokens(line)]
    tagged = sum(bool(word and (tag in tags or _TAG.fullmatch(tag))) for word, _, tag in tokens)
    if tagged > 0.7 * len(tokens):
        return "tagged"
    return "dictionary" if _is_dictionary(sample, tags) else "text"


def conllx_columns(sample: Sequence[str]) -> tuple[str, ...] | None:
    """The columns, if the rows can only be CoNLL-X."""
    rows = [line.rstrip().split("\t") for line in sample if not line.startswith("#")]
    widths = Counter(map(len, rows))
    if widths[len(CONLLX_8)] > widths[len(COLUMNS)]:
        return CONLLX_8
    projective = sum(len(row) == len(COLUMNS) and is_number(row[8]) for row in rows)
    return CONLLX_10 if 2 * projective > len(rows) else None


def _is_dictionary(sample: Sequence[str], tags: Collection[str]) -> bool:
    separator = separator_of(sample, tags)
    header = find_header(sample, separator)
    if header.lines:
        return True
    entries = [split_entry(line, separator, tags, header) for line in sample]
    cells = [cell for _, cells in entries for cell in cells]
    if (
        separator == "\t"
        and 2 * sum("\t" in line for line in sample) > len(sample)
        and all(len(cells) < 12 and not word.isdigit() for word, cells in entries)
    ):
        return sum(cell in tags or bool(_TAG.fullmatch(cell)) for cell in cells) >= 0.9 * len(cells)
    return sum(cell in tags for cell in cells) > 0.7 * len(cells)
