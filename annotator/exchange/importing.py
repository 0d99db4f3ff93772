"""The job that imports an upload: all of its files, or none."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, replace
from itertools import chain, count, islice
from pathlib import PurePosixPath
from typing import TypeVar

from annotator.corpus.faults import is_unreviewed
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
from annotator.corpus.queries import documents_of, next_stamp
from annotator.errors import RefusedError
from annotator.exchange.intake import Content, Intake, Judge
from annotator.exchange.previewing import LISTED_FAULTS, Preview, survey, totals
from annotator.grammar.services import request_grammar_update
from annotator.jobs.runner import Run
from annotator.parsing.models import models_of
from annotator.parsing.services import request_preannotation, request_training
from annotator.projects.services import settle_scheme
from treebank import Tree, TreebankError
from treebank.validation import Problem

BATCH = 250
MOST_WARNINGS = 5
CHECKING_SHARE = 0.25  # of the progress bar

Item = TypeVar("Item")


def import_upload(run: Run) -> None:
    unpublished = Document.objects.filter(importing=run.job)
    unpublished.delete()  # left by an interrupted run
    importer = Importer(run)
    try:
        importer.store()
        with run.writing():
            importer.publish()
    except Exception:
        unpublished.filter(pk__in=[document.pk for document in importer.documents]).delete()
        raise


class Importer:
    def __init__(self, run: Run) -> None:
        """Read every file once, so that a bad line stops it before anything is written."""
        self.run, self.project = run, run.project
        self.intake = Intake(run)
        self.previews = survey(self.intake, CHECKING_SHARE)
        self.total, self.stored = sum(preview.size for preview in self.previews), 0
        if not (self.total and run.job.arguments["skip_unreadable"]):
            _refuse_faults(self.previews)
        self.judge = Judge(self.intake)
        self.documents: list[Document] = []

    def store(self) -> None:
        for file, preview in zip(self.intake.files, self.previews, strict=True):
            if preview.size:
                document = self.project.documents.create(
                    name=file.name,
                    kind=preview.kind,
                    format=preview.format,
                    encoding=preview.encoding,
                    size=preview.size,
                    importing=self.run.job,
                )
                self.documents.append(document)
                self._store(document, Content(self.intake, file))

    def publish(self) -> None:
        job, project = self.run.job, self.project
        names = set(documents_of(project).values_list("name", flat=True))
        for document in self.documents:
            names.add(name := free_name(document.name, names))
            Document.objects.filter(pk=document.pk).update(importing=None, name=name)
        Sentence.objects.filter(document__in=self.documents).update(stamp=next_stamp(project))
        job.files.all().delete()
        kinds = {document.kind for document in self.documents}
        if DocumentKind.TREEBANK in kinds:
            self._settle_scheme()
            request_grammar_update(project=project)
        if job.arguments["then_train"] and job.user:
            request_training(user=job.user, project=project)
        elif kinds != {DocumentKind.TEXT} or models_of(project).exists():
            request_preannotation(project=project)

        warnings = [f"Left out {p.error.file}: {p.error.cause}" for p in self.previews if p.error]
        notes = chain.from_iterable((*p.flags, *p.warnings) for p in self.previews)
        self.run.finish(
            self._outcome(),
            documents=[document.pk for document in self.documents],
            warnings=[*warnings, *islice(notes, MOST_WARNINGS)],
            **totals(self.previews),
        )

    def _outcome(self) -> str:
        counts = totals(self.previews)
        sizes = {"sentence": counts["sentences"], "word": self.total - counts["sentences"]}
        parts = [f"{n:,} {unit}{'s' * (n != 1)}" for unit, n in sizes.items() if n]
        message = f"Imported {' and '.join(parts)}."
        if counts["flagged"]:
            message += f" Flagged for repair: {counts['flagged']:,}."
        if counts["unreadable"]:
            message += f" Unreadable lines left out: {counts['unreadable']:,}."
        return message

    def _store(self, document: Document, content: Content) -> None:
        if document.kind == DocumentKind.DICTIONARY:
            entries = content.reading.dictionary(skip_unreadable=True).items()
            self._create(LexiconEntry(document=document, word=w, tags=t) for w, t in entries)
        elif document.kind == DocumentKind.TAGGED:
            packed = map(pack_tree, content.trees())
            self._create(TaggedSentence(document=document, packed_tree=each) for each in packed)
        else:
            for batch in self._batches(self._sentences(document, content)):
                with self.run.writing():
                    Sentence.objects.bulk_create(batch)
                    Revision.objects.bulk_create(_first_revisions(batch))

    def _sentences(self, document: Document, content: Content) -> Iterator[Sentence]:
        for position, tree in enumerate(content.storable_trees(), 1):
            sentence = Sentence(project=self.project, document=document, position=position)
            if not tree.words:
                tree = self._named(tree, f"d{document.pk}-s{position}")
            fault = self.judge.fault(tree)
            sentence.flagged = fault is not None
            if tree.words:
                sentence.revision, sentence.status = 1, _status(tree, fault)
                sentence.imported = True
            else:
                tree, sentence.status = self.intake.segment(tree), Status.RAW
            sentence.set_tree(tree, self.intake.scheme)
            yield sentence

    def _named(self, tree: Tree, sent_id: str) -> Tree:
        if tree.sent_id:
            return tree
        while sent_id in self.judge.sent_ids:  # from a file that another project exported
            sent_id += "b"
        *before, last = tree.comments
        return replace(tree, comments=(*before, f"# sent_id = {sent_id}", last))

    def _settle_scheme(self) -> None:
        settle_scheme(project=self.project, scheme=self.intake.scheme)
        if self.project.scheme != self.intake.scheme:
            message = "The project got its scheme while this file was being read. Retry it."
            raise RefusedError("scheme_changed", message)

    def _create(self, rows: Iterable[LexiconEntry] | Iterable[TaggedSentence]) -> None:
        for batch in self._batches(rows):
            with self.run.writing():
                type(batch[0])._default_manager.bulk_create(batch)

    def _batches(self, items: Iterable[Item]) -> Iterator[list[Item]]:
        remaining = iter(items)
        while batch := list(islice(remaining, BATCH)):
            yield batch
            self.stored += len(batch)
            share = CHECKING_SHARE + (1 - CHECKING_SHARE) * self.stored / self.total
            self.run.report(share, f"Stored {self.stored:,} of {self.total:,}")


def _refuse_faults(previews: list[Preview]) -> None:
    faults = [fault for each in previews for fault in (*each.faults, each.error) if fault]
    if faults:
        first = faults[0]
        raise RefusedError(
            "unreadable",
            str(TreebankError(first.cause, first.file, first.line)),
            **asdict(first),
            unreadable=totals(previews)["unreadable"],
            faults=[asdict(fault) for fault in faults[:LISTED_FAULTS]],
        )


def _status(tree: Tree, fault: Problem | None) -> Status:
    if all(word.head is None for word in tree.words):
        return Status.RAW
    if is_unreviewed(tree):
        return Status.PARSED
    return Status.IN_PROGRESS if fault and fault.blocking else Status.DONE


def free_name(name: str, taken: set[str]) -> str:
    suffix = PurePosixPath(name).suffix
    numbered = (f"{name.removesuffix(suffix)} ({number}){suffix}" for number in count(2))
    return next(each for each in chain([name], numbered) if each not in taken)


def _first_revisions(sentences: list[Sentence]) -> Iterator[Revision]:
    for each in sentences:
        if each.revision:
            yield Revision(
                sentence=each, number=1, parent=0, status=each.status, packed_tree=each.packed_tree
            )
