from io import BytesIO
from unittest.mock import Mock
from zipfile import ZipFile

import pytest

from annotator.corpus.models import Document, Revision, Sentence
from annotator.corpus.queries import dictionary_of, tagged_corpus
from annotator.exchange import importing, services
from annotator.exchange.models import UploadedFile
from annotator.jobs.models import Job
from tests.annotator.helpers import CAT, SAMPLE, error_of, work
from treebank import read

CAT_MST = "แมว\tกิน\tปลา\nncn\tvt\tncn\nsubj\troot\tdobj\n2\t0\t2\n\n"
CYCLE = CAT.replace("0\troot", "1\tsvp")


def forms(sentence):
    return [word["form"] for word in sentence["tree"]["words"]]


def test_a_treebank_is_finished_sets_the_scheme_and_comes_back_whole(api, sample):
    assert api.get("")["scheme"]["name"] == "naist"
    assert {row["status"] for row in api.rows("sentences/")} == {"done"}
    assert api.export() == SAMPLE.read_bytes()
    assert not UploadedFile.objects.exists()


def test_mst_goes_in_and_out_from_a_legacy_encoding(api):
    api.upload(CAT_MST.encode("tis-620"), encoding="tis-620")
    assert api.export(to="mst").decode() == CAT_MST
    assert api.export(to="conllu").decode() == CAT


def test_a_malformed_file_names_its_line_and_stores_nothing(api, project):
    job = api.upload(CAT * 300 + CAT.replace("2\tdobj", "x\tdobj"), "cats.conllu")
    assert job["state"] == "failed"
    assert job["message"].startswith("cats.conllu, line 1203: ")
    assert "head" in job["details"]["cause"].lower()
    assert "x\tdobj" in job["details"]["text"]
    assert not Document.objects.exists()
    assert not Sentence.objects.exists()
    assert not api.get("")["scheme_settled"]
    api.request("DELETE", f"jobs/{job['id']}/")
    assert not UploadedFile.objects.exists()


def test_raw_text_too_long_to_store_is_refused_with_its_place(api):
    job = api.upload("แมวกินปลา\n" + "แมว" * 1001, format="text")
    assert "sentence 2: the sentence has more than 1,000 words" in job["message"]
    assert not Document.objects.exists()


def test_a_file_over_the_limit_is_refused_at_once(api, monkeypatch):
    monkeypatch.setattr(services, "FILE_BYTES", 10)
    assert api.send_file(CAT)["error"]["code"] == "too_large"


def test_an_interrupted_import_is_unseen_and_runs_again_without_duplicates(api, monkeypatch):
    job = api.send_file(CAT * 3)
    with monkeypatch.context() as patch:
        patch.setattr(importing.Importer, "publish", Mock(side_effect=SystemExit))
        with pytest.raises(SystemExit):
            work()
    assert Sentence.objects.count() == 3
    assert api.rows("sentences/") == api.rows("documents/") == api.rows("search/") == []
    Job.objects.update(state="queued")
    assert api.outcome(job)["state"] == "done"
    assert Sentence.objects.count() == Revision.objects.count() == len(api.rows("sentences/")) == 3


def test_a_wrong_tree_is_imported_flagged_and_exported_only_on_request(api):
    job = api.upload(CAT + CYCLE)
    assert "Sentence 2" in job["details"]["warnings"][0]
    assert "cycle" in [
        problem["code"] for problem in api.sentence(status="in_progress")["problems"]
    ]
    assert api.export().decode() == CAT
    assert api.export(unfinished=True).decode() == CAT + CYCLE


def test_without_a_model_raw_text_is_split_by_the_dictionary(api):
    api.upload(CAT)
    api.upload("แมวกินปลาทอง\nนกบินสูง\n")
    assert forms(api.sentence(status="raw"))[:2] == ["แมว", "กิน"]
    api.upload("แมวกิน\tnpn\nปลาทอง\tncn\n")
    sentence = api.sentence(status="raw")
    assert forms(sentence) == ["แมวกิน", "ปลาทอง"]
    assert [word["xpos"] for word in sentence["tree"]["words"]] == ["npn", "ncn"]


def test_a_dictionary_and_a_tagged_corpus_are_kept_apart_from_the_sentences(api, project):
    api.upload("แมว\tncn\nขัน\tvi\tncn\n")
    api.upload("แมว/ncn กิน/vt ปลา/ncn\nนก/ncn บิน/vi\n")
    assert [row["kind"] for row in api.rows("documents/")] == ["dictionary", "tagged"]
    assert dictionary_of(project) == {"แมว": ("ncn",), "ขัน": ("vi", "ncn")}
    assert [len(tree.words) for tree in tagged_corpus(project)] == [3, 2]
    assert api.rows("sentences/") == []


def test_a_tree_that_the_format_cannot_hold_is_never_dropped_in_silence(api):
    api.upload(CAT)
    api.upload("นกบินสูง\n", format="text")
    query = {"to": "mst", "unfinished": True}
    report = api.get("export/report/", **query)
    assert (report["sentences"], report["left_out"]) == (1, 1)
    (obstacle,) = report["obstacles"]
    assert obstacle["sentence"] == api.sentence(status="raw")["id"]
    assert obstacle["cause"] == "word 1 has no head"
    assert error_of(api.request("GET", "export/", query)) == (400, "unwritable")
    assert api.export(**query, leave_out=True).decode() == CAT_MST


def test_the_report_names_what_a_format_leaves_out_of_these_trees(api):
    api.upload("# note\n" + CAT.replace("แมว\t_", "แมว\tแมว"))
    api.upload(CAT.replace("root\t_\t_", "root\t0\troot"), format="conllx")
    omits = {to: api.get("export/report/", to=to)["omits"] for to in ("mst", "conllu", "json")}
    assert omits == {
        "mst": ["LEMMA", "PDEPREL", "PHEAD", "comments"],
        "conllu": ["PDEPREL", "PHEAD"],
        "json": [],
    }


def test_a_search_result_is_exported(api, sample):
    query = {"tags": "vt", "without_relations": "dobj"}
    found = [row["text"] for row in api.rows("search/", **query)]
    assert 0 < len(found) < 100
    assert [tree.comment("text") for tree in read(api.export(**query)).trees()] == found


def test_a_split_parts_the_trees_and_stays_as_the_project_grows(api, sample):
    def parts():
        with ZipFile(BytesIO(api.export(split="80,10,10"))) as archive:
            return {name: list(read(archive.read(name)).trees()) for name in archive.namelist()}

    before = parts()
    sizes = {name.removesuffix(".conllu"): len(trees) for name, trees in before.items()}
    assert api.get("export/report/", split="80,10,10")["parts"] == sizes
    assert sum(sizes.values()) == 100
    assert set().union(*before.values()) == set(read(SAMPLE.read_bytes()).trees())
    assert api.export(split="80,10,10") == api.export(split="80,10,10")
    api.upload(SAMPLE.read_bytes())
    assert parts() == {name: trees * 2 for name, trees in before.items()}
    assert error_of(api.request("GET", "export/", {"split": "80,10"})) == (400, "invalid")


def test_the_download_has_a_safe_name(api, project):
    project.name = 'a"b\r\nX: y/z'
    project.save()
    header = api.request("GET", "export/")["Content-Disposition"]
    assert header == 'attachment; filename="a_b__X_ y_z.conllu"'
