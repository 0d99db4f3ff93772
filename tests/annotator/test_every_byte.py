"""Files through upload, the database and export."""

import csv
import subprocess
import sys
from pathlib import Path

import pytest

from annotator.jobs import runner
from tests.annotator.helpers import CAT
from tests.conftest import ROOT
from treebank import UD

INPUTS = ROOT / "tests" / "treebank" / "inputs"
with (INPUTS / "expected.tsv").open(encoding="utf-8") as table:
    EXPECTED = [row[:2] for row in csv.reader(table, delimiter="\t")][1:]

PLUS = """\
# global.columns = ID FORM UPOS HEAD DEPREL MISC PARSEME:MWE
# sent_id = 1
1\tGive\tVERB\t0\troot\t_\t1:VPC.full
2\tup\tADP\t1\tcompound:prt\t_\t1

# sent_id = 2
1\tGo\tVERB\t0\troot\t_\t*

"""
RAW = """\
แมวกินปลา
  ฉันซื้อ iPhone 15   ราคา 32,900.50 บาท\x20
\u00a0\u200b\t
เขา\tพูดว่า "OK, fine."\u00a0แล้วไป\u3000๒๕๖๗
It's 1/2 past_two (really)!
# ไม่ใช่ = comment
แมว\u200bกิน \u200b ปลา\u200b
หนึ่ง\u2028สอง\x0cสาม
"""


def imported(api, data, name="file"):
    """The import alone: the grammar would take longer than it does."""
    job = api.send_file(data, name)
    runner.run(job["id"])
    return api.get(f"jobs/{job['id']}/")


def written(api, job):
    assert job["state"] == "done", job["message"]
    document = api.rows("documents/")[-1]
    return api.export(document=document["id"], to=document["format"], unfinished=True)


@pytest.mark.parametrize(("name", "result"), EXPECTED)
def test_a_file_as_people_save_it(api, name, result):
    job = imported(api, (INPUTS / name).read_bytes(), name)
    if result.startswith("refused"):
        assert job["message"].startswith(f"{name}, line {result.split()[-1]}: ")
        assert api.rows("documents/") == []
    else:
        clean = name if result == "unchanged" else result.removeprefix("as ")
        assert written(api, job) == (INPUTS / clean).read_bytes()
        faulty = name.split(".")[0] in ("same-sent-id", "tagged-only", "two-roots", "cycle")
        assert job["details"]["flagged"] or not faulty


@pytest.mark.parametrize("text", [PLUS, CAT.replace("\t_\t_\n", "\n")], ids=["plus", "eight"])
def test_other_columns_come_back(api, text):
    assert written(api, imported(api, text)).decode() == text


@pytest.mark.slow
def test_every_public_treebank_and_valid_file_comes_back(api, public_data):
    treebanks = sorted(public_data.glob("*.conll*"))
    valid = sorted(public_data.glob("conformance/valid/*.conllu"))
    assert treebanks
    assert valid
    for path in (*treebanks, *valid):
        job = imported(api, data := path.read_bytes(), path.name)
        if data:
            same = written(api, job) == data  # pytest would take minutes to show the difference
            assert same, path.name
        else:
            assert job["message"] == f"{path.name}: the file is empty"


@pytest.mark.parametrize("name", ["th_tud-ud-dev.conllu", "naist-dev.conll"])
def test_a_public_treebank_is_not_flagged(api, public_data, name):
    assert imported(api, (public_data / name).read_bytes())["details"]["flagged"] == 0


@pytest.mark.slow
def test_an_invalid_file_is_imported_or_refused_with_its_line(api, public_data):
    paths = sorted(public_data.glob("conformance/invalid-level1/*.conllu"))
    assert paths
    for path in paths:
        job = imported(api, path.read_bytes(), path.name)
        if job["state"] == "done":
            assert api.rows("documents/")[-1]["kind"] == "treebank", path.name
            assert written(api, job)
        else:
            assert job["details"].get("line"), job["message"]


@pytest.mark.parametrize("format", ["text", "paragraphs"])
def test_trees_made_from_raw_text_pass_the_ud_validator(api, project, tmp_path, format):
    project.stored_scheme = UD.to_json()
    project.save()
    for _ in range(2):
        assert api.upload(RAW, format=format)["state"] == "done"
    rows = api.rows("search/")
    for sentence in rows:
        for place, word in enumerate(sentence["tree"]["words"]):
            word.update(upos="NOUN", head=place, relation="nmod" if place else "root")
        assert api.save(sentence, done=True).status_code == 201
    data = api.export()
    assert data.count(b"# sent_id = ") == data.count(b"# text = ") == len(rows) >= 14
    assert b"SpaceAfter=No" in data
    (path := tmp_path / "made.conllu").write_bytes(data)
    command = [Path(sys.executable).with_name("udvalidate"), "--lang", "th", "--level", "2", path]
    verdict = subprocess.run(command, capture_output=True, text=True)
    assert verdict.returncode == 0, verdict.stderr
