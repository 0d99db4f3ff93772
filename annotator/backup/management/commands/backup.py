from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from annotator.backup.management.base import FileCommand
from annotator.backup.site import back_up


class Command(FileCommand):
    help = "Write all projects and accounts to one file. The server may go on running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_file(parser)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        back_up(file)
        self.stdout.write(f"Backed up to {file}")
