"""What a project holds, leaving out private copies, the trash, and imports under way."""

from collections.abc import Iterator
from typing import TypeVar

from django.db.models import Model, Q, QuerySet

from annotator.corpus.models import (
    FINISHED,
    Document,
    DocumentKind,
    LexiconEntry,
    Sentence,
    Status,
    TaggedSentence,
)
from annotator.corpus.packing import unpack_tree
from annotator.errors import ConflictError
from annotator.prepared import first, prepared
from annotator.projects.access import lock
from annotator.projects.models import Project
from treebank.dictionary import Dictionary, build_dictionary
from treebank.tree import Tree

Row = TypeVar("Row", bound=Model)

_LISTED = Q(importing=None, deleted=None) & ~Q(kind=DocumentKind.COPIES)
_PLACE = ("document_id", "position", "pk")


def documents_of(project: Project) -> QuerySet[Document]:
    return project.documents.filter(_LISTED)


def sentences_of(project: Project, with_joined: bool = False) -> QuerySet[Sentence]:
    """In reading order."""
    hidden = project.documents.exclude(_LISTED)
    sentences = Sentence.objects.filter(project=project).exclude(document__in=hidden)
    return sentences if with_joined else sentences.filter(joined_to=None)


def locked(sentence: Sentence) -> Sentence:
    """As it is now, and will stay until the transaction ends."""
    lock(sentence.project)  # first, as `next_stamp` will need it
    return _locked(sentence.pk)[0]


@prepared
def _locked(pk: int) -> QuerySet[Sentence]:
    rows = Sentence.objects.select_related("project", "document").filter(pk=pk)
    return rows.select_for_update(of=["self"])


@prepared
def listed_sentence(project: Project, pk: int) -> QuerySet[Sentence]:
    """Even if it has been joined."""
    return sentences_of(project, with_joined=True).filter(pk=pk).select_related("project")


def next_stamp(project: Project) -> int:
    """For the sentences that this transaction changes. The lock makes stamps commit in order."""
    lock(project)
    return (first(_last_stamp(project)) or 0) + 1


@prepared
def _last_stamp(project: Project) -> QuerySet[Sentence, int]:
    stamps = Sentence.objects.filter(project=project).order_by("-stamp")
    return stamps.values_list("stamp", flat=True)[:1]


def refuse_joined(sentence: Sentence) -> None:
    host = sentence
    while host.joined_to:
        host = host.joined_to
    if host != sentence:
        message = "This sentence has been joined to the one before it, whose history has its trees."
        raise ConflictError("sentence_joined", message, sentence=host.pk)


def finished_sentences(project: Project) -> QuerySet[Sentence]:
    return sentences_of(project).filter(status__in=FINISHED)


def neighbour(sentence: Sentence, *, later: bool) -> int | None:
    """The id of the next sentence, or of the previous one."""
    place = _nearest(sentence.project, None, sentence, later)
    return place[-1] if place else None


def next_unfinished(project: Project, after: Sentence | None = None) -> int | None:
    """The id of the first unfinished sentence after that one, going round at the end."""
    # One status at a time, each search is a single step into an index.
    groups = [status for status in Status if status not in FINISHED]
    places = [_nearest(project, group, after, later=True) for group in groups] if after else []
    if not any(places):
        places = [first(_beyond(project, group, True, 0, None)) for group in groups]
    ids = (place[-1] for place in sorted(filter(None, places)))
    return next((each for each in ids if not after or each != after.pk), None)


def _nearest(
    project: Project, status: Status | None, start: Sentence, later: bool
) -> tuple[int, ...] | None:
    within = _beyond(project, status, later, start.document_id, start.position)
    return first(within or _beyond(project, status, later, start.document_id, None))


@prepared
def _beyond(
    project: Project, status: Status | None, later: bool, document: int, position: int | None
) -> QuerySet[Sentence, tuple[int, ...]]:
    """The nearest place within the document, or with no position in another."""
    rows = sentences_of(project).filter(status=status) if status else sentences_of(project)
    beyond = "gt" if later else "lt"
    places = (rows if later else rows.reverse()).values_list(*_PLACE)
    if position is None:
        return places.filter(**{f"document__{beyond}": document})[:1]
    return places.filter(document=document, **{f"position__{beyond}": position})[:1]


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
