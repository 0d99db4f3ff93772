"""A project's trees, or its grammar, as a file."""

from collections.abc import Iterator
from functools import cached_property

from annotator.accounts.models import User
from annotator.corpus.models import FINISHED
from annotator.corpus.packing import unpack_tree
from annotator.corpus.queries import sentences_of, trees_in
from annotator.errors import RefusedError
from annotator.projects.access import Action, require
from annotator.projects.models import Project
from treebank import Grammar
from treebank.formats import Losses, write

EXTENSIONS = {"conllu": "conllu", "conllx": "conll", "mst": "mst", "json": "json", "dig": "dig"}


class Export:
    def __init__(
        self,
        *,
        user: User,
        project: Project,
        to: str,
        unfinished: bool = False,
        document: int | None = None,
    ) -> None:
        require(user, project, Action.EXPORT)
        self.file_name = f"{project.name}.{EXTENSIONS[to]}"
        self._scheme, self._format = project.scheme, to
        self._rows = sentences_of(project)
        if not unfinished or to == "dig":
            self._rows = self._rows.filter(status__in=FINISHED)
        if document is not None:
            self._rows = self._rows.filter(document=document)

    @property
    def sentences(self) -> int:
        return self._rows.count() - len(self.obstacles)

    @property
    def unfinished(self) -> int:
        return self._rows.exclude(status__in=FINISHED).count()

    @cached_property
    def obstacles(self) -> list[str]:
        """Why each sentence that the format cannot hold is left out."""
        losses = Losses()
        if self._format == "mst":  # the others hold any tree that has words, as stored ones do
            for _ in write(trees_in(self._rows), "mst", scheme=self._scheme, losses=losses):
                pass
        return [str(error) for error in losses.skipped]

    def text(self, *, leave_out: bool = False) -> Iterator[str]:
        if not leave_out and self.obstacles:
            message = f"{self.obstacles[0]}. Add leave_out=true to export the other sentences."
            raise RefusedError("unwritable", message, left_out=len(self.obstacles))
        if self._format == "dig":
            return self._grammar().lines()
        return write(trees_in(self._rows), self._format, scheme=self._scheme, losses=Losses())

    def _grammar(self) -> Grammar:
        grammar = Grammar(self._scheme)
        for sentence_id, packed in self._rows.values_list("pk", "packed_tree").iterator():
            grammar.add(unpack_tree(packed), str(sentence_id))
        return grammar
