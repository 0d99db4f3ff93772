"""Reads the `.po` files, so that nobody needs gettext's tools.

An entry without a context is a string of a template or a script. The context `server` marks a
message that the API sends in English, and `scheme` the description of a built-in label.
"""

import os
import tempfile
from functools import cache
from pathlib import Path

import polib
from django.conf import settings

FOLDER = Path(__file__).parent


@cache
def catalogues() -> dict[str, polib.POFile]:
    """A language is a folder: `common.po`, and a file for each feature that has many strings."""
    merged = {}
    for common in FOLDER.glob("*/common.po"):
        merged[common.parent.name] = catalogue = polib.pofile(common)
        known = {entry.msgid_with_context for entry in catalogue}
        for path in sorted(set(common.parent.glob("*.po")) - {common}):
            added = [entry for entry in polib.pofile(path) if entry.msgid_with_context not in known]
            known.update(entry.msgid_with_context for entry in added)
            catalogue.extend(added)
    return merged


def translations(language: str) -> dict[str, dict[str, str]]:
    """By context, and then by their English."""
    found: dict[str, dict[str, str]] = {"interface": {}, "server": {}, "scheme": {}}
    for entry in catalogues()[language].translated_entries():
        found[entry.msgctxt or "interface"][entry.msgid] = entry.msgstr
    return found


def compile_catalogues() -> None:
    """Put them where Django looks, in the binary form that it needs."""
    for language, catalogue in catalogues().items():
        folder = Path(settings.LOCALE_PATHS[0], language, "LC_MESSAGES")
        folder.mkdir(parents=True, exist_ok=True)
        path, data = folder / "django.mo", catalogue.to_binary()
        if not path.exists() or path.read_bytes() != data:
            # Renamed into place, so that a process starting alongside never reads half of it.
            descriptor, draft = tempfile.mkstemp(dir=folder)
            with os.fdopen(descriptor, "wb") as file:
                file.write(data)
            Path(draft).replace(path)
