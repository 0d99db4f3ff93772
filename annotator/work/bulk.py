"""Writes many assignments. `bulk_create` takes ten times as long, while everyone's saves wait."""

from collections.abc import Iterable

from django.db import connection
from django.utils import timezone

from annotator.projects.models import Project
from annotator.work.models import Purpose

_INSERT = """
    INSERT INTO work_assignment
        (sentence_id, user_id, copy_id, project_id, purpose, created, settled, sent_back)
    VALUES (%s, %s, %s, %s, %s, %s, FALSE, FALSE)
"""


def add_assignments(
    project: Project, purpose: Purpose, rows: Iterable[tuple[int, int, int | None]]
) -> None:
    """Each row has the ids of a sentence, a user and a copy."""
    shared = (project.pk, purpose.value, connection.ops.adapt_datetimefield_value(timezone.now()))
    with connection.cursor() as cursor:
        cursor.executemany(_INSERT, [(*row, *shared) for row in rows])
