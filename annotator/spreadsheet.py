"""CSV that a spreadsheet opens as UTF-8, with no cell read as a formula."""

import csv
import re
from collections.abc import Iterable
from io import StringIO

_FORMULA = re.compile(r"\s*[-=+@\uff0d\uff1d\uff0b\uff20]|[\t\r\n]")


def heading_line(names: Iterable[str]) -> str:
    """Its byte order mark tells a spreadsheet that the file is UTF-8."""
    return "\ufeff" + lines([names])


def lines(rows: Iterable[Iterable[object]]) -> str:
    # A spreadsheet reads a cell that opens with an apostrophe as text.
    safe = ([f"'{c}" if isinstance(c, str) and _FORMULA.match(c) else c for c in r] for r in rows)
    csv.writer(text := StringIO(), quoting=csv.QUOTE_ALL).writerows(safe)
    return text.getvalue()
