"""Compiling takes about a minute once, and loading from the cache a second or two."""

from parser.training import FEWEST_TREES, train
from treebank import UD, Tree, Word


def warm_up() -> None:
    """Compile or load the kernels now, so that the first real sentence does not wait for them."""
    tree = Tree((Word("a", upos="X", head=0, relation="root"), Word("b", head=1, relation="dep")))
    train([tree] * FEWEST_TREES, scheme=UD, language="und").parse("a b c", k=2)
