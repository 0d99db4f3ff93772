"""A choice of a project's trees, or their grammar, as a file."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from tempfile import TemporaryFile
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from annotator.accounts.models import User
from annotator.corpus.faults import as_unreviewed
from annotator.corpus.models import FINISHED, Sentence, Status
from annotator.corpus.packing import unpack_tree
from annotator.corpus.queries import documents_of, sentences_of
from annotator.errors import RefusedError
from annotator.projects.access import Action, require
from annotator.projects.models import Project
from annotator.search.finding import Found
from treebank import Grammar, Tree, split_of
from treebank.formats import Losses, write

EXTENSIONS = {"conllu": "conllu", "conllx": "conll", "mst": "mst", "json": "json", "dig": "dig"}
PARTS = ("train", "dev", "test")
LISTED_OBSTACLES = 1_000


@dataclass
class Obstacle:
    sentence: int
    document_name: str
    position: int
    cause: str


@dataclass
class Report:
    """The counts are of the sentences that will be written."""

    statuses: Counter[str]
    parts: Counter[str] = field(default_factory=Counter)
    left_out: int = 0
    obstacles: list[Obstacle] = field(default_factory=list)
    omits: list[str] = field(default_factory=list)

    @property
    def sentences(self) -> int:
        return self.statuses.total()

    @property
    def unfinished(self) -> int:
        return self.sentences - sum(self.statuses[status] for status in FINISHED)

    @property
    def unreviewed(self) -> int:
        return self.statuses[Status.PARSED]


class Export:
    def __init__(
        self,
        *,
        user: User,
        project: Project,
        to: str,
        unfinished: bool = False,
        document: int | None = None,
        status: str | None = None,
        split: tuple[int, int, int] | None = None,
        **search: Any,
    ) -> None:
        require(user, project, Action.EXPORT)
        self.name, self.extension, self.shares = project.name, EXTENSIONS[to], split
        self._scheme, self._format = project.scheme, to
        self._rows = sentences_of(project)
        # Too many ids for SQL to take.
        self._found = Found(project, **search).sentence_ids() if any(search.values()) else None
        if not unfinished or to == "dig":
            self._rows = self._rows.filter(status__in=FINISHED)
        if status:
            self._rows = self._rows.filter(status=status)
        if document is not None:
            chosen = get_object_or_404(documents_of(project), pk=document)
            self.name = chosen.name.rpartition("/")[2].rsplit(".", 1)[0] or project.name
            self._rows = self._rows.filter(document=chosen)

    def report(self) -> Report:
        statuses = (s for pk, s in self._rows.values_list("pk", "status") if self._is_found(pk))
        report, losses = Report(Counter(statuses)), Losses()
        rows = self._rows
        if self._format in ("conllu", "json", "dig") and not self.shares:
            # These hold every tree. Only the last two columns of CoNLL-X can be lost.
            rows = rows.filter(document__format__in=("conllx", "json"))
        trees = self._tally(rows, report, losses)
        to = "json" if self._format == "dig" else self._format
        for _ in write(trees, to, scheme=self._scheme, losses=losses):
            pass
        report.omits = sorted(losses.left_out)
        return report

    def refuse_obstacles(self) -> None:
        # The other formats hold any tree that has words, as stored ones do.
        if self._format == "mst" and (report := self.report()).left_out:
            first = report.obstacles[0]
            message = (
                f"{first.document_name}, sentence {first.position}, cannot be written: "
                f"{first.cause}. Add leave_out=true to export the other sentences."
            )
            raise RefusedError("unwritable", message, left_out=report.left_out)

    def text(self, part: str | None = None) -> Iterator[str]:
        chosen = (
            (sentence_id, tree)
            for sentence_id, _, tree in self._trees(self._rows)
            if not self.shares or split_of(tree, self.shares) == part
        )
        if self._format != "dig":
            trees = (tree for _, tree in chosen)
            return write(trees, self._format, scheme=self._scheme, losses=Losses())
        grammar = Grammar(self._scheme)
        for sentence_id, tree in chosen:
            grammar.add(tree, str(sentence_id))
        return grammar.lines()

    def archive(self) -> IO[bytes]:
        """A zip of the three parts. It bears no date, so the same trees give the same bytes."""
        file = TemporaryFile()  # noqa: SIM115 (the response closes it)
        with ZipFile(file, "w") as archive:
            for part in PARTS:
                member = ZipInfo(f"{part}.{self.extension}")
                member.compress_type, member.external_attr = ZIP_DEFLATED, 0o644 << 16
                with archive.open(member, "w") as stream:
                    stream.writelines(piece.encode() for piece in self.text(part))
        file.seek(0)
        return file

    def _tally(self, rows: QuerySet[Sentence], report: Report, losses: Losses) -> Iterator[Tree]:
        for sentence_id, status, tree in self._trees(rows):
            yield tree  # the writer has judged it by the time that it asks for the next
            if losses.skipped:
                cause = losses.skipped.pop().cause.rpartition(": ")[2]
                report.statuses[status] -= 1
                report.left_out += 1
                if report.left_out <= LISTED_OBSTACLES:
                    place = Sentence.objects.values_list("document__name", "position")
                    name, position = place.get(pk=sentence_id)
                    report.obstacles.append(Obstacle(sentence_id, name, position, cause))
            elif self.shares:
                report.parts[split_of(tree, self.shares)] += 1

    def _is_found(self, sentence_id: int) -> bool:
        return self._found is None or sentence_id in self._found

    def _trees(self, rows: QuerySet[Sentence]) -> Iterator[tuple[int, str, Tree]]:
        for pk, status, packed in rows.values_list("pk", "status", "packed_tree").iterator():
            if self._is_found(pk):
                tree = unpack_tree(packed)
                yield pk, status, as_unreviewed(tree) if status == Status.PARSED else tree
