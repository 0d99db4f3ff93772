import os
import sys
import threading
from argparse import SUPPRESS, ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from annotator.jobs import broker, recovery


class Command(BaseCommand):
    help = "Run a worker, which imports, trains, pre-annotates and extracts the grammar."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--attached", action="store_true", help=SUPPRESS)

    def handle(self, *args: Any, attached: bool, **options: Any) -> None:
        if attached:
            threading.Thread(target=_end_with_the_server, daemon=True).start()
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            raise CommandError("The database is not up to date. Run `serve` or `migrate` first.")
        broker.prepare()
        threading.Thread(target=recovery.watch, daemon=True).start()
        threading.Thread(target=_warm_up, daemon=True).start()
        if not attached:
            self.stderr.write("The worker is waiting for jobs (Ctrl-C stops it).", str)
        broker.work()


def _warm_up() -> None:
    import parser

    parser.warm_up()


def _end_with_the_server() -> None:
    os.read(sys.stdin.fileno(), 1)
    try:
        recovery.release_jobs_of(os.getpid(), crashed=False)
    finally:
        os._exit(0)
