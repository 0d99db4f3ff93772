"""Whole databases to files and back, and files from earlier releases brought up to this one."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory, mkstemp
from typing import IO

from django.conf import settings
from django.db import connection, transaction

from annotator.backup import database, scope, states
from annotator.backup.database import Table
from annotator.backup.format import MANIFEST, Contents, Kind, Reader, blaming, write
from annotator.errors import RefusedError


def dump(file: IO[bytes], kind: Kind) -> None:
    """Every table, as the database's own migrations have left it."""
    with database.snapshot():
        migrations = states.applied()
        write(file, kind, migrations, map(_whole, states.tables_at(migrations)))


def _whole(table: Table) -> Contents:
    last_id = database.last_id(table) if database.is_numbered(table) else 0
    rows = table._base_manager.all()
    kept = rows.none() if table._meta.label_lower in scope.CACHES else rows
    return Contents(table, database.read(kept), last_id)


def load(reader: Reader, tables: Iterable[Table]) -> None:
    """Into empty tables, with the ids that the file has. Call it in a transaction."""
    for table in tables:
        with blaming(table._meta.label_lower):
            database.insert(table, reader.rows(table))
            if database.is_numbered(table):
                database.continue_after(table, reader.last_id(table))
    with blaming("a reference"):
        connection.check_constraints()


@contextmanager
def up_to_date(reader: Reader, kind: Kind) -> Iterator[Reader]:
    """An earlier file is loaded into a scratch database of its own time, which is migrated."""
    states.refuse_later("The file", reader.migrations)
    if reader.migrations == states.latest():
        yield reader
        return
    with TemporaryDirectory(dir=settings.HOME) as folder, Path(folder, "zip").open("w+b") as file:
        with states.sqlite_file(Path(folder, "sqlite3")):
            with blaming(MANIFEST):
                tables = {t._meta.label_lower: t for t in states.tables_at(reader.migrations)}
                held = [
                    tables[label] for label in (tables if kind == Kind.BACKUP else reader.tables)
                ]
                if not held:
                    raise ValueError("it lists no table")
            states.migrate_to(reader.migrations)
            with transaction.atomic():
                load(reader, held)
            with blaming("upgrading it"):
                states.migrate_to(states.latest())
            dump(file, kind)
        yield Reader(file, kind)


@contextmanager
def new_file(path: Path) -> Iterator[IO[bytes]]:
    """Only its owner can read it, and it gets its name once it is whole and on the disk."""
    path = path.resolve()
    is_database = path == Path(str(connection.settings_dict["NAME"])).resolve()
    if is_database or (path.exists() and not path.is_file()):
        raise RefusedError("bad_path", "This is a folder, a device or the database. Name a file.")
    descriptor, draft = mkstemp(".part", f".{path.name[:50]}-", path.parent)
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(descriptor)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
