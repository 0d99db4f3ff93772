"""Agreement over a project's finished blind copies, adjudicated or not."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import combinations, groupby
from typing import Any

from annotator.accounts.models import User
from annotator.agreement.copies import finished_copies
from annotator.corpus.packing import unpack, unpack_tree
from annotator.projects.models import Project
from treebank.agreement import Comparison, Labels, Tally, compare, confusions
from treebank.scheme import Scheme, TagColumn
from treebank.tree import Tree, Word

CONFUSIONS = 10
EXAMPLES = 3

_shared_labels: dict[Labels, Labels] = {}


def project_agreement(project: Project, user: User) -> dict[str, Any]:
    """`{"project": figures, "pairs": [figures, ...]}`, of the copies that `user` may see.

    Figures have `users` (usernames), `sentences`, `word_f1`, `uas` and `las` (in percent),
    `tag_kappa` and `relation_kappa` (each None where it is undefined), and `tag_confusions` and
    `relation_confusions`: lists of `{"labels": [a, b], "count": n, "examples": [sentence ids]}`.
    The project's figures pool the words of every pair. The caller checks the role.
    """
    whole, pairs = _Group(), defaultdict[Labels, _Group](_Group)
    for sentence, users, comparison in _comparisons(project, user):
        for group in (whole, pairs[users]):
            group.add(sentence, comparison)
    return {
        "project": whole.figures(sorted({name for users in pairs for name in users})),
        "pairs": [pairs[users].figures(list(users)) for users in sorted(pairs)],
    }


@dataclass
class _Group:
    tally: Tally = field(default_factory=Tally)
    compared: list[tuple[int, Comparison]] = field(default_factory=list)

    def add(self, sentence: int, comparison: Comparison) -> None:
        self.tally.add(comparison)
        self.compared.append((sentence, comparison))

    def figures(self, users: list[str]) -> dict[str, Any]:
        return {
            "users": users,
            "sentences": len({sentence for sentence, _ in self.compared}),
            **self.tally.figures(),
            "tag_confusions": self._confusions("tags"),
            "relation_confusions": self._confusions("relations"),
        }

    def _confusions(self, kind: str) -> list[dict[str, Any]]:
        return [
            {"labels": list(labels), "count": count, "examples": self._examples(kind, labels)}
            for labels, count in confusions(getattr(self.tally, kind))[:CONFUSIONS]
        ]

    def _examples(self, kind: str, labels: Labels) -> list[int]:
        found: list[int] = []
        either_way = {labels, (labels[1], labels[0])}
        for sentence, comparison in reversed(self.compared):
            if sentence not in found and not either_way.isdisjoint(getattr(comparison, kind)):
                found.append(sentence)
                if len(found) == EXAMPLES:
                    break
        return found


def _comparisons(project: Project, user: User) -> Iterator[tuple[int, Labels, Comparison]]:
    column = project.scheme.tag_column
    rows = finished_copies(project, user).values_list(
        "sentence", "user__username", "copy__packed_tree"
    )
    for sentence, copies in groupby(rows, key=lambda row: row[0]):
        trees = sorted((name, bytes(packed)) for _, name, packed in copies)
        for (one, first), (other, second) in combinations(trees, 2):
            yield sentence, (one, other), _compare(first, second, column)


@lru_cache(maxsize=30_000)
def _compare(one: bytes, other: bytes, column: TagColumn) -> Comparison:
    """Kept by the trees' content, so that only new work is compared and nothing goes stale."""
    found = compare(_skim(one), _skim(other), Scheme("", column, {}, {}))
    tags, relations = (
        tuple(_shared_labels.setdefault(labels, labels) for labels in each)  # to keep it small
        for each in (found.tags, found.relations)
    )
    return found._replace(tags=tags, relations=relations)


def _skim(packed: bytes) -> Tree:
    """Checking a tree again would take most of the time. Only its words and tokens count."""
    stored = unpack(packed)
    if stored["multiword_tokens"]:
        return unpack_tree(packed)
    return Tree(tuple(Word(**cells) for cells in stored["words"]))
