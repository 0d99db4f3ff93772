"""The key that signs sessions and links, when the environment gives none."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path


def key_in_home(home: Path) -> str:
    path = home / "secret-key"
    if not path.exists():
        # Put in place whole, so that a process starting alongside never reads half a key.
        descriptor, draft = tempfile.mkstemp(dir=home)
        with os.fdopen(descriptor, "w", encoding="ascii") as file:
            file.write(secrets.token_urlsafe(50))
        with suppress(FileExistsError):
            Path(draft).rename(path)
    return path.read_text(encoding="utf-8").strip()


def key_in_database(home: Path) -> str:
    """The first process to ask stores its own, so that a move from SQLite signs nobody out."""
    from annotator.server.models import SecretKey  # the settings import this module

    first = {"value": lambda: key_in_home(home)}
    return SecretKey.objects.get_or_create(pk=1, defaults=first)[0].value
