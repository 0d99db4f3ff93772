"""Giving a tag or a relation another name, in trees and in their scheme, and taking it back."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Literal, NamedTuple

from treebank.diff import follow, forms_of
from treebank.scheme import Scheme
from treebank.tree import Tree, Word

LabelKind = Literal["tag", "relation"]


def labels_of(scheme: Scheme, kind: LabelKind) -> Mapping[str, str]:
    return scheme.tags if kind == "tag" else scheme.relations


def fixed_labels(scheme: Scheme, kind: LabelKind) -> set[str]:
    """Those that mark the root and spaces, which a scheme cannot do without."""
    spaces = scheme.space_tag is not None
    if kind == "tag":
        return {scheme.space_tag} if scheme.space_tag else set()
    return {scheme.root_relation, scheme.space_relation} if spaces else {scheme.root_relation}


def without_labels(scheme: Scheme, kind: LabelKind, names: Collection[str]) -> Scheme:
    kept = {name: about for name, about in labels_of(scheme, kind).items() if name not in names}
    if kind == "relation":
        return replace(scheme, relations=kept, complements=scheme.complements.difference(names))
    general = {tag: group for tag, group in scheme.general_tags.items() if tag not in names}
    return replace(scheme, tags=kept, general_tags=general)


class Rename(NamedTuple):
    """It is a merge where the new label is there already."""

    kind: LabelKind
    old: str
    new: str

    @property
    def inverse(self) -> "Rename":
        return Rename(self.kind, self.new, self.old)

    @property
    def takes_subtypes(self) -> bool:
        """`obl:tmod` follows `obl` to `nmod`, but not to `obl:arg`, which is a subtype itself."""
        return self.kind == "relation" and self.new.count(":") <= self.old.count(":")

    def label(self, label: str) -> str:
        if label == self.old or (self.takes_subtypes and label.startswith(f"{self.old}:")):
            return self.new + label.removeprefix(self.old)
        return label

    def labels(self, labels: Iterable[str]) -> list[str]:
        return list(dict.fromkeys(map(self.label, labels)))

    def word(self, word: Word, scheme: Scheme) -> Word:
        if self.kind == "tag":
            return scheme.with_tag(word, self.new) if scheme.tag(word) == self.old else word
        if self.old not in word.relation and self.old not in word.deps:
            return word
        arcs = [arc.partition(":") for arc in word.deps.split("|")]
        deps = word.deps
        if any(self.label(label) != label for *_, label in arcs):
            # CoNLL-U orders the arcs from one head by their relation, and has none twice.
            heads = [head for head, *_ in arcs]
            renamed = {(heads.index(h), h + colon + self.label(label)) for h, colon, label in arcs}
            deps = "|".join(arc for _, arc in sorted(renamed))
        return word._replace(relation=self.label(word.relation), deps=deps)

    def tree(self, tree: Tree, scheme: Scheme) -> Tree:
        return replace(
            tree,
            words=tuple(self.word(word, scheme) for word in tree.words),
            empty_nodes=tuple(n._replace(row=self.word(n.row, scheme)) for n in tree.empty_nodes),
        )

    def taken_back(self, former: Tree, now: Tree, scheme: Scheme) -> tuple[Tree, bool]:
        """`now` with the labels of `former` wherever they are still as this rename left them.

        Also tells whether that was everywhere.
        """
        left = self.tree(former, scheme)
        if now == left:
            return former, True
        words, forms, whole = list(now.words), (forms_of(left), forms_of(now)), True
        for place, (was, became) in enumerate(zip(former.words, left.words, strict=True), 1):
            if was == became:
                continue
            twin = follow(place, *forms)
            if twin is None or words[twin - 1].form != was.form:
                whole = False
                continue
            word = words[twin - 1]
            moved = word.head != (was.head and follow(was.head, *forms))
            for cell in ("upos", "xpos", "relation", "deps"):
                if getattr(was, cell) == getattr(became, cell):
                    continue
                if getattr(word, cell) != getattr(became, cell) or (cell == "relation" and moved):
                    whole = False
                else:
                    word = word._replace(**{cell: getattr(was, cell)})
            words[twin - 1] = word
        nodes = dict(zip(left.empty_nodes, former.empty_nodes, strict=True))
        whole &= all(became in now.empty_nodes for became, was in nodes.items() if became != was)
        empty_nodes = tuple(nodes.get(node, node) for node in now.empty_nodes)
        return replace(now, words=tuple(words), empty_nodes=empty_nodes), whole

    def moving(self, scheme: Scheme) -> list[str]:
        """The scheme's labels that get another name."""
        return [name for name in labels_of(scheme, self.kind) if self.label(name) != name]

    def widened(self, scheme: Scheme) -> Scheme:
        """With each new label beside its old one and like it, so that both are valid."""
        listed, labels, sources = labels_of(scheme, self.kind), {}, {}
        for name, about in listed.items():
            labels[name] = about
            if (new := self.label(name)) not in listed:
                labels[new], sources[new] = about, name
        labels.setdefault(self.new, "")
        if self.kind == "relation":
            complements = {new for new, name in sources.items() if name in scheme.complements}
            return replace(scheme, relations=labels, complements=scheme.complements | complements)
        general = scheme.general_tags
        inherited = {new: general[name] for new, name in sources.items() if name in general}
        return replace(scheme, tags=labels, general_tags={**general, **inherited})

    def regrouped(self, scheme: Scheme) -> Scheme:
        """A generalised tag that has the old tag's name gets the new one."""
        if self.kind == "relation":
            return scheme
        general = {tag: self.label(group) for tag, group in scheme.general_tags.items()}
        return replace(scheme, general_tags=general)

    def reinstated(self, former: Scheme, now: Scheme) -> Scheme:
        """`now` with the labels that this rename took from `former`, in their places."""
        was, listed = labels_of(former, self.kind), labels_of(now, self.kind)
        back = {name: was[name] for name in self.moving(former) if name not in listed}
        names, order = list(listed), list(was)
        for name in back:
            earlier = (each for each in reversed(order[: order.index(name)]) if each in names)
            names.insert(next((names.index(each) + 1 for each in earlier), 0), name)
        labels = {name: listed[name] if name in listed else back[name] for name in names}
        if self.kind == "relation":
            complements = now.complements | former.complements.intersection(back)
            return replace(now, relations=labels, complements=complements)
        general = dict(now.general_tags)
        for tag, group in former.general_tags.items():
            if tag in back or general.get(tag) == self.label(group):
                general[tag] = group
        return replace(now, tags=labels, general_tags=general)
