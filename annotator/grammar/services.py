from django.db import transaction

from annotator.jobs.models import Job, Kind
from annotator.jobs.services import enqueue_catch_up
from annotator.projects.models import Project


@transaction.atomic
def request_grammar_update(*, project: Project) -> Job:
    """For services that have changed which trees are finished."""
    return enqueue_catch_up(project=project, kind=Kind.GRAMMAR, title="Extract the grammar")
