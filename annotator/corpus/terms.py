"""A sentence's words, tags and relations in one string, so that SQL can filter without trees."""

from collections.abc import Iterable, Iterator

from treebank.scheme import Scheme, base_relation
from treebank.spelling import fold
from treebank.tree import Tree


def terms(words: Iterable[str], tags: Iterable[str], relations: Iterable[str]) -> Iterator[str]:
    """Each as it stands in the index. No cell of a tree holds a tab."""
    for prefix, values in (("w", map(fold, words)), ("t", tags), ("r", relations)):
        yield from (f"\t{prefix}{value}\t" for value in dict.fromkeys(values))


def index(tree: Tree, scheme: Scheme) -> str:
    relations = [word.relation for word in tree.words]
    relations += map(base_relation, set(relations))
    return "".join(terms((w.form for w in tree.words), map(scheme.tag, tree.words), relations))
