from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from annotator.backup.management.base import FileCommand
from annotator.backup.site import restore


class Command(FileCommand):
    help = "Load a backup into an empty database. Stop the server and the workers first."

    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_file(parser)
        parser.add_argument(
            "--replace", action="store_true", help="back up what the database holds, and replace it"
        )

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        restore(file, replace=replace, say=self.stdout.write)
        self.stdout.write(f"Restored {file}")
