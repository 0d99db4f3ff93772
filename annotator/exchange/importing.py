"""The job that imports an upload: all of it, or none."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

from annotator.corpus.models import (
    Document,
    DocumentKind,
    LexiconEntry,
    Revision,
    Sentence,
    Status,
    TaggedSentence,
)
from annotator.corpus.packing import pack_tree
from annotator.errors import RefusedError
from annotator.exchange.models import Upload
from annotator.grammar.services import request_grammar_update
from annotator.jobs.runner import Run
from annotator.parsing.models import models_of
from annotator.parsing.preannotation import segmenter
from annotator.parsing.services import request_preannotation, request_training
from annotator.projects.services import settle_scheme
from treebank import Tree, TreebankError, infer_scheme, validate
from treebank.formats import TREEBANK_FORMATS, read

BATCH = 250
MOST_WARNINGS = 5
CHECKING_SHARE = 0.2  # of the progress bar

Item = TypeVar("Item")


def import_upload(run: Run) -> None:
    Document.objects.filter(importing=run.job).delete()  # left by an interrupted run
    importer = Importer(run)
    try:
        importer.store()
        with run.writing():
            importer.publish()
    except Exception:
        Document.objects.filter(pk=importer.document.pk).delete()
        raise


class Importer:
    def __init__(self, run: Run) -> None:
        """Read the whole file once, so that a bad line stops it before anything is written."""
        self.run, self.project = run, run.project
        arguments = run.job.arguments
        self.scheme = self.project.scheme
        settled = self.project.stored_scheme is not None
        self.reading = reading = read(
            bytes(Upload.objects.get(job=run.job).data),
            name=arguments["name"],
            format=arguments["format"],
            encoding=arguments["encoding"],
            scheme=self.scheme if settled else None,
        )
        kind = DocumentKind.TREEBANK if reading.format in TREEBANK_FORMATS else reading.format
        self.document = Document(
            project=self.project,
            name=arguments["name"],
            kind=kind,
            format=reading.format,
            encoding=reading.encoding,
            size=0,
            importing=run.job,
        )
        self.flagged = 0
        self.warnings: list[str] = []
        if kind == DocumentKind.DICTIONARY:
            self.document.size = len(reading.dictionary())
        else:
            inferred = infer_scheme(self._checked_trees())
            if kind == DocumentKind.TREEBANK and not settled:
                self.scheme = inferred
        if not self.document.size:
            raise TreebankError("there is nothing in the file to import", self.document.name)

    def store(self) -> None:
        document = self.document
        document.save()
        if document.kind == DocumentKind.DICTIONARY:
            entries = self.reading.dictionary().items()
            self._create(LexiconEntry(document=document, word=w, tags=t) for w, t in entries)
        elif document.kind == DocumentKind.TAGGED:
            packed = map(pack_tree, self.reading.trees())
            self._create(TaggedSentence(document=document, packed_tree=each) for each in packed)
        else:
            for batch in self._batches(self._sentences()):
                with self.run.writing():
                    Sentence.objects.bulk_create(batch)
                    Revision.objects.bulk_create(_first_revisions(batch))

    def publish(self) -> None:
        job, project, document = self.run.job, self.project, self.document
        Document.objects.filter(pk=document.pk).update(importing=None)
        Upload.objects.filter(job=job).only("pk").delete()
        if document.kind == DocumentKind.TREEBANK:
            self._settle_scheme()
            request_grammar_update(project=project)
        if job.arguments["then_train"] and job.user:
            request_training(user=job.user, project=project)
        elif document.kind != DocumentKind.TEXT or models_of(project).exists():
            request_preannotation(project=project)

        unit = "word" if document.kind == DocumentKind.DICTIONARY else "sentence"
        message = f"Imported {document.size:,} {unit}{'' if document.size == 1 else 's'}."
        if self.flagged:
            message += f" Not marked done, because of problems: {self.flagged:,}."
        warnings = [*self.reading.warnings[:MOST_WARNINGS], *self.warnings]
        self.run.finish(message, document=document.pk, flagged=self.flagged, warnings=warnings)

    def _checked_trees(self) -> Iterator[Tree]:
        for tree in self.reading.trees():
            self.run.report(CHECKING_SHARE * self.reading.progress, "Checking the file")
            self.document.size += 1
            yield tree

    def _sentences(self) -> Iterator[Sentence]:
        segment = None
        for position, tree in enumerate(self.reading.trees(), 1):
            sentence = Sentence(project=self.project, document=self.document, position=position)
            if tree.words:
                sentence.revision, sentence.status = 1, self._status(tree, position)
            else:
                segment = segment or segmenter(self.project)
                tree = segment(_named(tree, f"d{self.document.pk}-s{position}"))
                sentence.status = Status.RAW
            try:
                sentence.set_tree(tree, self.scheme)
            except TreebankError as error:
                cause = f"sentence {position}: {error.cause}"
                raise TreebankError(cause, self.document.name, text=sentence.text) from None
            yield sentence

    def _status(self, tree: Tree, position: int) -> Status:
        if all(word.head is None for word in tree.words):
            return Status.RAW
        problem = next((each for each in validate(tree, self.scheme) if each.blocking), None)
        if problem is None:
            return Status.DONE
        self.flagged += 1
        if self.flagged <= MOST_WARNINGS:
            self.warnings.append(f"Sentence {position}: {problem.message}")
        return Status.IN_PROGRESS

    def _settle_scheme(self) -> None:
        settle_scheme(project=self.project, scheme=self.scheme)
        if self.project.scheme != self.scheme:
            message = "The project got its scheme while this file was being read. Retry it."
            raise RefusedError("scheme_changed", message)

    def _create(self, rows: Iterable[LexiconEntry] | Iterable[TaggedSentence]) -> None:
        for batch in self._batches(rows):
            with self.run.writing():
                type(batch[0])._default_manager.bulk_create(batch)

    def _batches(self, items: Iterable[Item]) -> Iterator[list[Item]]:
        remaining, done = iter(items), 0
        while batch := list(islice(remaining, BATCH)):
            yield batch
            done += len(batch)
            share = CHECKING_SHARE + (1 - CHECKING_SHARE) * done / self.document.size
            self.run.report(share, f"Stored {done:,} of {self.document.size:,}")


def _named(tree: Tree, sent_id: str) -> Tree:
    return tree if tree.sent_id else Tree((), (f"# sent_id = {sent_id}", *tree.comments))


def _first_revisions(sentences: list[Sentence]) -> Iterator[Revision]:
    for each in sentences:
        if each.revision:
            yield Revision(
                sentence=each, number=1, parent=0, status=each.status, packed_tree=each.packed_tree
            )
