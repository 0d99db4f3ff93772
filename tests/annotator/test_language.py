"""The catalogues hold every string of the interface, and nothing that the code does not say."""

import ast
import json
import re
from itertools import product
from pathlib import Path

import pytest
from django.utils.translation import templatize

from annotator.language.catalogues import catalogues, translations
from tests.annotator.helpers import Api
from treebank.scheme import BUILT_IN

ROOT = Path(__file__).parents[2]
PLACEHOLDER = re.compile(r"\{\w+\}|%\(\w+\)s")
languages = pytest.mark.parametrize("language", catalogues())


def sources(*patterns):
    return [
        p.read_text(encoding="utf-8") for pattern in patterns for p in sorted(ROOT.glob(pattern))
    ]


def interface_strings():
    found = []
    for script in sources("static/js/**/*.js"):
        calls = re.findall(
            r"""(?<![\w.$])(?<!function )t\(\s*("(?:[^"\\]|\\.)*"|'[^']*'|.{0,40})""", script
        )
        assert all(call[0] in "\"'" for call in calls), f"t() takes a literal: {calls}"
        found += map(ast.literal_eval, calls)
    for source in [*map(templatize, sources("templates/**/*.html")), *sources("annotator/**/*.py")]:
        calls = re.findall(
            r"""\b(?:gettext|_)\((u?"(?:[^"\\]|\\.)*"|u?'(?:[^'\\]|\\.)*')\)""", source
        )
        found += map(ast.literal_eval, calls)
    return dict.fromkeys(found).keys()


def wordings(node, values):
    """What an expression may say, with {} for whatever is not one of a few known texts."""
    match node:
        case ast.Constant(str(text)):
            return {text}
        case ast.JoinedStr(parts):
            return set(map("".join, product(*(wordings(part, values) for part in parts))))
        case ast.FormattedValue(ast.Name(name)):
            return {"{}", *values.get(name, ())}
    return {"{}"}


def server_strings():
    values = {
        "kind": ["tag", "relation"],
        "fault": ["is the root, but its relation is not", "has a head, yet is a"],
        "left": [""],
        "looks": ["is more likely", "could be"],
        "name": ["subjects", "direct objects"],
    }
    # These are put together from several strings.
    yield from ("Import {}", "Preview {}", "Imported {} sentences.")
    yield "Imported {} sentences. Flagged for repair: {}."
    for source in sources("annotator/**/*.py", "treebank/**/*.py", "parser/spotting/*.py"):
        for node in ast.walk(ast.parse(source)):
            yield from wordings(node, values)


@languages
def test_every_string_has_a_translation_and_every_translation_a_use(language):
    translated, used = translations(language), interface_strings()
    assert sorted(used - translated["interface"].keys()) == [], "add these to the .po file"
    assert sorted(translated["interface"].keys() - used) == [], "remove these from the .po file"
    said = set(server_strings())
    assert [text for text in translated["server"] if PLACEHOLDER.sub("{}", text) not in said] == []
    labels = [labels for scheme in BUILT_IN.values() for labels in (scheme.tags, scheme.relations)]
    assert translated["scheme"].keys() == {about for each in labels for about in each.values()}


@languages
def test_a_translation_keeps_its_placeholders(language):
    for entry in catalogues()[language]:
        assert set(PLACEHOLDER.findall(entry.msgid)) == set(PLACEHOLDER.findall(entry.msgstr)), (
            entry.msgid
        )


def test_pages_follow_the_browser_until_a_language_is_chosen(project):
    client = Api(project, "admin").client
    page = client.get("/", headers={"Accept-Language": "th-TH"}).text
    assert '<html lang="th">' in page
    assert "<h1>โครงการ</h1>" in page
    assert "model-translated" in page
    script = client.get("/catalogues/th.js").text
    assert json.loads(script[script.index("{") : -1]) == translations("th")
    assert client.get("/catalogues/xx.js").status_code == 404
    client.cookies["espalier_language"] = "en"
    assert "<h1>Projects</h1>" in client.get("/", headers={"Accept-Language": "th"}).text
