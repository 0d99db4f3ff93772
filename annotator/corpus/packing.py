"""Trees are stored as their versioned JSON form, compressed to about a tenth of its size."""

import json
import zlib
from typing import Any

from treebank.errors import TreebankError
from treebank.formats import limits, tree_from_json, tree_to_json
from treebank.tree import Tree, Word


def pack(value: Any) -> bytes:
    return zlib.compress(json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode())


def unpack(data: bytes | memoryview) -> Any:
    return json.loads(zlib.decompress(data))


def pack_tree(tree: Tree) -> bytes:
    if len(tree.words) > limits.SENTENCE_WORDS:  # it could not be read back
        raise TreebankError(limits.TOO_MANY_WORDS)
    return pack(tree_to_json(tree))


def unpack_tree(data: bytes | memoryview) -> Tree:
    return tree_from_json(unpack(data))


def skim_tree(data: bytes | memoryview) -> Tree:
    """Its words and comments alone. Several times faster, as it does not check them again."""
    tree = unpack(data)
    return Tree(tuple(Word(**cells) for cells in tree["words"]), tuple(tree["comments"]))
