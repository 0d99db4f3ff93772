"""The file: a zip of a manifest, a JSON line per row, and large blobs. See docs/backup.md."""

import json
import shutil
import zlib
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum
from tempfile import TemporaryFile
from typing import IO, Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.conf import settings
from django.db import DataError, IntegrityError, models
from django.utils import timezone

from annotator.backup.database import Column, Row, Table, columns_of
from annotator.errors import RefusedError

VERSION = 1
MANIFEST = "manifest.json"
INLINE_BYTES = 64 << 10
LINE_BYTES = 256 << 20

Migrations = frozenset[tuple[str, str]]

# What a broken zip raises, and what values of the wrong shape do.
_FAULTS = (BadZipFile, zlib.error, EOFError, RuntimeError, IntegrityError, DataError)
_WRONG_VALUES = (ValueError, TypeError, LookupError, AttributeError, OverflowError)


class Kind(StrEnum):
    BACKUP = "backup"
    ARCHIVE = "archive"


class DamagedError(RefusedError):
    def __init__(self, cause: str) -> None:
        super().__init__("damaged", f"The file cannot be loaded, and nothing has changed: {cause}")


class LaterReleaseError(RefusedError):
    def __init__(self, subject: str, sign: str) -> None:
        message = f"{subject} is from a later release of Espalier ({sign}). Upgrade to open it."
        super().__init__("later_release", message)


@contextmanager
def blaming(place: str) -> Iterator[None]:
    try:
        yield
    except (*_FAULTS, *_WRONG_VALUES) as error:
        raise DamagedError(f"{place}: {str(error)[:300]}") from error


@dataclass(frozen=True)
class Contents:
    table: Table
    rows: Iterable[Row]
    last_id: int = 0


def write(file: IO[bytes], kind: Kind, migrations: Migrations, tables: Iterable[Contents]) -> None:
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as zipped:
        manifest = {
            "espalier": kind,
            "version": VERSION,
            "created": timezone.now().isoformat(),
            "migrations": sorted(migrations),
            "tables": {each.table._meta.label_lower: _write(zipped, each) for each in tables},
        }
        zipped.writestr(MANIFEST, json.dumps(manifest, indent=1))


def _write(zipped: ZipFile, contents: Contents) -> dict[str, Any]:
    def plain(value: date | bytes | memoryview) -> Any:
        if isinstance(value, date):
            return value.isoformat()
        if len(value) <= INLINE_BYTES:
            return b64encode(value).decode()
        zipped.writestr(name := f"blobs/{len(zipped.filelist)}", bytes(value))
        return {"file": name}

    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=plain).encode
    names, count = list(columns_of(contents.table)), 0
    # A zip takes one member at a time, so the rows wait until their blobs are in.
    with TemporaryFile(dir=settings.HOME) as lines:
        for row in contents.rows:
            line = encode([row[name] for name in names])
            lines.write(line.encode(errors="backslashreplace") + b"\n")  # lone surrogates
            count += 1
        lines.seek(0)
        with zipped.open(_member(contents.table), "w", force_zip64=True) as member:
            shutil.copyfileobj(lines, member)
    return {"columns": names, "rows": count, "last_id": contents.last_id}


def _member(table: Table) -> str:
    return f"tables/{table._meta.label_lower}.jsonl"


class Reader:
    """The zip's checksums and the manifest's counts are checked as the rows are read."""

    def __init__(self, file: IO[bytes], kind: Kind) -> None:
        try:
            self._zip = ZipFile(file)
            with self._zip.open(MANIFEST) as member:
                manifest = json.loads(member.read(LINE_BYTES))
            found, version = Kind(manifest["espalier"]), int(manifest["version"])
        except (*_FAULTS, *_WRONG_VALUES, OSError) as error:
            raise DamagedError(f"it is not an Espalier {kind}, or it is cut short.") from error
        if version > VERSION:
            raise LaterReleaseError("The file", f"format {version}")
        if found != kind:
            message = (
                "This is a backup of a whole site. `espalier restore` opens it."
                if found == Kind.BACKUP
                else "This is one project's archive. `espalier unarchive` opens it."
            )
            raise RefusedError("other_kind", message)
        self.size = sum(member.file_size for member in self._zip.filelist)
        with blaming(MANIFEST):
            self.migrations = frozenset((str(a), str(name)) for a, name in manifest["migrations"])
            self.tables = dict(manifest["tables"])

    def last_id(self, table: Table) -> int:
        return int(self.tables[table._meta.label_lower]["last_id"])

    def ids(self, table: Table) -> Iterator[int]:
        return (row[table._meta.pk.attname] for row in self._stored(table))

    def rows(self, table: Table) -> Iterator[Row]:
        decoders = {name: self._decoder(column) for name, column in columns_of(table).items()}
        for number, row in enumerate(self._stored(table), 1):
            for name, value in row.items():
                try:
                    row[name] = None if value is None else decoders[name](value)
                except _WRONG_VALUES as error:
                    place = f"{_member(table)}, line {number}, {name}"
                    raise DamagedError(f"{place}: {error}") from error
            yield row

    def _stored(self, table: Table) -> Iterator[Row]:
        name, count = _member(table), 0
        with blaming(name):
            if not (entry := self.tables.get(table._meta.label_lower)):
                raise ValueError("it is missing")
            if sorted(names := entry["columns"]) != sorted(columns_of(table)):
                raise ValueError("its columns are not those of its migrations")
            with self._open(name) as member:
                while line := member.readline(LINE_BYTES):
                    count += 1
                    yield dict(zip(names, json.loads(line), strict=True))
            if count != entry["rows"]:
                raise ValueError(f"it has {count} rows instead of {entry['rows']}")

    def _open(self, name: str) -> IO[bytes]:
        member = self._zip.getinfo(name)
        if member.header_offset < 0 or member.compress_type not in (0, ZIP_DEFLATED):
            raise BadZipFile("the zip's directory is broken")
        return self._zip.open(member)

    def _decoder(self, column: Column) -> Callable[[Any], Any]:
        match column:
            case models.ForeignKey():
                return self._decoder(column.target_field)
            case models.JSONField():
                return lambda value: value
            case models.BinaryField():
                return self._blob
            case models.DateTimeField():
                return datetime.fromisoformat
            case models.DateField():
                return date.fromisoformat
            case models.BooleanField():
                return _only(bool)
            case models.IntegerField():
                return _only(int)
            case models.FloatField():
                return _only(float, int)
            case models.CharField() | models.TextField():
                return _only(str)
        raise NotImplementedError(f"The format has no form for {column!r}.")

    def _blob(self, value: str | dict[str, str]) -> bytes:
        if isinstance(value, str):
            return b64decode(value, validate=True)
        with blaming(value["file"]), self._open(value["file"]) as member:
            return member.read()


def _only(*types: type) -> Callable[[Any], Any]:
    """SQLite would store a value of any type."""

    def checked(value: Any) -> Any:
        if type(value) not in types:
            raise TypeError(f"expected {types[0].__name__}, not {type(value).__name__}")
        return value

    return checked
