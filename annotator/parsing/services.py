from django.db import transaction
from django.db.models import QuerySet

from annotator.accounts.models import User
from annotator.corpus.models import UNTOUCHED, Sentence
from annotator.corpus.queries import finished_sentences, sentences_of
from annotator.errors import ConflictError, RefusedError
from annotator.jobs.models import ACTIVE, Job, Kind
from annotator.jobs.services import enqueue, enqueue_catch_up
from annotator.parsing.models import ParserModel, models_of
from annotator.projects.access import Action, lock, require
from annotator.projects.models import Project

MIN_TREES = 10  # the parser's own limit, repeated so that a request need not load it


def awaiting_analysis(project: Project, model: ParserModel | None) -> QuerySet[Sentence]:
    """The untouched sentences that the model, or else the dictionary, may improve on."""
    untouched = sentences_of(project).filter(status__in=UNTOUCHED)
    return untouched.exclude(candidatelist__model=model) if model else untouched.filter(revision=0)


@transaction.atomic
def request_training(*, user: User, project: Project) -> Job:
    require(user, project, Action.MANAGE)
    lock(project)
    if (finished := finished_sentences(project).count()) < MIN_TREES:
        raise RefusedError(
            "too_few_trees",
            f"Training needs {MIN_TREES} finished trees, and this project has {finished}. "
            "Upload a treebank, or mark more sentences done.",
        )
    if project.jobs.filter(kind=Kind.TRAIN, state__in=ACTIVE).exists():
        raise ConflictError("already_training", "A model is being trained already.")
    return enqueue(project=project, user=user, kind=Kind.TRAIN, title="Train")


@transaction.atomic
def request_preannotation(*, project: Project) -> None:
    """For services that have added raw text, a dictionary or a model."""
    if awaiting_analysis(project, models_of(project).first()).exists():
        enqueue_catch_up(project=project, kind=Kind.PREANNOTATE, title="Pre-annotate")
