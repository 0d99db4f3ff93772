"""Matches as a table for a spreadsheet."""

import csv
import re
from collections.abc import Iterable, Iterator
from io import StringIO

from annotator.corpus.models import Sentence
from annotator.search.finding import Found

BATCH = 5_000
_FORMULA = re.compile(r"\s*[-=+@\uff0d\uff1d\uff0b\uff20]|[\t\r\n]")


def table_of(found: Found) -> Iterator[str]:
    """CSV, with a row for each match. Its byte order mark tells a spreadsheet that it is UTF-8."""
    names, tag = found.matches.names, found.project.scheme.tag_column
    keys = [f"{name}.{feature}" for name in names for feature in ("form", tag)]
    keys += [f"{edge}.label" for edge in found.matches.edges]
    heading = ["document", "position", "sent_id", "text", *(f"{name}.id" for name in names), *keys]
    yield "\ufeff" + _lines([heading])
    for start in range(0, len(found), BATCH):
        part = slice(start, start + BATCH)
        matches, columns = found[part], map(found.matches[part].values, keys)
        sentences = Sentence.objects.filter(pk__in={match.sentence for match in matches})
        rows = sentences.values_list("pk", "document__name", "position", "sent_id", "text")
        places = {pk: place for pk, *place in rows}
        yield _lines(
            [*places[match.sentence], *match.nodes.values(), *values]
            for match, *values in zip(matches, *columns, strict=True)
        )


def _lines(rows: Iterable[Iterable[object]]) -> str:
    # A spreadsheet reads a cell that opens with an apostrophe as text.
    safe = ([f"'{c}" if isinstance(c, str) and _FORMULA.match(c) else c for c in r] for r in rows)
    csv.writer(text := StringIO(), quoting=csv.QUOTE_ALL).writerows(safe)
    return text.getvalue()
