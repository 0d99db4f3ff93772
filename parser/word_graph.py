"""What a written grammar parses: a string of tagged words, or a lattice of them."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from treebank import Scheme, Tree, TreebankError, Word

_TOKEN = re.compile(r"(?P<form>.+)/(?P<tags>[^/\[\]]+)(?:\[(?P<features>[^\[\]]*)\])?")


class Node(NamedTuple):
    """A word with one of its tags, between two positions. In a string, word i is (i - 1, i)."""

    start: int
    end: int
    form: str
    tag: str
    lemma: str = "_"
    features: Mapping[str, str] = {}


def read_sentence(text: str) -> list[Node]:
    """`word/tag`, `word/tag|tag` or `word/tag[Name=value,flag]`, with spaces between."""
    nodes = []
    for place, token in enumerate(text.split()):
        if not (match := _TOKEN.fullmatch(token)) or not all(match["tags"].split("|")):
            raise TreebankError(f'word {place + 1}, "{token}", is not written as word/tag')
        features = _features(re.split("[,|]", match["features"] or ""))
        tags = dict.fromkeys(match["tags"].split("|"))
        nodes += [Node(place, place + 1, match["form"], tag, features=features) for tag in tags]
    if not nodes:
        raise TreebankError("the sentence is empty")
    return nodes


def node_of(word: Word, start: int, end: int, tag: str) -> Node:
    features = _features(word.feats.split("|")) if word.feats != "_" else {}
    return Node(start, end, word.form, tag, word.lemma, features)


def nodes_of(tree: Tree, scheme: Scheme) -> list[Node]:
    return [node_of(word, i, i + 1, scheme.tag(word)) for i, word in enumerate(tree.words)]


def _features(pairs: list[str]) -> dict[str, str]:
    parts = (pair.partition("=") for pair in pairs if pair)
    return {name: value or "yes" for name, _, value in parts}
