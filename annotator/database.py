"""What it takes for PostgreSQL to behave as SQLite does."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from zlib import crc32

from django.db import connection, models


class OrderedJSONField(models.JSONField):
    """Stored as text, since PostgreSQL's `jsonb` sorts the keys of objects."""

    def db_type(self, connection: Any) -> str:
        return "text"

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> str:
        return json.dumps(value)


@contextmanager
def one_at_a_time(task: str) -> Iterator[None]:
    """For a task that has no row to lock. Enter it outside any transaction."""
    if connection.vendor != "postgresql":
        yield
        return
    key = [crc32(task.encode())]
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", key)
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", key)
