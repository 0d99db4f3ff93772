"""A search of one project, by the form or by a Grew request."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from annotator.corpus.models import Revision
from annotator.errors import RefusedError
from annotator.projects.models import Project
from annotator.search.index import index_of
from treebank import AttributeQuery, Corpus, Matches, RequestError, Tree, search
from treebank.query.corpus import Mask

SECONDS = 10


class Match(NamedTuple):
    sentence: int
    stamp: int  # the sentence's, when it matched
    nodes: dict[str, int]

    @property
    def key(self) -> str:
        return "-".join(map(str, [self.sentence, self.stamp, *self.nodes.values()]))


class Found:
    """The matches, in reading order. `cell` keeps those with these values for the keys `by`."""

    def __init__(
        self,
        project: Project,
        *,
        request: str = "",
        document: int | None = None,
        status: str | None = None,
        annotator: str | None = None,
        by: Sequence[str] = (),
        cell: Sequence[str | None] | None = None,
        **form: Any,
    ) -> None:
        self.project, self.by, self._form = project, by, AttributeQuery(**form)
        self.request = request or self._form.request(project.scheme)
        self._index = index = index_of(project)
        try:
            among = self._among(document, status, annotator)
            matches = search(index.corpus, self.request, among=among, seconds=SECONDS)
            if cell is not None:
                rows = zip(*map(matches.values, by), strict=True)
                matches = matches[np.array([list(row) == cell for row in rows], np.bool_)]
        except RequestError as error:
            place = {"line": error.line, "column": error.column} if request and error.column else {}
            raise RefusedError("bad_request", str(error), **place) from error
        if not index.in_order:
            matches = matches[np.argsort(index.rank.take(matches.sentences), kind="stable")]
        self.matches: Matches = matches

    def _among(self, document: int | None, status: str | None, annotator: str | None) -> Mask:
        index = self._index
        among = index.live
        if document is not None:
            among = among & (index.facts["document"] == document)
        if status:
            among = among & index.with_status(status)
        if annotator:
            saved = Revision.objects.filter(
                author__username=annotator, sentence__project=self.project
            )
            among = among & np.isin(
                index.facts["id"], list(saved.values_list("sentence", flat=True))
            )
        return among

    def __len__(self) -> int:
        return len(self.matches)

    def __getitem__(self, part: slice) -> list[Match]:
        matches = self.matches[part]
        facts = self._index.facts[matches.sentences][["id", "stamp"]].tolist()
        return [
            Match(pk, stamp, nodes) for (pk, stamp), (_, nodes) in zip(facts, matches, strict=True)
        ]

    @cached_property
    def sentence_count(self) -> int:
        slots = self.matches.sentences
        return int(np.count_nonzero(slots[1:] != slots[:-1])) + bool(len(slots))

    def sentence_ids(self) -> set[int]:
        return set(self._index.facts["id"].take(self.matches.sentences).tolist())

    def asked_for(self, trees: Iterable[Tree]) -> dict[int, set[int]]:
        """For each tree, by its place, the ids of the words that the form includes anywhere."""
        words = defaultdict(set)
        if not self.matches.names and (clauses := self._form.included(self.project.scheme)):
            corpus = Corpus(trees)
            for clause in clauses:
                for place, nodes in search(corpus, f"pattern {{ {clause} }}"):
                    words[place].add(nodes["X"])
        return words
