from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from annotator.accounts.models import User
from annotator.backup import states
from annotator.backup.archives import open_archive
from annotator.backup.management.base import FileCommand


class Command(FileCommand):
    help = "Open a project's archive as a new project."

    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_file(parser)
        parser.add_argument(
            "--admin", metavar="USERNAME", required=True, help="a site admin, to be its one member"
        )

    def handle(self, *args: Any, file: Path, admin: str, **options: Any) -> None:
        states.require_latest()
        if not (user := User.objects.filter(username=User.normalize_username(admin)).first()):
            raise CommandError(f"There is no account “{admin}”.")
        with file.open("rb") as stream:
            project = open_archive(user=user, file=stream).project
        self.stdout.write(f"Opened “{project}” at /projects/{project.pk}/")
