"""An upload's files, read and judged in one way for both the preview and the import."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

from annotator.corpus.faults import first_fault
from annotator.corpus.models import DocumentKind
from annotator.corpus.queries import sentences_of
from annotator.exchange.models import UploadedFile
from annotator.jobs.runner import Run
from annotator.parsing.preannotation import segmenter
from parser import Segmenter
from treebank import Scheme, Tree, TreebankError, infer_scheme
from treebank.formats import TREEBANK_FORMATS, limits, read
from treebank.formats.log import Log
from treebank.formats.reading import RAW_FORMATS
from treebank.formats.text import raw_sentence
from treebank.validation import Problem

NEW_PARAGRAPH = "# newpar"


class Intake:
    def __init__(self, run: Run) -> None:
        self.run, self.project = run, run.project
        self.files = list(run.job.files.defer("data", "split"))
        # None while neither the project nor a treebank among these files has decided it.
        self.decided: Scheme | None = self.project.scheme if self.project.stored_scheme else None
        if self.decided is None:
            self._has_trees = False
            inferred = infer_scheme(self._treebank_trees())
            self.decided = inferred if self._has_trees else None
        self.scheme = self.decided or self.project.scheme

    @cached_property
    def segment(self) -> Segmenter:
        return segmenter(self.project, self.scheme)

    def _treebank_trees(self) -> Iterator[Tree]:
        for file in self.files:
            with suppress(TreebankError):  # the preview reports it
                content = Content(self, file)
                for tree in content.trees() if content.kind == DocumentKind.TREEBANK else ():
                    self.run.report(0, f"Finding the scheme of {file.name}")
                    self._has_trees = True
                    yield tree


class Content:
    """One file's readable sentences. Only this holds the file's bytes, so keep one at a time."""

    def __init__(self, intake: Intake, file: UploadedFile) -> None:
        data, self.split = UploadedFile.objects.values_list("data", "split").get(pk=file.pk)
        self._intake = intake
        self._log = Log(file.name, skip=True)
        self.reading = read(
            bytes(data),
            name=file.name,
            format=file.format or None,
            encoding=file.encoding or None,
            scheme=intake.decided,
        )

    @property
    def kind(self) -> DocumentKind:
        if self.reading.format in TREEBANK_FORMATS:
            return DocumentKind.TREEBANK
        raw = self.reading.format in RAW_FORMATS
        return DocumentKind.TEXT if raw else DocumentKind(self.reading.format)

    @property
    def faults(self) -> list[TreebankError]:
        return [*self.reading.faults, *self._log.faults]

    @property
    def fault_count(self) -> int:
        return self.reading.fault_count + self._log.fault_count

    def trees(self) -> Iterator[Tree]:
        return self._corrected() if self.split else self.reading.trees(skip_unreadable=True)

    def storable_trees(self) -> Iterator[Tree]:
        """Raw text can only be found too long once it is split into words."""
        for number, tree in enumerate(self.trees(), 1):
            text = "" if tree.words else tree.comment("text") or ""
            most = limits.SENTENCE_WORDS
            if len(text) > most and len(self._intake.segment(tree).words) > most:
                self._log.fault(f"sentence {number}: {limits.TOO_MANY_WORDS}", 0, text)
            else:
                yield tree

    def _corrected(self) -> Iterator[Tree]:
        opens = True
        for number, line in enumerate(re.split("\r\n|\r|\n", self.split), 1):
            if tree := raw_sentence(line.strip(), number, self._log):
                yield Tree((), (NEW_PARAGRAPH, *tree.comments)) if opens else tree
            opens = not line.strip()


class Judge:
    """Finds the fault of each tree in turn, remembering the sent_ids that have gone by."""

    def __init__(self, intake: Intake) -> None:
        self._scheme = intake.scheme
        self.sent_ids = set(sentences_of(intake.project).values_list("sent_id", flat=True))

    def fault(self, tree: Tree) -> Problem | None:
        repeated = bool(tree.sent_id) and tree.sent_id in self.sent_ids
        self.sent_ids.add(tree.sent_id or "")
        return first_fault(tree, self._scheme, repeated=repeated)
