"""Attribute search: trees by the words, tags and relations that they have and lack."""

from collections.abc import Sequence
from dataclasses import dataclass

from treebank.scheme import Scheme, base_relation
from treebank.spelling import fold
from treebank.tree import Tree


@dataclass(frozen=True)
class AttributeQuery:
    """A tree must have all that is included, and nothing that is excluded.

    Words compare by `spelling.fold`, and a relation covers its subtypes.
    """

    words: Sequence[str] = ()
    tags: Sequence[str] = ()
    relations: Sequence[str] = ()
    without_words: Sequence[str] = ()
    without_tags: Sequence[str] = ()
    without_relations: Sequence[str] = ()

    def matches(self, tree: Tree, scheme: Scheme) -> list[int] | None:
        """The ids of the words that were asked for (maybe none), or None if the tree fails."""
        excluded = _found(
            tree, scheme, self.without_words, self.without_tags, self.without_relations
        )
        if any(excluded):
            return None
        included = _found(tree, scheme, self.words, self.tags, self.relations)
        return sorted(set().union(*included)) if all(included) else None


def _found(
    tree: Tree, scheme: Scheme, forms: Sequence[str], tags: Sequence[str], relations: Sequence[str]
) -> list[list[int]]:
    """For each term, the ids of the words that have it."""
    words = list(enumerate(tree.words, 1))
    return [
        *([i for i, word in words if fold(word.form) == form] for form in map(fold, forms)),
        *([i for i, word in words if scheme.tag(word) == tag] for tag in tags),
        *(
            [i for i, word in words if relation in (word.relation, base_relation(word.relation))]
            for relation in relations
        ),
    ]
