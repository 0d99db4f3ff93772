"""Training, development and test sets that stay the same as a treebank grows."""

import hashlib
from typing import Literal

from treebank.errors import TreebankError
from treebank.spelling import fold
from treebank.tree import Tree

Split = Literal["train", "dev", "test"]


def split_of(tree: Tree, shares: tuple[int, int, int] = (80, 10, 10)) -> Split:
    """Decided by the sentence's characters alone, so its copies and its edits stay together."""
    if min(shares) < 0 or sum(shares) != 100:
        raise TreebankError("the shares of train, dev and test must add up to 100")
    written = "".join(token.row.form for token in tree.tokens()) or tree.comment("text") or ""
    characters = fold("".join(written.replace("_", "").split()))  # `_` is NAiST's space
    place = int.from_bytes(hashlib.sha256(characters.encode()).digest()[:8]) % 100
    return "train" if place < shares[0] else "dev" if place < shares[0] + shares[1] else "test"
