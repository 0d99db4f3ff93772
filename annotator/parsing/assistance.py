"""The parser at an annotator's side. It runs in the web process, so it waits behind no job."""

import threading
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from django.db.models import OuterRef, Subquery

from annotator.accounts.models import User
from annotator.corpus.models import DocumentKind, LexiconEntry
from annotator.corpus.queries import dictionary_of, documents_of
from annotator.errors import ConflictError
from annotator.parsing.candidates import CONSTRAINTS, PARSER
from annotator.parsing.drafting import by_rules, guided, unaided
from annotator.parsing.loading import EncoderUnavailableError, model_in_use, ready
from annotator.parsing.models import models_of
from annotator.parsing.project_cache import latest_per_project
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
    newest = model_in_use(project)
    if newest is None:
        raise ConflictError("no_model", "This project has no trained model yet.")
    with _loading:
        return _with_words(project, ready(project, newest), dictionary_version(project))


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
    newest = model_in_use(project)
    words = dictionary_version(project)
    key = project.language, rules.basis, tuning_of(project)
    with _loading:
        model = None
        with suppress(EncoderUnavailableError):  # the dictionary's lattice serves then
            model = _with_words(project, ready(project, newest), words) if newest else None
        return _by_rules(project, _Keyed(rules.grammar, key), model, words)


@dataclass(frozen=True)
class _Keyed:
    """A value that cannot be hashed, with a key that stands for it in a cache."""

    value: Any = field(compare=False)
    key: object


@latest_per_project
def _unaided(project: Project, keyed: _Keyed) -> "GrammarParser":
    return unaided(project, keyed.value)


@latest_per_project
def _by_rules(project: Project, grammar: _Keyed, model: "Model | None", words: object) -> "Model":
    return by_rules(project, grammar.value, model)


def dictionary_version(project: Project) -> tuple[object, ...]:
    entries = LexiconEntry.objects.filter(document=OuterRef("pk")).order_by("-pk").values("pk")
    documents = documents_of(project).filter(kind=DocumentKind.DICTIONARY).order_by("pk")
    return tuple(documents.annotate(last=Subquery(entries[:1])).values_list("pk", "size", "last"))


@latest_per_project
def _with_words(project: Project, model: "Model", version: object) -> "Model":
    return model.with_dictionary(dictionary_of(project))
