"""The models' opinion of each word, in plain words, with the usual analysis and its examples."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from parser.core.inventory import has_many_crossings
from parser.core.progress import Progress
from parser.spotting.findings import EXAMPLES, Finding, Fix, Place
from parser.spotting.opinions import opinions
from parser.spotting.table import Table
from treebank import Scheme, Tree, Word

LABELS: tuple[Literal["tag", "head", "relation"], ...] = ("tag", "head", "relation")


class Precedents:
    """Where each word has each tag, and where each kind of arc is found."""

    def __init__(self, trees: dict[int, Tree], scheme: Scheme) -> None:
        self._scheme = scheme
        self._places: defaultdict[tuple[str, ...], list[Place]] = defaultdict(list)
        for index, tree in trees.items():
            for number, word in enumerate(tree.words, 1):
                self._places[word.form, scheme.tag(word)].append((index, number))
                if word.head:
                    for key in self._arcs(word, word.relation, tree.words[word.head - 1]):
                        self._places[key].append((index, number))

    def _arcs(self, word: Word, relation: str, head: Word) -> list[tuple[str, ...]]:
        """The most particular first."""
        form, head_form, tag = f"“{word.form}”", f"“{head.form}”", self._scheme.tag
        pairs = [
            (form, head_form),
            (form, tag(head)),
            (tag(word), head_form),
            (tag(word), tag(head)),
        ]
        return [(below, relation, above) for below, above in pairs]

    def of_tag(self, word: Word, tag: str) -> tuple[str, tuple[Place, ...]]:
        if places := self._places.get((word.form, tag)):
            return f"Uses of “{word.form}” as {tag}: {len(places):,}.", tuple(places[:EXAMPLES])
        return "", ()

    def of_arc(self, word: Word, relation: str, head: Word) -> tuple[str, tuple[Place, ...]]:
        for key in self._arcs(word, relation, head):
            if places := self._places.get(key):
                usual = f"Uses of {key[0]} as {relation} of {key[2]}: {len(places):,}."
                return usual, tuple(places[:EXAMPLES])
        return "", ()


def disagreements(
    trees: dict[int, Tree], scheme: Scheme, language: str, progress: Progress
) -> Iterator[Finding]:
    """One for each word of these complete trees, about its most doubtful label.

    Its weight is the log odds of the likeliest rivals against the annotation.
    """
    listed: Sequence[Tree] = list(trees.values())
    table, precedents = Table(listed, scheme, language), Precedents(trees, scheme)
    found = opinions(table, has_many_crossings(listed), progress)
    odds = np.array([(each.chance + 1e-9) / (each.annotated + 1e-9) for each in found])
    rivals = np.choose(odds.argmax(axis=0), [each.rival for each in found])
    verdicts = zip(
        odds.argmax(axis=0).tolist(),
        rivals.tolist(),
        np.log(odds.sum(axis=0)).tolist(),
        strict=True,
    )
    for (index, tree), start in zip(trees.items(), table.starts.tolist(), strict=True):
        for number, word in enumerate(tree.words, 1):
            label, rival, weight = next(verdicts)
            looks = "is more likely" if weight > 0 else "could be"
            head = tree.words[word.head - 1] if word.head else None
            if weight < -10:
                yield Finding((index, number), "tag", weight, "Nothing speaks against it.")
                continue
            value: str | int
            if LABELS[label] == "tag":
                value = tag = table.tags[rival]
                reason = f"“{word.form}” {looks} {tag}, not {scheme.tag(word)}."
                usual = precedents.of_tag(word, tag)
            elif LABELS[label] == "head" and head:
                value, new = rival - start + 1, tree.words[rival - start]
                reason = f"“{word.form}” {looks} under “{new.form}”, not “{head.form}”."
                usual = precedents.of_arc(word, word.relation, new)
            else:
                value = relation = table.relations[rival]
                reason = f"“{word.form}” {looks} {relation}, not {word.relation}."
                usual = precedents.of_arc(word, relation, head) if head else ("", ())
            fix = Fix(number, LABELS[label], value)
            yield Finding((index, number), LABELS[label], weight, reason, fix, *usual)
