import re
from pathlib import Path

import pytest

from treebank import read_trees, search

ROOT = Path(__file__).parents[1]


@pytest.mark.slow
def test_the_library_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    page = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    for example in re.findall(r"```python\n(.*?)```", page, re.S):
        exec(example, {})
    assert capsys.readouterr().out.count("# sent_id") == 10


def test_the_example_request_finds_verbs_without_subjects():
    page = (ROOT / "docs" / "search.md").read_text(encoding="utf-8")
    (request,) = re.findall(r"```grew\n(.*?)```", page, re.S)
    with_subject = read_trees(ROOT / "tests/treebank/inputs/clean.conllu")[0]
    without = with_subject.with_words(
        word._replace(relation=word.relation.replace("nsubj", "obl")) for word in with_subject.words
    )
    assert list(search([with_subject, without], request)) == [(1, {"V": 2, "O": 3})]


def test_links_between_pages_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        text = page.read_text(encoding="utf-8")
        for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
            path = page.parent / (target or page.name)
            assert path.exists(), f"{page.name} links to {target}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.M)
                slugs = [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
                assert anchor in slugs, f"{page.name} links to {target}#{anchor}"
