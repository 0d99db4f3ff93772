from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import Exists, Max, OuterRef, Q, QuerySet

from annotator.accounts.models import User
from annotator.corpus.models import UNTOUCHED, LexiconEntry, Sentence
from annotator.corpus.queries import documents_of, finished_sentences, next_stamp, sentences_of
from annotator.errors import ConflictError, RefusedError
from annotator.jobs.models import ACTIVE, Job, Kind, State
from annotator.jobs.services import enqueue, enqueue_catch_up
from annotator.parsing.encoders import require_allowed
from annotator.parsing.models import CandidateList, ParserModel, models_of
from annotator.prepared import first, prepared
from annotator.projects.access import Action, lock, require
from annotator.projects.models import Project
from annotator.projects.services import settle_scheme
from annotator.rules.current import version_of
from annotator.rules.models import GrammarKind

MIN_TREES = 10  # the parser's own limit, repeated so that a request need not load it

# By project: a stamp, and how many trees this process found finished at that time.
_counted: dict[tuple[int, datetime], tuple[int, int]] = {}


def awaiting_analysis(project: Project, model: ParserModel | None) -> QuerySet[Sentence]:
    """The untouched sentences that the model, the grammar or the dictionary may improve on."""
    untouched = sentences_of(project).filter(status__in=UNTOUCHED)
    grammar = version_of(project, GrammarKind.CONSTRAINTS)
    rules = None if model else version_of(project, GrammarKind.PHRASES)
    lists = CandidateList.objects.filter(sentence=OuterRef("pk"))
    if model is None and grammar is None and rules is None:
        return untouched.filter(Q(revision=0) | Exists(lists))
    current = lists.filter(model=model, grammar=grammar, rules=rules, stale=False)
    if model is None:
        current = current.filter(entries_through=last_entry(project))
    return untouched.filter(~Exists(current))


def last_entry(project: Project) -> int:
    entries = LexiconEntry.objects.filter(document__in=documents_of(project))
    return entries.aggregate(last=Max("pk"))["last"] or 0


def entries_since(model: ParserModel) -> QuerySet[LexiconEntry]:
    """Those that untouched sentences have not yet been parsed with."""
    entries = LexiconEntry.objects.filter(document__in=documents_of(model.project))
    return entries.filter(pk__gt=model.entries_through)


@transaction.atomic
def request_training(*, user: User, project: Project) -> Job:
    require(user, project, Action.MANAGE)
    lock(project)
    if (finished := finished_sentences(project).count()) < _fewest_trees(project):
        raise RefusedError(
            "too_few_trees",
            f"Training needs {MIN_TREES} finished trees, and this project has {finished}. "
            "Upload a treebank, mark more sentences done, or choose an encoder and add a related "
            "treebank on the Parser page.",
        )
    if project.encoder:
        require_allowed(project.encoder)
    if _trainings(project):
        raise ConflictError("already_training", "A model is being trained already.")
    settle_scheme(project=project, scheme=project.scheme)  # with no trees, nothing else has
    return enqueue(project=project, user=user, kind=Kind.TRAIN, title="Train", finished=finished)


def _fewest_trees(project: Project) -> int:
    return 0 if project.encoder and project.related_treebanks.exists() else MIN_TREES


@prepared
def _trainings(project: Project) -> QuerySet[Job]:
    return project.jobs.filter(kind=Kind.TRAIN, state__in=ACTIVE)


def trees_until_retraining(project: Project) -> int | None:
    """How many more must be finished. None if the project does not retrain by itself."""
    if not project.retrain_after:
        return None
    return max(0, _due_at(project) - finished_sentences(project).count())


def _due_at(project: Project) -> int:
    # A training that failed or was cancelled counts too, or the next save would start it again.
    tried, learnt = first(_last_tried(project)) or {}, first(_last_learnt(project)) or 0
    last: int = max(tried.get("finished", 0), learnt)
    due = last + project.retrain_after
    return due if due >= MIN_TREES else max(due, _fewest_trees(project))


@prepared
def _last_tried(project: Project) -> QuerySet[Job, Any]:
    return (
        project.jobs.filter(kind=Kind.TRAIN).order_by("-pk").values_list("arguments", flat=True)[:1]
    )


@prepared
def _last_learnt(project: Project) -> QuerySet[ParserModel, int]:
    trained = project.parser_models.filter(file_name="")
    return trained.order_by("-pk").values_list("finished", flat=True)[:1]


@transaction.atomic
def request_preannotation(*, project: Project) -> None:
    """For services that have added raw text, a dictionary or a model."""
    model = models_of(project).first()
    new_words = model and entries_since(model).exists()
    untouched = sentences_of(project).filter(status__in=UNTOUCHED)
    if (untouched if new_words else awaiting_analysis(project, model)).exists():
        enqueue_catch_up(project=project, kind=Kind.PREANNOTATE, title="Pre-annotate")


def request_retraining(*, project: Project) -> None:
    """For services that have locked the project, and finished a tree."""
    if (
        project.retrain_after
        and not _trainings(project)
        and _has_finished(project, _due_at(project))
    ):
        _retrain(project)


def _has_finished(project: Project, trees: int) -> bool:
    """Most saves need not count: only a sentence with a newer stamp can have become finished."""
    key = project.pk, project.created
    if key in _counted:
        stamp, count = _counted[key]
        if count + Sentence.objects.filter(project=project, stamp__gte=stamp).count() < trees:
            return False
    _counted[key] = next_stamp(project), finished_sentences(project).count()
    return _counted[key][1] >= trees


def _retrain(project: Project) -> None:
    finished = finished_sentences(project).count()
    if finished >= _fewest_trees(project):
        enqueue(project=project, kind=Kind.TRAIN, title="Train", finished=finished)


def dictionary_changed(*, project: Project) -> None:
    """For services that have added or removed words."""
    request_preannotation(project=project)


def grammar_changed(*, project: Project) -> None:
    """For services that have put another version of a grammar in force, or none."""
    request_preannotation(project=project)


def rules_tuned(*, project: Project) -> None:
    """For services that have changed the phrase rules' probabilities or valencies."""
    lists = CandidateList.objects.filter(rules__project=project, sentence__status__in=UNTOUCHED)
    lists.update(stale=True)
    request_preannotation(project=project)


@transaction.atomic
def labels_changed(*, project: Project) -> None:
    """For services that have renamed a label throughout the treebank."""
    if project.grammar_versions.exists():  # a version that names the old label no longer reads
        grammar_changed(project=project)
    waiting = project.jobs.filter(kind=Kind.TRAIN, state=State.QUEUED)
    if models_of(project).exists() and not waiting.exists():
        _retrain(project)
