"""What a treebank's labels and habits are, as far as a parser must know."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from parser.core.fields import Fields
from parser.core.kernel import Flags, Ints
from treebank import Scheme, Tree

# Above this share of crossing arcs, allowing them gains more than the lattice does.
_MANY_CROSSINGS = 0.025
_MOST_LABELS = 2_000


@dataclass(frozen=True)
class Inventory:
    """Labels are listed commonest first, and numbered by their place."""

    tags: list[str]
    general_tags: list[int]
    relations: list[str]
    root_relation: str
    space_tag: str | None
    features: list[str]
    morphology: bool  # its words have lemmas, features or a second tag
    inner_spaces: bool
    crossing: bool

    @classmethod
    def of(cls, trees: Sequence[Tree], tagged: Sequence[Tree], scheme: Scheme) -> Self:
        words = [word for tree in trees for word in tree.words]
        all_words = words + [word for tree in tagged for word in tree.words]
        tags = _commonest(Counter(map(scheme.tag, all_words)))
        general = _commonest(Counter(scheme.general_tag(scheme.tag(word)) for word in all_words))
        roots = Counter(word.relation for word in words if word.head == 0)
        features = Counter(pair.partition("=")[0] for w in words for pair in w.feats.split("|"))
        del features["_"]
        informed = sum(
            w.lemma not in ("_", w.form) or w.feats != "_" or "_" != w.upos != w.xpos != "_"
            for w in words
        )
        return cls(
            tags=tags,
            general_tags=[general.index(scheme.general_tag(tag)) for tag in tags],
            relations=_commonest(Counter(word.relation for word in words)),
            root_relation=_commonest(roots)[0] if roots else scheme.root_relation,
            space_tag=scheme.space_tag,
            features=_commonest(features),
            morphology=informed > 0.02 * len(words),
            inner_spaces=any(" " in word.form for word in all_words),
            crossing=has_many_crossings(trees),
        )

    def to_fields(self) -> dict[str, Any]:
        return {
            "tags": self.tags,
            "general_tags": self.general_tags,
            "relations": self.relations,
            "root_relation": self.root_relation,
            "space_tag": self.space_tag,
            "features": self.features,
            "morphology": self.morphology,
            "inner_spaces": self.inner_spaces,
            "crossing": self.crossing,
        }

    @classmethod
    def from_fields(cls, fields: Fields) -> Self:
        tags, relations = fields.value("tags", list[str]), fields.value("relations", list[str])
        general = fields.value("general_tags", list[int])
        fields.require(0 < len(tags) <= _MOST_LABELS, "tags")
        fields.require(0 < len(relations) <= _MOST_LABELS, "relations")
        in_range = all(0 <= number < len(tags) for number in general)
        fields.require(len(general) == len(tags) and in_range, "general_tags")
        return cls(
            tags=tags,
            general_tags=general,
            relations=relations,
            root_relation=fields.value("root_relation", str),
            space_tag=fields.value("space_tag", str | None),
            features=fields.value("features", list[str]),
            morphology=fields.value("morphology", bool),
            inner_spaces=fields.value("inner_spaces", bool),
            crossing=fields.value("crossing", bool),
        )

    @cached_property
    def tag_numbers(self) -> dict[str | None, int]:
        return {tag: number for number, tag in enumerate(self.tags)}

    @cached_property
    def relation_numbers(self) -> dict[str | None, int]:
        return {relation: number for number, relation in enumerate(self.relations)}

    @cached_property
    def general_of(self) -> Ints:
        return np.array(self.general_tags)

    @cached_property
    def is_root_relation(self) -> Flags:
        return np.array([relation == self.root_relation for relation in self.relations])


def _commonest(counts: Counter[str]) -> list[str]:
    return [label for label, _ in counts.most_common()]


def has_many_crossings(trees: Sequence[Tree]) -> bool:
    return sum(map(_crossing_arcs, trees)) > _MANY_CROSSINGS * sum(len(t.words) for t in trees)


def _crossing_arcs(tree: Tree) -> int:
    """Half of the arcs that cross another: about as many as a projective parser must miss."""
    arcs = np.sort([(i, word.head or 0) for i, word in enumerate(tree.words, 1)], axis=1)
    low, high = arcs[:, :1], arcs[:, 1:]
    crosses = (low < low.T) & (high > low.T) & (high < high.T)
    return int((crosses | crosses.T).any(axis=1).sum()) // 2
