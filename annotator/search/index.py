"""A project's trees as a `Corpus` in this process, which catches up by the sentences' stamps."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from itertools import chain
from threading import Lock

import numpy as np

from annotator.corpus.models import DocumentKind, Sentence, Status
from annotator.corpus.packing import skim_tree
from annotator.corpus.queries import sentences_of
from annotator.projects.models import Project
from treebank import Corpus, Tree
from treebank.query.corpus import Mask, Rows

PROJECTS_KEPT = 4
_FACTS = np.dtype([("id", "i8"), ("stamp", "i8"), ("document", "i8"), ("status", "i1")])
_STATUS_CODES = {status: code for code, status in enumerate(Status.values)}


class Index:
    """Immutable. A tree that changes gets a new slot in the corpus, and its old one is dead.

    `facts` has each slot's sentence, and `rank` its place in reading order, or -1 if it is dead.
    """

    def __init__(self) -> None:
        self.corpus, self.stamp = Corpus(), 0
        self.facts = np.empty(0, _FACTS)
        self.rank: Rows = np.empty(0, np.int32)
        self.live: Mask = np.empty(0, np.bool_)
        self.in_order = True

    def with_status(self, status: str) -> Mask:
        chosen: Mask = self.facts["status"] == _STATUS_CODES[status]
        return chosen

    def caught_up(self, project: Project) -> "Index":
        changed = Sentence.objects.filter(project=project, stamp__gt=self.stamp).order_by("stamp")
        fields = ("pk", "stamp", "document", "status", "text", "packed_tree")
        whereabouts = ("joined_to", "document__deleted", "document__kind")
        rows = changed.values_list(*fields, *whereabouts).iterator()
        if (first := next(rows, None)) is None:
            return self
        index, facts, gone = copy(self), [], []

        def trees() -> Iterator[Tree]:
            for row in chain([first], rows):
                pk, stamp, document, status, text, packed, joined_to, deleted, kind = row
                index.stamp = stamp
                if joined_to or deleted:
                    gone.append(pk)
                elif kind != DocumentKind.COPIES:
                    facts.append((pk, stamp, document, _STATUS_CODES[status]))
                    yield skim_tree(packed).with_comment("text", text)

        index.corpus = self.corpus.extended(trees())
        added = np.array(facts, _FACTS)
        index.facts = np.concatenate([self.facts, added])
        outdated = np.isin(self.facts["id"], [*added["id"].tolist(), *gone]) & self.live
        # Only a sentence that comes or goes can move the others.
        ranks = dict(
            zip(self.facts["id"][outdated].tolist(), self.rank[outdated].tolist(), strict=True)
        )
        kept = np.where(outdated, -1, self.rank)
        if gone or len(ranks) != len(added):
            order = sentences_of(project).values_list("pk", flat=True)
            ranks = {pk: rank for rank, pk in enumerate(order)}
            kept = np.where(kept < 0, -1, _ranked(self.facts["id"], ranks))
        index.rank = np.concatenate([kept, _ranked(added["id"], ranks)])
        index.live = index.rank >= 0
        index.in_order = bool((np.diff(index.rank[index.live]) > 0).all())
        return index

    @property
    def is_mostly_dead(self) -> bool:
        return len(self.live) > 3 * int(self.live.sum()) + 1_000


def _ranked(ids: Rows, ranks: dict[int, int]) -> Rows:
    return np.array([ranks.get(pk, -1) for pk in ids.tolist()], np.int32)


@dataclass
class _Shelf:
    index: Index = field(default_factory=Index)
    lock: Lock = field(default_factory=Lock)


@lru_cache(PROJECTS_KEPT)
def _shelf(project_id: int, created: datetime) -> _Shelf:
    """The date tells apart projects that had the same id."""
    return _Shelf()


def index_of(project: Project) -> Index:
    """With every change that has been committed, by any process."""
    shelf = _shelf(project.pk, project.created)
    with shelf.lock:
        shelf.index = (Index() if shelf.index.is_mostly_dead else shelf.index).caught_up(project)
        return shelf.index
