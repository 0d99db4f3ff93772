"""New ids for an archive's rows, in the same order, wherever those ids are mentioned."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from urllib.parse import parse_qsl, urlencode

from django.apps import apps

from annotator.accounts.models import User
from annotator.backup import database
from annotator.backup.database import Row, Table
from annotator.backup.format import Reader
from annotator.corpus.models import Document, LexiconEntry, Sentence
from annotator.parsing.models import CandidateList, ParserModel
from annotator.projects.models import Project
from annotator.scheme.models import Relabelled, Relabelling
from annotator.search.models import Replacement, SavedSearch
from annotator.suspects.models import Suspect

NO_ROW = 0


class Renumbering:
    """Only ever gives ids of the archive's own rows and people, so none leads to other projects."""

    def __init__(self, reader: Reader, people: dict[int, int]) -> None:
        self._reader = reader
        known = sorted(people)
        self._ids: dict[Table, tuple[Sequence[int], Sequence[int]]] = {
            User: (known, [people[old] for old in known])
        }

    def pairs(self, table: Table) -> tuple[Sequence[int], Sequence[int]]:
        """The old ids and the new."""
        if table not in self._ids:
            old = array("q", self._reader.ids(table))
            if any(first >= second for first, second in pairwise(old)):
                raise ValueError(f"the ids of {table._meta.label_lower} are out of order")
            self._ids[table] = old, array("q", database.reserve_ids(table, len(old)))
        return self._ids[table]

    def rows(self, table: Table) -> Iterator[Row]:
        targets = database.targets_of(table)
        if database.is_numbered(table):
            targets[table._meta.pk.attname] = table
        for row in self._reader.rows(table):
            for name, target in targets.items():
                if (old := row[name]) is not None:
                    row[name] = self._new(target, old)
                    if row[name] == NO_ROW:
                        raise ValueError(f"{name} {old} is not in the archive")
            self._mend(table, row)
            yield row

    def _new(self, table: Table, old: int) -> int:
        olds, news = self.pairs(table)
        place = bisect_right(olds, old)
        return news[place - 1] if place and olds[place - 1] == old else NO_ROW

    def _mend(self, table: Table, row: Row) -> None:
        """The ids that are not foreign keys. Their rows may have gone."""
        if table is Project:
            row["deleted"] = None
        elif table in (Replacement, Relabelling):
            for sentence in row["spared"]:
                sentence["id"] = self._new(Sentence, sentence["id"])
                if "document" in sentence:
                    sentence["document"] = self._new(Document, sentence["document"])
        elif table is Suspect:
            row["examples"] = [[self._new(Sentence, pk), *rest] for pk, *rest in row["examples"]]
        elif table is Relabelled:
            row["row"] = self._new(apps.get_model("corpus", row["table"]), row["row"])
        elif table in (ParserModel, CandidateList):
            olds, news = self.pairs(LexiconEntry)
            place = bisect_right(olds, row["entries_through"])
            row["entries_through"] = news[place - 1] if place else NO_ROW
        elif table is SavedSearch:
            row["query"] = self._query(row["query"])

    def _query(self, query: str) -> str:
        old = parse_qsl(query.removeprefix("?"), keep_blank_values=True)
        new = [
            (key, str(self._new(Document, int(value))))
            if key == "document" and re.fullmatch("[0-9]{1,19}", value)
            else (key, value)
            for key, value in old
        ]
        return query if new == old else "?" * query.startswith("?") + urlencode(new)
