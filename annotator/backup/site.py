"""Backing up and restoring everything that the database holds."""

from collections.abc import Callable
from pathlib import Path

from django.conf import settings
from django.core.management import CommandError, call_command
from django.core.management.color import no_style
from django.db import Error, connection, transaction
from django.utils import timezone

from annotator.backup import copying, states
from annotator.backup.format import Kind, Reader
from annotator.errors import ConflictError, RefusedError

UPGRADES_KEPT = 3
# A database that has only been migrated, or whose pages have only been visited, has rows here.
_NOBODYS_WORK = {
    "auth.permission",
    "contenttypes.contenttype",
    "server.secretkey",
    "sessions.session",
    "accounts.failedlogin",
}


def back_up(path: Path) -> None:
    if not states.applied():
        raise RefusedError("no_database", f"There is no database yet in {settings.HOME}")
    with copying.new_file(path) as file:
        copying.dump(file, Kind.BACKUP)


def restore(path: Path, *, replace: bool, say: Callable[[str], object]) -> None:
    with (
        path.open("rb") as file,
        copying.up_to_date(Reader(file, Kind.BACKUP), Kind.BACKUP) as reader,
    ):
        if _has_work():
            if not replace:
                raise ConflictError(
                    "not_empty",
                    "The database is not empty. Stop the server and give --replace to back it up "
                    "and replace all that it holds.",
                )
            back_up(former := _folder() / f"before-restore-{timezone.now():%Y%m%d-%H%M%S-%f}.zip")
            say(f"What the database held is backed up in {former}")
        call_command("migrate", interactive=False, verbosity=0)
        tables = states.tables_at(reader.migrations)
        names = [table._meta.db_table for table in tables]
        with transaction.atomic():
            connection.ops.execute_sql_flush(
                connection.ops.sql_flush(no_style(), names, reset_sequences=True)
            )
            copying.load(reader, tables)


def back_up_before_migrating(say: Callable[[str], object]) -> None:
    """If the database is SQLite, and has both work in it and migrations to come."""
    if connection.vendor != "sqlite":
        return
    try:
        if (applied := states.applied()) == states.latest() or not _has_work():
            return
        # Named after the state, so that retrying a failed upgrade pushes out no earlier backup.
        back_up(path := _folder() / f"before-upgrade-{len(applied):04}.zip")
    except RefusedError as error:
        raise CommandError(error) from error
    except (OSError, Error) as error:
        raise CommandError(f"Cannot back up the database before upgrading it: {error}") from error
    say(f"Upgrading the database. It is backed up in {path}")
    others = set(path.parent.glob("before-upgrade-*.zip")) - {path}
    for old in sorted(others, reverse=True)[UPGRADES_KEPT - 1 :]:
        old.unlink()


def _has_work() -> bool:
    tables = states.tables_at(states.applied())
    return any(t._base_manager.exists() for t in tables if t._meta.label_lower not in _NOBODYS_WORK)


def _folder() -> Path:
    folder = Path(settings.HOME, "backups")
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder
