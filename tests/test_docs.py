"""The manual's examples run as they are printed, and its links and names are true."""

import importlib
import json
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys

import pytest

from parser import cdg
from tests.annotator.server import MANAGE, environment, serving
from tests.annotator.visitor import Visitor
from tests.conftest import ROOT
from tests.manual import FENCED, PAGES, PATHS, Place, example, examples
from treebank import NAIST, read, read_trees, search, write

SAMPLE = ROOT / "annotator" / "sample"
CLEAN = ROOT / "tests" / "treebank" / "inputs" / "clean.conllu"
RUN = set()


def runs(*place, name="code"):
    """Gives a test the example at that place, which then counts as run."""
    RUN.add(Place(*place))
    return pytest.mark.parametrize(name, [example(*place)], ids=[place[1]])


def write_program(path, *command):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'#!/bin/sh\nexec {shlex.join(map(str, command))} "$@"\n')
    path.chmod(0o755)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working directory: a reader's checkout, as far as the examples can tell."""
    shutil.copytree(SAMPLE, tmp_path / "annotator" / "sample")
    (tmp_path / "run.py").symlink_to(ROOT / "run.py")
    (tmp_path / "home").mkdir()
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def shell(folder, monkeypatch):
    """Runs a script, in which `espalier` and `python3 run.py` use the tests' environment."""
    programs = folder / "venv" / "bin"
    write_program(programs / "espalier", *MANAGE)
    write_program(programs / "python", sys.executable)
    write_program(programs / "python3", sys.executable)
    monkeypatch.setenv("PATH", f"{programs}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("ESPALIER_VENV", str(programs.parent))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    launcher = runpy.run_path(str(ROOT / "run.py"))
    for file in ROOT.glob("requirements*.txt"):  # so that it installs nothing
        launcher["stamp"](file.name).write_text(launcher["fingerprint"](file.name))

    def run(script, **variables):
        command = ["bash", "-euo", "pipefail", "-c", script]
        env = environment(folder / "home") | variables
        done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=400)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def test_every_example_is_run():
    # tests/deployment tries the recipes of that page, which marks those that are untested.
    assert {place for place in examples() if place.page != "deployment.md"} == RUN


def test_links_between_pages_lead_somewhere():
    for name, text in PAGES.items():
        for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
            path = PATHS[name].parent / (target or name)
            assert path.exists(), f"{name} links to {target}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", FENCED.sub("", PAGES[path.name]), re.M)
                slugs = [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
                assert slugs.count(anchor) == 1, f"{name} links to {target}#{anchor}"


def test_the_readme_lists_every_page():
    assert set(re.findall(r"\(docs/([\w-]+\.md)", PAGES["README.md"])) == {*PAGES} - {"README.md"}


@pytest.mark.parametrize("package", ["treebank", "parser", "parser.cdg", "parser.chart"])
def test_the_library_page_names_exactly_what_is_public(package):
    section = PAGES["library.md"].split(f"\n## {package}\n")[1].split("\n## ")[0]
    first_cells = " ".join(re.findall(r"^\| (`.*?) \|", section, re.M))
    named = {re.match(r"\w+", code)[0] for code in re.findall("`(.*?)`", first_cells)}
    assert named - {"model"} == set(importlib.import_module(package).__all__)


@pytest.mark.slow
@runs("README.md", "sh")
def test_the_readme_starts_the_server_and_the_tests(code, shell, folder):
    start, test = code.splitlines()
    program = shlex.split(start, comments=True)
    with serving(folder / "home", "--workers", "0", program=program) as server:
        Visitor(server.url).become_first_admin(server.setup_link)
    listed = shell(test, PYTEST_ADDOPTS="--collect-only tests/test_docs.py")  # or it would recur
    assert "test_every_example_is_run" in listed


@pytest.mark.slow
@runs("README.md", "sh", 2)
def test_the_readme_trains_and_parses(code, shell, folder):
    trees = read_trees(SAMPLE / "sample.conllu")[:20]  # in place of the download
    (folder / "th_tud-ud-train.conllu").write_text("".join(write(trees, "conllu")), "utf-8")
    shutil.copy(SAMPLE / "raw.txt", "text.txt")
    shell(code)
    assert len(read_trees("text.conllu")) == 20


@pytest.mark.slow
@runs("command-line.md", "sh")
def test_the_tools_train_parse_convert_and_extract(code, shell):
    out = shell(code)
    assert out.startswith("".join(write(read_trees("parsed.conllu"), "mst")))
    assert "[vt] -> " in out


@pytest.mark.slow
@runs("library.md", "python")
def test_the_library_trains_and_parses(code, folder, capsys):
    exec(code, {})
    assert capsys.readouterr().out.count("# sent_id") == 10


@pytest.mark.slow
@runs("admins.md", "sh")
def test_a_backup_is_made_and_restored(code, shell, folder):
    account = "espalier createsuperuser --noinput --username ann --email ann@example.org"
    assert "Restored" in shell(f"espalier migrate\n{account}\n{code}")
    assert len(list((folder / "home" / "backups").iterdir())) == 1


@runs("formats.md", "python")
def test_the_library_converts_a_file(code, folder):
    shutil.copy(CLEAN, "in.conllu")
    exec(code, {})
    converted, original = read_trees("out.mst")[0], read_trees(CLEAN)[0]
    assert [word.head for word in converted.words] == [word.head for word in original.words]


@runs("formats.md", "mst")
def test_the_mst_sentence_comes_back(code):
    assert "".join(write(read(code.encode()).trees(), "mst")) == code + "\n"


@runs("formats.md", "dictionary")
def test_the_dictionary_is_recognised(code):
    assert read(code.encode()).dictionary() == {"แมว": ("ncn",), "ดี": ("vi", "adv"), "เอ๊ะ": ()}


@runs("formats.md", "json")
def test_the_json_tree_has_a_multiword_token(code):
    assert "\n1-2\tcan't\t" in "".join(write(read(code.encode()).trees(), "conllu"))


@runs("search.md", "grew")
def test_the_request_finds_verbs_without_subjects(code):
    with_subject = read_trees(CLEAN)[0]
    without = with_subject.with_words(
        word._replace(relation=word.relation.replace("nsubj", "obl")) for word in with_subject.words
    )
    assert list(search([with_subject, without], code)) == [(1, {"V": 2, "O": 3})]


@runs("linguists.md", "cdg")
def test_the_constraint_faults_an_intransitive_verbs_object(code):
    grammar = cdg.read_grammar(code, scheme=NAIST)
    for tag, faulted in [("vt", 0), ("vi", 1)]:
        (tree,) = read(example("formats.md", "mst").replace("vt", tag).encode()).trees()
        assert len(list(cdg.check(grammar, tree, NAIST))) == faulted


@pytest.mark.slow
@runs("grammars.md", "cdg", name="grammar")
@runs("grammars.md", "sh")
def test_the_constraint_grammar_gives_what_the_page_says(grammar, code, shell, folder):
    (folder / "verbs.cdg").write_text(grammar, "utf-8")
    assert f"`{shell(code).strip()}`" in PAGES["grammars.md"]


@pytest.mark.slow
@runs("grammars.md", "idlp", name="grammar")
@runs("grammars.md", "sh", 2)
def test_the_phrase_rules_give_what_the_page_says(grammar, code, shell, folder):
    (folder / "thai.idlp").write_text(grammar, "utf-8")
    *rules, tree = shell(code).splitlines()
    assert "-->" in rules[0]
    assert f"`{tree}`" in PAGES["grammars.md"]


@pytest.mark.slow
@runs("api.md", "sh")
@runs("api.md", "json", name="conflict")
@runs("api.md", "json", 2, name="save")
def test_the_api_imports_exports_and_saves(code, conflict, save, shell, folder):
    with serving(folder / "home", "--workers", "1") as server:
        admin = Visitor(server.url)
        admin.become_first_admin(server.setup_link)
        token = admin.post("/api/tokens/", json={"name": "script"}).json()["key"]
        assert int(shell(code.replace("http://127.0.0.1:8000", server.url), TOKEN=token)) > 0
        assert len(read_trees("news.mst")) == 100

        revisions = "/api/projects/1/sentences/1/revisions/"
        admin.post(revisions, json=json.loads(save))
        again = admin.request("POST", revisions, json=json.loads(save))
        assert (again.status_code, again.json()) == (409, json.loads(conflict))
