"""The versioned JSON form of one tree."""

import re
from typing import Any

from treebank.errors import TreebankError
from treebank.formats import limits
from treebank.formats.columns import DECLARATION, check_head, declared_columns, extra_columns
from treebank.formats.log import LineError
from treebank.tree import COLUMNS, EmptyNode, MultiwordToken, Tree, Word

VERSION = 1

_KEYS = ("version", "comments", "words", "multiword_tokens", "empty_nodes", "columns")
_TEXT_CELLS = [name for name in Word._fields if name not in ("head", "extra")]
_NOT_IN_A_LINE = re.compile("[\0\n\r\ud800-\udfff]")


def tree_to_json(tree: Tree) -> dict[str, Any]:
    return {
        "version": VERSION,
        "comments": list(tree.comments),
        "words": [_row_to_json(word) for word in tree.words],
        "multiword_tokens": [
            {"first": first, "last": last, **_row_to_json(row)}
            for first, last, row in tree.multiword_tokens
        ],
        "empty_nodes": [
            {"after": after, "number": number, **_row_to_json(row)}
            for after, number, row in tree.empty_nodes
        ],
        "columns": list(tree.columns),
    }


def _row_to_json(row: Word) -> dict[str, Any]:
    cells = row._asdict()
    if extra := cells.pop("extra"):
        cells["extra"] = list(extra)
    return cells


def tree_from_json(data: Any) -> Tree:
    """The tree, which may be partial or wrong, but can always be written as CoNLL-U."""
    try:
        return _tree(data)
    except LineError as error:
        raise TreebankError(str(error)) from None


def _tree(data: Any) -> Tree:
    _check_object(data, _KEYS, "a tree")
    if data.get("version", VERSION) != VERSION:
        raise LineError(f"the tree is of version {data['version']!r}; this release reads {VERSION}")
    columns = tuple(_list(data, "columns")) or COLUMNS
    if columns != COLUMNS:
        if any(_text(name, "a column's name").split() != [name] for name in columns):
            raise LineError("a column's name must be one word")
        declared_columns(columns)
    comments = tuple(_text(line, "a comment") for line in _list(data, "comments"))
    for line in comments:
        if not line.startswith("#"):
            raise LineError(f"the comment {line!r} must start with #")
    length = len(_list(data, "words"))
    if length > limits.SENTENCE_WORDS:
        raise LineError(limits.TOO_MANY_WORDS)
    if not length and not Tree((), comments).comment("text"):
        raise LineError('a tree must have "words", or a "# text = ..." comment')
    if sum(Tree((), (line,)).comment(DECLARATION) is not None for line in comments) > 1:
        raise LineError(f"a tree may have only one {DECLARATION} comment")
    extras = len(extra_columns(columns))

    def rows(key: str, what: str, *ids: str) -> list[tuple[Any, ...]]:
        found = []
        for place, cells in enumerate(_list(data, key), 1):
            try:
                _check_object(cells, (*ids, *Word._fields), "it")
                numbers = [_number(cells.get(name), name) for name in ids]
                found.append((*numbers, _row(cells, length, extras)))
            except LineError as error:
                raise LineError(f"{what} {place}: {error}") from None
        return sorted(found, key=lambda row: row[: len(ids)])

    words = tuple(row for (row,) in rows("words", "word"))
    tokens = tuple(map(MultiwordToken._make, rows("multiword_tokens", "token", "first", "last")))
    nodes = tuple(map(EmptyNode._make, rows("empty_nodes", "empty node", "after", "number")))
    for first, last, _ in tokens:
        if not 1 <= first < last <= length:
            raise LineError(f"{first}-{last} is not a range within words 1 to {length}")
    previous = (-1, 0)
    for after, number, _ in nodes:
        if after > length or number != (previous[1] + 1 if after == previous[0] else 1):
            raise LineError(f"the empty node {after}.{number} is out of sequence")
        previous = after, number
    return Tree(words, comments, tokens, nodes, columns)


def _row(cells: dict[str, Any], length: int, extras: int) -> Word:
    if cells.get("form") == "":
        raise LineError("the form is empty")
    head = None if cells.get("head") is None else _number(cells["head"], "head")
    check_head(head, length)
    extra = tuple(_cell(cell, "extra") for cell in _list(cells, "extra"))
    if len(extra) > extras:
        raise LineError(f'"extra" has {len(extra)} cells for {extras} extra columns')
    texts = {name: _cell(cells.get(name), name) for name in _TEXT_CELLS}
    return Word(**texts, head=head, extra=extra)


def _check_object(data: Any, keys: tuple[str, ...], what: str) -> None:
    if not isinstance(data, dict):
        raise LineError(f"{what} must be a JSON object")
    for key in data:
        if key not in keys:
            raise LineError(f"{what} has the key {key!r}; the keys are {', '.join(keys)}")


def _list(data: dict[str, Any], key: str) -> list[Any]:
    value = data.get(key)
    if not isinstance(value, list | None):
        raise LineError(f'"{key}" must be a list')
    return value or []


def _number(value: Any, name: str) -> int:
    if type(value) is not int or value < 0:
        raise LineError(f'"{name}" must be a whole number from 0, not {value!r}')
    return value


def _text(value: Any, what: str) -> str:
    if not isinstance(value, str) or _NOT_IN_A_LINE.search(value):
        raise LineError(f"{what} must be one line of text, not {value!r}")
    return value


def _cell(value: Any, name: str) -> str:
    if value is None or value in ("", "_"):
        return "_"
    if "\t" in (text := _text(value, name)):
        raise LineError(f"{name} has a tab in it: {value!r}")
    return text
