"""The words that a project knows, and those that its linguists add."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from annotator.accounts.models import User
from annotator.corpus.models import Document, DocumentKind, LexiconEntry
from annotator.corpus.queries import documents_of
from annotator.errors import RefusedError
from annotator.parsing.services import dictionary_changed
from annotator.projects.access import Action, lock, require
from annotator.projects.models import Project
from annotator.projects.services import settle_scheme
from annotator.scheme.labels import locked_scheme, refuse_during_relabelling
from annotator.scheme.usage import finished_words, kept_dictionary
from treebank.spelling import fold

_ADDED = {"kind": DocumentKind.DICTIONARY, "format": "added"}


def added_words(project: Project) -> QuerySet[LexiconEntry]:
    return LexiconEntry.objects.filter(document__in=documents_of(project).filter(**_ADDED))


class Lexicon:
    def __init__(self, project: Project) -> None:
        self._counts, self._dictionary = finished_words(project), kept_dictionary(project)
        self._added = dict(added_words(project).values_list("word", "pk"))

    def words(self, contains: str = "", tag: str = "", source: str = "") -> list[str]:
        """The commonest first, but for the one that was typed."""
        counts, dictionary, sought = self._counts, self._dictionary, fold(contains)
        sources: dict[str, Iterable[str]] = {
            "trees": counts,
            "dictionaries": dictionary,
            "added": self._added,
        }
        words = list(sources.get(source, counts.keys() | dictionary.keys()))
        if tag:
            words = [w for w in words if tag in counts.get(w, ()) or tag in dictionary.get(w, ())]
        if sought:
            words = [word for word in words if sought in fold(word)]
        return sorted(sorted(words), key=lambda word: (word != contains, -self._total(word)))

    def row(self, word: str) -> dict[str, Any]:
        counts, listed = self._counts.get(word, {}), self._dictionary.get(word, ())
        tags = sorted({*counts, *listed}, key=lambda tag: (-counts.get(tag, 0), tag))
        return {
            "word": word,
            "count": self._total(word),
            "tags": [{"tag": tag, "count": counts.get(tag, 0)} for tag in tags],
            "in_dictionary": word in self._dictionary,
            "entry": self._added.get(word),
        }

    def _total(self, word: str) -> int:
        return sum(self._counts[word].values()) if word in self._counts else 0


@transaction.atomic
def add_word(*, user: User, project: Project, word: str, tags: Sequence[str]) -> LexiconEntry:
    """A word that was added before gains these tags."""
    require(user, project, Action.JUDGE)
    scheme = locked_scheme(project)
    if tags:
        refuse_during_relabelling(project)
        settle_scheme(project=project, scheme=scheme)
    if unknown := [tag for tag in tags if tag not in scheme.tags]:
        raise RefusedError("invalid", f"The scheme has no tag “{unknown[0]}”.")
    document = documents_of(project).filter(**_ADDED).first() or project.documents.create(
        name="Added words", encoding="utf-8", size=0, **_ADDED
    )
    earlier = added_words(project).filter(word=word)
    tags = list(dict.fromkeys([*(tag for each in earlier for tag in each.tags), *tags]))
    earlier.delete()
    entry = LexiconEntry.objects.create(document=document, word=word, tags=tags)
    _changed(document)
    return entry


@transaction.atomic
def remove_word(*, user: User, entry: LexiconEntry) -> None:
    require(user, entry.document.project, Action.JUDGE)
    lock(entry.document.project)
    entry.delete()
    _changed(entry.document)


def _changed(document: Document) -> None:
    document.size = LexiconEntry.objects.filter(document=document).count()
    document.save(update_fields=["size"])
    dictionary_changed(project=document.project)
