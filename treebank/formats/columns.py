"""Which cell of a row goes where in a word, for each layout of the CoNLL family."""

from collections.abc import Sequence

from treebank.formats.log import LineError
from treebank.tree import COLUMNS, Word

CONLLX_8 = COLUMNS[:8]
CONLLX_10 = (*CONLLX_8, "PHEAD", "PDEPREL")
DECLARATION = "global.columns"  # the comment in which CoNLL-U Plus names its columns


def declared_columns(names: Sequence[str]) -> tuple[str, ...]:
    if len(set(names)) < len(names) or not names or names[0] != "ID" or "FORM" not in names:
        raise LineError("the columns must start with ID, include FORM, and all differ")
    return tuple(names)


def extra_columns(columns: Sequence[str]) -> list[str]:
    return [name for name in columns if name not in COLUMNS]


def cells_by_column(row: Word, columns: Sequence[str]) -> dict[str, str]:
    """The row's cells as written, all but its id. `columns` are those of its tree."""
    head = "_" if row.head is None else str(row.head)
    cells = dict(zip(COLUMNS[1:], (*row[:5], head, *row[6:9]), strict=True))
    # A word that was added in the editor has no extra cells.
    return cells | dict(zip(extra_columns(columns), row.extra, strict=False))


def word_from_cells(cells: Sequence[str], columns: Sequence[str]) -> Word:
    named = dict(zip(columns, cells, strict=True))
    form, lemma, upos, xpos, feats, head, relation, deps, misc = (
        named.get(name, "_") for name in COLUMNS[1:]
    )
    if head != "_" and not is_number(head):
        raise LineError(f"the head is {head!r}; it must be a word's id, 0 for the root, or _")
    extra = tuple(named[name] for name in extra_columns(columns))
    number = None if head == "_" else int(head)
    return Word(form, lemma, upos, xpos, feats, number, relation, deps, misc, extra)


def is_number(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) < 10


def check_head(head: int | None, length: int) -> None:
    if head is not None and not 0 <= head <= length:
        raise LineError(f"the head is {head}, but the sentence ends at word {length}")
