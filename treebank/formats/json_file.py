"""Files of trees in JSON. We write an array; we also read one tree, or one after another."""

import json
import re
from collections.abc import Iterable, Iterator

from treebank.errors import TreebankError
from treebank.formats import limits
from treebank.formats.json_form import tree_from_json, tree_to_json
from treebank.formats.log import Log
from treebank.tree import Tree

_BETWEEN_TREES = re.compile(r"[\s,\[\]\ufeff\x1a]*")


def read_json(pieces: Iterator[str], log: Log) -> Iterator[tuple[int, Tree]]:
    """Each tree, with the line that it starts at. Only one is in memory at a time."""
    decoder = json.JSONDecoder()
    text, at, line = "", 0, 1
    open_arrays = 0
    while True:
        gap = next(_BETWEEN_TREES.finditer(text, at))[0]
        open_arrays += gap.count("[") - gap.count("]")
        at, line = at + len(gap), line + gap.count("\n")
        try:
            data, end = decoder.raw_decode(text, at)
        except json.JSONDecodeError as error:
            if (
                len(text) - at < limits.TREE_JSON_CHARACTERS
                and (more := next(pieces, None)) is not None
            ):
                text, at = text[at:] + more, 0
                continue
            if at < len(text):
                line += text.count("\n", at, error.pos)
                near = text[error.pos :].partition("\n")[0]
                raise log.error(f"the JSON is broken: {error.msg}", line, near) from None
            if open_arrays:
                raise log.error(
                    "the JSON array is not closed; is the file cut short?", line
                ) from None
            return
        except (RecursionError, ValueError):
            raise log.error("the JSON has a number or a nesting too large", line) from None
        try:
            tree = tree_from_json(data)
        except TreebankError as error:
            log.fault(error.cause, line, text[at:end].partition("\n")[0])
        else:
            yield line, tree
        at, line = end, line + text.count("\n", at, end)


def write_json(trees: Iterable[Tree]) -> Iterator[str]:
    yield "["
    for number, tree in enumerate(trees):
        yield (",\n" if number else "\n") + json.dumps(tree_to_json(tree), ensure_ascii=False)
    yield "\n]\n"
