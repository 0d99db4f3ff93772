from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from annotator.backup import states
from annotator.backup.archives import write_archive
from annotator.backup.copying import new_file
from annotator.backup.management.base import FileCommand
from annotator.projects.models import Project


class Command(FileCommand):
    help = "Write one project, with its history, to a file that another site can open."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("project", metavar="PROJECT", type=int, help="as in /projects/1/")
        self.add_file(parser)

    def handle(self, *args: Any, project: int, file: Path, **options: Any) -> None:
        states.require_latest()
        if not (found := Project.objects.filter(pk=project).first()):
            raise CommandError(f"There is no project {project}.")
        with new_file(file) as stream:
            write_archive(found, stream)
        self.stdout.write(f"Archived “{found}” to {file}")
