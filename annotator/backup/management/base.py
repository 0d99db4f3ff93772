from pathlib import Path
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.management import BaseCommand, CommandError
from django.db import Error

from annotator.errors import RefusedError


class FileCommand(BaseCommand):
    """Fails with one message, which names the file."""

    requires_system_checks = []

    def add_file(self, parser: Any) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except (RefusedError, PermissionDenied) as error:
            raise CommandError(f"{options['file']}: {error}") from error
        except OSError as error:
            raise CommandError(f"{options['file']}: {error.strerror or error}") from error
        except Error as error:
            raise CommandError(f"{options['file']}: the database failed: {error}") from error
