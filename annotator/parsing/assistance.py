"""The parser at an annotator's side. It runs in the web process, so it waits behind no job."""

import threading
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from django.db.models import OuterRef, Subquery

from annotator.accounts.models import User
from annotator.corpus.models import DocumentKind, LexiconEntry
from annotator.corpus.queries import dictionary_of, documents_of
from annotator.errors import ConflictError
from annotator.parsing.candidates import CONSTRAINTS, PARSER
from annotator.parsing.drafting import by_rules, guided, unaided
from annotator.parsing.models import ParserModel, models_of
from annotator.parsing.shelf import loaded
from annotator.projects.access import Action, require_role
from annotator.projects.models import Project
from annotator.rules.current import constraint_grammar, in_force
from annotator.rules.phrases.current import phrase_rules, tuning_of

if TYPE_CHECKING:
    from parser import Model
    from parser.cdg import GrammarParser

_loading = threading.Lock()


def assistant(*, user: User, project: Project) -> "Model":
    """The project's model, loaded once for each process."""
    require_role(user, project, Action.ANNOTATE)
    newest = models_of(project).values_list("pk", "created").first()
    if newest is None:
        raise ConflictError("no_model", "This project has no trained model yet.")
    with _loading:
        return _with_words(project, *newest, dictionary_version(project))


def drafter(*, user: User, project: Project) -> tuple["Model", str]:
    """What re-parses, and the source of its candidates."""
    require_role(user, project, Action.ANNOTATE)
    grammar = constraint_grammar(project)
    if grammar and not models_of(project).exists():
        return grammar_parser(user=user, project=project).model, CONSTRAINTS
    return guided(assistant(user=user, project=project), grammar), PARSER


def grammar_parser(*, user: User, project: Project) -> "GrammarParser":
    require_role(user, project, Action.ANNOTATE)
    if not (rules := in_force(project)):
        raise ConflictError("no_grammar", "This project has no constraint grammar.")
    key = project.pk, project.language, rules.basis, dictionary_version(project)
    with _loading:
        return _unaided(project, _Keyed(rules.grammar, key))


def rule_parser(*, user: User, project: Project) -> "Model":
    require_role(user, project, Action.ANNOTATE)
    if not (rules := phrase_rules(project)):
        raise ConflictError("no_grammar", "This project has no phrase-structure grammar.")
    newest = models_of(project).values_list("pk", "created").first()
    words = dictionary_version(project)
    key = project.language, rules.basis, tuning_of(project)
    with _loading:
        return _by_rules(project, _Keyed(rules.grammar, key), newest, words)


@dataclass(frozen=True)
class _Keyed:
    grammar: Any = field(compare=False)
    key: object


@lru_cache(maxsize=4)
def _unaided(project: Project, keyed: _Keyed) -> "GrammarParser":
    return unaided(project, keyed.grammar)


@lru_cache(maxsize=4)
def _by_rules(
    project: Project, keyed: _Keyed, newest: tuple[int, datetime] | None, words: object
) -> "Model":
    model = _with_words(project, *newest, words) if newest else None
    return by_rules(project, keyed.grammar, model)


def dictionary_version(project: Project) -> tuple[object, ...]:
    entries = LexiconEntry.objects.filter(document=OuterRef("pk")).order_by("-pk").values("pk")
    documents = documents_of(project).filter(kind=DocumentKind.DICTIONARY).order_by("pk")
    return tuple(documents.annotate(last=Subquery(entries[:1])).values_list("pk", "size", "last"))


@lru_cache(maxsize=4)
def _with_words(project: Project, model_id: int, created: datetime, version: object) -> "Model":
    return load_once(model_id, created).with_dictionary(dictionary_of(project))


@lru_cache(maxsize=4)
def load_once(model_id: int, created: datetime) -> "Model":
    """`created` tells apart two models that had the same id, in a database that was replaced."""
    return loaded(ParserModel.objects.get(pk=model_id))
