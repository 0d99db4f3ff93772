"""A sentence with the blind trees that were made of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from django.db.models import QuerySet

from annotator.accounts.models import User
from annotator.agreement.copies import finished_copies
from annotator.corpus.models import Sentence
from annotator.projects.models import Project
from annotator.work.models import Assignment
from annotator.work.queries import ready_for_adjudication
from treebank.adjudication import Adjudication, Disagreement


@dataclass
class Case:
    project: Project
    sentence: Sentence
    assignments: list[Assignment]

    @property
    def copies(self) -> list[Sentence]:
        return [each.copy for each in self.assignments if each.copy]

    @property
    def annotators(self) -> list[str]:
        return [each.user.username for each in self.assignments]

    @property
    def settled(self) -> bool:
        return any(each.settled for each in self.assignments)

    @property
    def version(self) -> str:
        """Changes with any tree that choices were made from, or would replace."""
        return "-".join(f"{each.pk}.{each.revision}" for each in (self.sentence, *self.copies))

    @cached_property
    def adjudication(self) -> Adjudication:
        return Adjudication([copy.tree for copy in self.copies], self.project.scheme)

    @property
    def disagreements(self) -> list[Disagreement]:
        return self.adjudication.disagreements()


def cases_of(project: Project, user: User, sentences: Sequence[Sentence]) -> list[Case]:
    """Of those sentences that have two or more finished copies which `user` may see."""
    rows = finished_copies(project, user).filter(sentence__in=sentences)
    groups = groupby(rows.select_related("copy", "user"), key=lambda row: row.sentence_id)
    found = {sentence: list(assignments) for sentence, assignments in groups}
    return [Case(project, s, found[s.pk]) for s in sentences if len(found.get(s.pk, ())) > 1]


def ready_sentences(project: Project, user: User) -> QuerySet[Sentence]:
    visible = finished_copies(project, user).values("sentence")
    return ready_for_adjudication(project).filter(pk__in=visible)


def unanimous_ids(project: Project, user: User) -> list[int]:
    """The ready sentences whose copies are all the same."""
    ready = ready_for_adjudication(project).values("pk")
    rows = finished_copies(project, user).filter(sentence__in=ready)
    groups = groupby(rows.values_list("sentence", "copy__packed_tree"), key=lambda row: row[0])
    return [sentence for sentence, own in groups if len({bytes(tree) for _, tree in own}) == 1]
