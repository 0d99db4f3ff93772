"""JSON bodies. What no database can store, or no code can walk, is refused before any view."""

import re
from collections.abc import Mapping
from typing import IO, Any

from rest_framework import parsers

from annotator.errors import RefusedError

DEPTH = 32
LARGEST_INTEGER = 2**63 - 1
NOT_TEXT = re.compile("[\0\ud800-\udfff]")
TOO_DEEP = f"The JSON is nested more than {DEPTH} levels deep."


class JSONParser(parsers.JSONParser):
    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        try:
            data = super().parse(stream, media_type, parser_context)
        except RecursionError:
            raise RefusedError("invalid", TOO_DEEP) from None
        _check(data, ())
        return data


def _check(value: Any, place: tuple[str | int, ...]) -> None:
    if isinstance(value, str):
        if found := NOT_TEXT.search(value):
            raise _refusal(place, f"U+{ord(found[0]):04X} is not allowed in text.")
    elif isinstance(value, int | float):
        if abs(value) > LARGEST_INTEGER:
            raise _refusal(place, "This number is too large.")
    elif value:
        if len(place) >= DEPTH:
            raise RefusedError("invalid", TOO_DEEP)
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            _check(key, place)
            _check(inner, (*place, key))


def _refusal(place: tuple[str | int, ...], cause: str) -> RefusedError:
    name = ".".join(map(str, place)) or "body"
    field = str(place[0]) if place else "non_field_errors"
    return RefusedError("invalid", f"{name}: {cause}", fields={field: [cause]})
