"""What backups need of SQLite and PostgreSQL beyond the ORM."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import connection, models, transaction
from django.db.models import Max, QuerySet
from django.db.models.functions import Length

Table = type[models.Model]
Column = models.Field
Row = dict[str, Any]

BATCH_ROWS = 2_000
BATCH_BYTES = 8 << 20


def columns_of(table: Table) -> dict[str, Column]:
    return {field.attname: field for field in table._meta.fields}


def targets_of(table: Table) -> dict[str, Table]:
    """The table that each foreign key leads to."""
    keys = (field for field in table._meta.fields if isinstance(field, models.ForeignKey))
    return {key.attname: key.target_field.model for key in keys}


@contextmanager
def snapshot() -> Iterator[None]:
    """Every read inside sees the same moment, and holds up no writer."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "sqlite":
        _run("BEGIN DEFERRED")  # `atomic` would take the write lock
        try:
            yield
        finally:
            connection.connection.rollback()
    else:
        with transaction.atomic():
            _run("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield


def read(rows: QuerySet[Any]) -> Iterator[Row]:
    """In id order, and few at a time where they are large."""
    columns = columns_of(rows.model)
    blobs = [name for name, column in columns.items() if isinstance(column, models.BinaryField)]
    largest = sum(rows.aggregate(most=Max(Length(name)))["most"] or 0 for name in blobs)
    chunk = min(BATCH_ROWS, 1 + BATCH_BYTES // (largest + 1))
    return rows.order_by("pk").values(*columns).iterator(chunk)


def insert(table: Table, rows: Iterable[Row]) -> None:
    """Exactly as given, where `bulk_create` would give each row the present time."""
    columns, quote = columns_of(table), connection.ops.quote_name
    names = ", ".join(quote(str(column.column)) for column in columns.values())
    places = ", ".join(["%s"] * len(columns))
    statement = f"INSERT INTO {quote(table._meta.db_table)} ({names}) VALUES ({places})"
    adapted = [
        (name, column)
        for name, column in columns.items()
        if isinstance(column, models.JSONField | models.DateField)
    ]
    with connection.cursor() as cursor:
        for batch in _batches(rows):
            for row in batch:
                for name, column in adapted:
                    row[name] = column.get_db_prep_save(row[name], cursor.db)
            cursor.executemany(statement, [[row[name] for name in columns] for row in batch])


def _batches(rows: Iterable[Row]) -> Iterator[list[Row]]:
    batch, size = [], 0
    for row in rows:
        batch.append(row)
        size += sum(len(value) for value in row.values() if isinstance(value, bytes))
        if len(batch) >= BATCH_ROWS or size >= BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def is_numbered(table: Table) -> bool:
    return isinstance(table._meta.pk, models.AutoField)


def last_id(table: Table) -> int:
    """The highest that was ever given, even if its row has gone."""
    if connection.vendor == "sqlite":
        found = _run("SELECT seq FROM sqlite_sequence WHERE name = %s", table._meta.db_table)
    else:
        found = _run("SELECT pg_sequence_last_value(%s::regclass)", _sequence(table))
    return max((last or 0 for last in found), default=0)


def continue_after(table: Table, last: int) -> None:
    """Make new rows' ids follow `last`, and all that the table has."""
    last = max(last, table._base_manager.aggregate(last=Max("pk"))["last"] or 0)
    if connection.vendor == "sqlite":
        _run("DELETE FROM sqlite_sequence WHERE name = %s", table._meta.db_table)
        _run("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", table._meta.db_table, last)
    elif last:
        _run("SELECT setval(%s, %s)", _sequence(table), last)


def reserve_ids(table: Table, count: int) -> Sequence[int]:
    """In rising order. Call it in a transaction."""
    if connection.vendor == "sqlite":
        last = last_id(table)
        continue_after(table, last + count)
        return range(last + 1, last + count + 1)
    return sorted(_run("SELECT nextval(%s) FROM generate_series(1, %s)", _sequence(table), count))


def _sequence(table: Table) -> str:
    meta = table._meta
    return str(_run("SELECT pg_get_serial_sequence(%s, %s)", meta.db_table, meta.pk.column)[0])


def _run(statement: str, *values: Any) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(statement, values)
        return [row[0] for row in cursor.fetchall()] if cursor.description else []
