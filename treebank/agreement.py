"""How far two annotators agree, even where they split a sentence into different words."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from treebank.diff import aligned_groups, forms_of
from treebank.evaluation import align_words, place_words
from treebank.scheme import Scheme, base_relation
from treebank.tree import Tree

Labels = tuple[str, str]  # what the first and the second annotator gave a word


class Comparison(NamedTuple):
    """Of two trees of one sentence. Only the words that both have can agree in anything."""

    words: int  # in the two trees together
    attached: int
    labelled: int
    tags: Sequence[Labels]  # of each word that both have
    relations: Sequence[Labels]


def compare(one: Tree, other: Tree, scheme: Scheme) -> Comparison:
    partners = _partners(one, other)
    pairs = [(one.words[a - 1], other.words[b - 1]) for a, b in partners.items()]
    heads: dict[int | None, int] = dict([(0, 0), *partners.items()])
    attached = [(a, b) for a, b in pairs if heads.get(a.head, "") == b.head]
    return Comparison(
        words=len(one.words) + len(other.words),
        attached=len(attached),
        labelled=sum(base_relation(a.relation) == base_relation(b.relation) for a, b in attached),
        tags=[(scheme.tag(a), scheme.tag(b)) for a, b in pairs],
        relations=[(a.relation, b.relation) for a, b in pairs],
    )


def _partners(one: Tree, other: Tree) -> dict[int, int]:
    """For each word of `one` that `other` also has, its id there."""
    old, new = forms_of(one), forms_of(other)
    if old == new and one.multiword_tokens == other.multiword_tokens:
        return {word: word for word in range(1, len(old) + 1)}
    (first, text), (second, other_text) = place_words([one], ""), place_words([other], "")
    if text == other_text:
        return {a + 1: b + 1 for a, b in align_words(first, second)}
    # Someone corrected the text, so places in it no longer match: go by the forms.
    groups = ((a, b) for a, b in aligned_groups(old, new) if len(a) == len(b) == 1)
    return {a[0] + 1: b[0] + 1 for a, b in groups if old[a[0]] == new[b[0]]}


@dataclass
class Tally:
    """Comparisons added up. A figure is None while it is undefined."""

    words: int = 0
    attached: int = 0
    labelled: int = 0
    tags: Counter[Labels] = field(default_factory=Counter)
    relations: Counter[Labels] = field(default_factory=Counter)

    def add(self, comparison: Comparison) -> None:
        self.words += comparison.words
        self.attached += comparison.attached
        self.labelled += comparison.labelled
        self.tags.update(comparison.tags)
        self.relations.update(comparison.relations)

    def figures(self) -> dict[str, float | None]:
        """Word F1, UAS and LAS in percent, as in CoNLL 2018, and the two kappas."""

        def f1(agreed: int) -> float | None:
            return 200 * agreed / self.words if self.words else None

        return {
            "word_f1": f1(self.tags.total()),
            "uas": f1(self.attached),
            "las": f1(self.labelled),
            "tag_kappa": kappa(self.tags),
            "relation_kappa": kappa(self.relations),
        }


def kappa(counts: Counter[Labels]) -> float | None:
    """Cohen's. It is undefined with no words, or if both gave every word the same one label."""
    firsts, seconds = Counter[str](), Counter[str]()
    for (first, second), count in counts.items():
        firsts[first] += count
        seconds[second] += count
    total = counts.total()
    agreed = sum(counts[label, label] for label in firsts)
    by_chance = sum(count * seconds[label] for label, count in firsts.items())
    if by_chance == total * total:
        return None
    return (agreed * total - by_chance) / (total * total - by_chance)


def confusions(counts: Counter[Labels]) -> list[tuple[Labels, int]]:
    """Pairs of different labels, whoever gave which, the commonest first."""
    confused = Counter[Labels]()
    for (first, second), count in counts.items():
        if first != second:
            confused[min(first, second), max(first, second)] += count
    return sorted(confused.items(), key=lambda item: (-item[1], item[0]))
