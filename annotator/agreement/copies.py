"""The blind copies that a person may see."""

from django.db.models import QuerySet

from annotator.accounts.models import User
from annotator.corpus.models import FINISHED
from annotator.corpus.queries import sentences_of
from annotator.projects.models import Project
from annotator.work.models import Assignment, Purpose


def finished_copies(project: Project, user: User) -> QuerySet[Assignment]:
    """By sentence and person. None is of a sentence whose copy `user` has yet to finish."""
    own = project.assignments.filter(user=user, purpose__in=(Purpose.BLIND, Purpose.PRACTICE))
    return (
        project.assignments.filter(purpose=Purpose.BLIND, copy__status__in=FINISHED)
        .filter(sentence__in=sentences_of(project).values("pk"))
        .exclude(sentence__in=own.exclude(copy__status__in=FINISHED).values("sentence"))
        .order_by("sentence_id", "user_id")
    )
