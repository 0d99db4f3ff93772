"""What a project holds, leaving out any document that is still being imported."""

from collections.abc import Iterator
from typing import TypeVar

from django.db.models import Min, Model, Q, QuerySet

from annotator.corpus.models import (
    FINISHED,
    Document,
    LexiconEntry,
    Sentence,
    Status,
    TaggedSentence,
)
from annotator.corpus.packing import unpack_tree
from annotator.projects.models import Project
from treebank.dictionary import Dictionary, build_dictionary
from treebank.tree import Tree

Row = TypeVar("Row", bound=Model)


def documents_of(project: Project) -> QuerySet[Document]:
    return project.documents.filter(importing=None)


def sentences_of(project: Project) -> QuerySet[Sentence]:
    importing = project.documents.exclude(importing=None)
    return Sentence.objects.filter(project=project).exclude(document__in=importing)


def finished_sentences(project: Project) -> QuerySet[Sentence]:
    return sentences_of(project).filter(status__in=FINISHED)


def next_unfinished(project: Project, after: int = 0) -> int | None:
    """The id of the first unfinished sentence after that id, going round at the end."""
    # Naming the statuses, and aggregating rather than sorting, keeps this within their index.
    unfinished = sentences_of(project).filter(status__in=set(Status) - set(FINISHED))
    ids = unfinished.aggregate(
        later=Min("pk", filter=Q(pk__gt=after)), earlier=Min("pk", filter=Q(pk__lt=after))
    )
    found: int | None = ids["later"] or ids["earlier"]
    return found


def dictionary_of(project: Project) -> Dictionary:
    entries = LexiconEntry.objects.filter(document__in=documents_of(project)).order_by("pk")
    return build_dictionary(entries.values_list("word", "tags"))


def tagged_corpus(project: Project) -> Iterator[Tree]:
    return trees_in(TaggedSentence.objects.filter(document__in=documents_of(project)))


def trees_in(rows: QuerySet[Sentence] | QuerySet[TaggedSentence]) -> Iterator[Tree]:
    return map(unpack_tree, rows.order_by("pk").values_list("packed_tree", flat=True).iterator())


def batches(rows: QuerySet[Row], size: int) -> Iterator[list[Row]]:
    """In id order, with no cursor left open, so that the caller may write in between."""
    ids = list(rows.order_by("pk").values_list("pk", flat=True))
    table = rows.model._default_manager
    for start in range(0, len(ids), size):
        yield list(table.filter(pk__in=ids[start : start + size]).order_by("pk"))
