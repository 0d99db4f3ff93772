"""What the built-in schemes' guidelines rule out, though the tree is well formed."""

from collections.abc import Iterator
from typing import NamedTuple

from treebank.scheme import Scheme, base_relation
from treebank.tree import Tree

_AT_MOST_ONE = {"subjects": {"subj", "nsubj", "csubj"}, "direct objects": {"dobj", "obj"}}
_OBJECTS = {"dobj", "iobj", "pobj"}
_TRANSITIVE = {"vi": "vt"}  # NAiST's intransitive tag, and what it is then likely to be


class Breach(NamedTuple):
    word: int
    message: str
    head_tag: str | None = None  # the tag that the word's head would need


def breaches(tree: Tree, scheme: Scheme) -> Iterator[Breach]:
    for head, dependents in zip(tree.words, tree.children()[1:], strict=True):
        relations = {i: tree.words[i - 1].relation for i in dependents}
        for name, group in _AT_MOST_ONE.items():
            # UD's `:outer` marks the subject of a clause that is itself a predicate.
            rivals = [
                i for i, r in relations.items() if base_relation(r) in group and ":outer" not in r
            ]
            for word in rivals if len(rivals) > 1 else ():
                yield Breach(word, f"“{head.form}” has two {name}.")
        if transitive := _TRANSITIVE.get(scheme.tag(head)):
            for word in (i for i, relation in relations.items() if relation in _OBJECTS):
                message = f"The intransitive verb “{head.form}” has an object."
                yield Breach(word, message, transitive)
