"""The tables as they were after a set of migrations, and how to migrate from there."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.apps import apps
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.utils import ConnectionHandler

from annotator.backup.database import Table
from annotator.backup.format import LaterReleaseError, Migrations
from annotator.errors import ConflictError


def latest() -> Migrations:
    return frozenset(MigrationLoader(None).graph.nodes)


def applied() -> Migrations:
    migrations = frozenset(MigrationRecorder(connection).applied_migrations())
    refuse_later("The database", migrations)
    return migrations


def refuse_later(subject: str, migrations: Migrations) -> None:
    if unknown := migrations - latest():
        raise LaterReleaseError(subject, f"migration {'.'.join(min(unknown))[:100]}")


def require_latest() -> None:
    if applied() != latest():
        raise ConflictError("not_migrated", "The database is not ready. Run `espalier serve` once.")


def tables_at(migrations: Migrations) -> list[Table]:
    if migrations == latest():
        return list(apps.get_models(include_auto_created=True))
    state = MigrationLoader(None).graph.make_state(sorted(migrations))
    return list(state.apps.get_models(include_auto_created=True))


def migrate_to(migrations: Migrations) -> None:
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    wanted = {step for target in migrations for step in graph.forwards_plan(target)}
    steps = executor.migration_plan(leaves := graph.leaf_nodes())
    executor.migrate(leaves, [s for s in steps if (s[0].app_label, s[0].name) in wanted])


@contextmanager
def sqlite_file(path: Path) -> Iterator[None]:
    """Make it this thread's default database, which is the one that data migrations use."""
    options = {"init_command": "PRAGMA synchronous=OFF"}
    described = {"ENGINE": "django.db.backends.sqlite3", "NAME": path, "OPTIONS": options}
    real = connections[DEFAULT_DB_ALIAS]
    scratch = ConnectionHandler({DEFAULT_DB_ALIAS: described})[DEFAULT_DB_ALIAS]
    connections[DEFAULT_DB_ALIAS] = scratch
    try:
        yield
    finally:
        connections[DEFAULT_DB_ALIAS] = real
        scratch.close()
