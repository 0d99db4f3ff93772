"""Telling a full disk from other failures."""

import errno
import shutil
import sqlite3

from django.conf import settings

FULL = (
    "The server's disk is full, so this could not be stored. What was stored before is safe. "
    "Try again when an admin has made room."
)
POSTGRES_DISK_FULL = "53100"
LEAST_ROOM = 2**20


def is_full(error: BaseException | None) -> bool:
    """Whether that is why this error, or one that led to it, was raised."""
    match error:
        case None:
            return False
        case OSError(errno=errno.ENOSPC | errno.EDQUOT):
            return True
        case sqlite3.Error():
            # With no room for the files beside its database, SQLite says only that it failed.
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            vague = code in (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN)
            if code == sqlite3.SQLITE_FULL or (vague and _room() < LEAST_ROOM):
                return True
    if getattr(error, "sqlstate", None) == POSTGRES_DISK_FULL:
        return True
    return is_full(error.__cause__ or error.__context__)


def _room() -> int:
    return shutil.disk_usage(settings.HOME).free
