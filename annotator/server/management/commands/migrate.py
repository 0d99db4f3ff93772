from typing import Any

from django.core.management import CommandError
from django.core.management.commands import migrate
from django.db import OperationalError, connection

from annotator.database import one_at_a_time


class Command(migrate.Command):
    """Servers that start together take turns, and the later ones find nothing left to do."""

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            connection.ensure_connection()
        except OperationalError as error:
            raise CommandError(f"The database cannot be opened: {error}") from error
        with one_at_a_time("migrate"):
            super().handle(*args, **options)
