import os
import sys
import threading
from argparse import SUPPRESS, ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from annotator.jobs import broker, recovery
from annotator.jobs.turns import Queue
from annotator.parsing.warming import warm_up_in_background


class Command(BaseCommand):
    help = "Run a worker, which imports, trains, pre-annotates and extracts the grammar."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--queue",
            choices=[Queue.SHORT.value, Queue.LONG.value],
            help="take only long jobs, such as training, or only the others; both pre-annotate",
        )
        parser.add_argument("--attached", action="store_true", help=SUPPRESS)

    def handle(self, *args: Any, queue: str | None, attached: bool, **options: Any) -> None:
        if sys.platform != "win32":
            os.nice(settings.WORKER_NICENESS)  # first, since only later threads inherit it
        if attached:
            threading.Thread(target=_end_with_the_server, daemon=True).start()
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            raise CommandError("The database is not up to date. Run `serve` or `migrate` first.")
        broker.prepare()
        threading.Thread(target=recovery.watch, daemon=True).start()
        if queue != Queue.SHORT:
            warm_up_in_background()
        if not attached:
            self.stderr.write("The worker is waiting for jobs (Ctrl-C stops it).", str)
        broker.work([Queue(queue), Queue.BATCHES] if queue else Queue)


def _end_with_the_server() -> None:
    os.read(sys.stdin.fileno(), 1)
    try:
        recovery.release_jobs_of(os.getpid(), crashed=False)
    finally:
        os._exit(0)
