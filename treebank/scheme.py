"""Annotation schemes: the tags, the relations, and which relations are complements."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

from treebank import inventories
from treebank.errors import TreebankError
from treebank.tree import Tree, Word

TagColumn = Literal["upos", "xpos"]

_JSON_VERSION = 1
# People bring treebanks to repair them, so a scheme fits despite a few stray labels.
_FIT = 0.9


@dataclass(frozen=True)
class Scheme:
    name: str
    tag_column: TagColumn
    tags: Mapping[str, str]  # name -> description
    relations: Mapping[str, str]
    complements: frozenset[str] = frozenset()
    general_tags: Mapping[str, str] = field(default_factory=dict)
    space_tag: str | None = None  # set where a space is a word of its own
    space_relation: str = "-"
    root_relation: str = "root"

    def tag(self, word: Word) -> str:
        return word.upos if self.tag_column == "upos" else word.xpos

    def with_tag(self, word: Word, tag: str) -> Word:
        if word.upos == word.xpos != "_" and self.tag_column == "xpos":
            # CoNLL-X repeats the tag where there is no coarse one; the copy must not go stale.
            return word._replace(upos=tag, xpos=tag)
        return word._replace(upos=tag) if self.tag_column == "upos" else word._replace(xpos=tag)

    def general_tag(self, tag: str) -> str:
        return self.general_tags.get(tag, tag)

    def has_relation(self, relation: str) -> bool:
        """Whether the scheme lists the relation, or the one that it is a subtype of."""
        return relation in self.relations or base_relation(relation) in self.relations

    def is_complement(self, relation: str) -> bool:
        return (
            relation == self.root_relation
            or relation in self.complements
            or base_relation(relation) in self.complements
        )

    def is_space(self, word: Word) -> bool:
        return self.tag(word) == self.space_tag or (
            self.space_tag is not None and word.form == "_" and self.tag(word) == "_"
        )

    def text(self, tree: Tree) -> str:
        """The sentence as written, from its tokens."""
        rows = [token.row for token in tree.tokens()]
        if self.space_tag is not None:
            return "".join(" " if self.is_space(row) else row.form for row in rows)
        return "".join(row.form + " " * row.space_after for row in rows).removesuffix(" ")

    def raw_text(self, tree: Tree) -> str:
        """The text to parse. Where spaces are words, those at its ends count too."""
        if self.space_tag is None:
            return tree.comment("text") or self.text(tree)
        if tree.words:
            return self.text(tree)
        line = next((line for line in tree.comments if line.startswith("# text = ")), None)
        return line.removeprefix("# text = ") if line else tree.comment("text") or ""

    def to_json(self) -> dict[str, Any]:
        return {
            "version": _JSON_VERSION,
            "name": self.name,
            "tag_column": self.tag_column,
            "tags": dict(self.tags),
            "relations": dict(self.relations),
            "complements": sorted(self.complements),
            "general_tags": dict(self.general_tags),
            "space_tag": self.space_tag,
            "space_relation": self.space_relation,
            "root_relation": self.root_relation,
        }

    @classmethod
    def from_json(cls, data: Any) -> Self:
        if not isinstance(data, dict) or data.get("version", _JSON_VERSION) != _JSON_VERSION:
            raise TreebankError(f"a scheme is a JSON object of version {_JSON_VERSION}")
        data = cls("", "upos", {}, {}).to_json() | data
        for key in ("name", "space_relation", "root_relation"):
            _require(isinstance(data[key], str), key, "text")
        for key in ("tags", "relations", "general_tags"):
            _require(
                isinstance(data[key], dict) and _texts(data[key].values()), key, "text by name"
            )
        complements = data["complements"]
        _require(isinstance(complements, list) and _texts(complements), "complements", "a list")
        _require(data["tag_column"] in ("upos", "xpos"), "tag_column", '"upos" or "xpos"')
        _require(isinstance(data["space_tag"], str | None), "space_tag", "text or null")
        data["complements"] = frozenset(complements)
        return cls(**{key: data[key] for key in cls.__dataclass_fields__})


def _texts(values: Iterable[object]) -> bool:
    return all(isinstance(value, str) for value in values)


def _require(holds: bool, key: str, what: str) -> None:
    if not holds:
        raise TreebankError(f'a scheme\'s "{key}" must be {what}')


def base_relation(relation: str) -> str:
    """The relation without its subtype: `nsubj` for `nsubj:pass`."""
    return relation.partition(":")[0]


UD = Scheme(
    name="ud",
    tag_column="upos",
    tags=inventories.UD_TAGS,
    relations=inventories.UD_RELATIONS,
    complements=frozenset(["nsubj", "csubj", "obj", "iobj", "ccomp", "xcomp"]),
    general_tags={"PROPN": "NOUN", "PRON": "NOUN", "AUX": "VERB", "SCONJ": "CCONJ", "SYM": "PUNCT"},
)
NAIST = Scheme(
    name="naist",
    tag_column="xpos",
    tags={tag: about for tags in inventories.NAIST_TAGS.values() for tag, about in tags.items()},
    relations={
        **inventories.NAIST_COMPLEMENTS,
        **inventories.NAIST_ADJUNCTS,
        "root": "root of the sentence",
        "-": "space",
    },
    complements=frozenset(inventories.NAIST_COMPLEMENTS),
    general_tags={tag: group for group, tags in inventories.NAIST_TAGS.items() for tag in tags},
    space_tag="blk",
)
BUILT_IN = {scheme.name: scheme for scheme in (UD, NAIST)}


def infer_scheme(trees: Iterable[Tree]) -> Scheme:
    """The built-in scheme that the trees follow, or else one made of their own labels."""
    rows = Counter((w.upos, w.xpos, w.relation, w.head == 0) for t in trees for w in t.words)
    tags: dict[TagColumn, Counter[str]] = {"upos": Counter(), "xpos": Counter()}
    relations: Counter[str] = Counter()
    roots: Counter[str] = Counter()
    for (upos, xpos, relation, is_root), count in rows.items():
        tags["upos"][upos] += count
        tags["xpos"][xpos] += count
        relations[relation] += count
        roots[relation] += count * is_root
    for labels in (*tags.values(), relations, roots):
        del labels["_"]

    columns = [column for column, labels in tags.items() if labels] or ["upos"]
    for scheme in BUILT_IN.values():
        if _fits(relations, filter(scheme.has_relation, relations)):
            if not any(tags.values()):
                return scheme
            for column in sorted(columns, key=lambda c: c != scheme.tag_column):
                if _fits(tags[column], scheme.tags):
                    return replace(scheme, tag_column=column)

    column = max(columns, key=lambda c: len(tags[c]))
    if tags["upos"] and _fits(tags["upos"], UD.tags):
        column = "upos"
    known = UD.complements | NAIST.complements - {"conj"}  # "conj" is an adjunct in most schemes
    return Scheme(
        name="custom",
        tag_column=column,
        tags=dict.fromkeys(sorted(tags[column]), ""),
        relations=dict.fromkeys(sorted(relations), ""),
        complements=frozenset(r for r in relations if base_relation(r).lower() in known),
        root_relation=roots.most_common(1)[0][0] if roots.total() else "root",
    )


def _fits(labels: Counter[str], known: Iterable[str]) -> bool:
    return sum(labels[label] for label in known) >= _FIT * labels.total()
