"""The README and the pages under docs/, and their fenced examples."""

import re
from typing import NamedTuple

from tests.conftest import ROOT

PATHS = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
PAGES = {name: path.read_text(encoding="utf-8") for name, path in PATHS.items()}
FENCED = re.compile(r"^ *(```|~~~)(.*?)\n(.*?)^ *\1", re.S | re.M)


class Place(NamedTuple):
    page: str
    language: str
    number: int = 1  # among that page's examples in that language


def examples():
    found = {}
    for page, text in PAGES.items():
        for _, language, code in FENCED.findall(text):
            earlier = sum(place[:2] == (page, language) for place in found)
            found[Place(page, language, earlier + 1)] = code
    return found


def example(*place):
    return examples()[Place(*place)]
