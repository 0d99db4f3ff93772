"""An upload before it is imported, and the flags that it leaves afterwards."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from annotator.corpus.models import Document
from annotator.exchange import services
from annotator.exchange.models import UploadedFile
from tests.annotator.helpers import CAT, error_of, zipped

BROKEN = CAT.replace("2\tdobj", "x\tdobj")
NAMED = "# sent_id = a\n" + CAT
WRONG = {
    "cycle": CAT.replace("0\troot", "1\tsvp"),
    "several-roots": CAT.replace("2\tdobj", "0\troot"),
    "no-head": "1\tแมว\t_\t_\tncn\t_\t_\t_\t_\t_\n\n",
    "unknown-tag": CAT.replace("vt", "verb"),
    "repeated-sent-id": NAMED,
}


def reread(api, path, file, **choice):
    api.outcome(api.request("PUT", f"{path}files/{file['id']}/", choice).json())
    return api.get(path)["files"][0]["preview"]


def confirm(api, path, **options):
    return api.outcome(api.post(f"{path}import/", **options).json())


def test_a_preview_lists_every_bad_line_and_the_rest_is_imported_only_on_request(api):
    path, (file,) = api.preview(CAT + BROKEN + WRONG["cycle"] + BROKEN, "cats.conllu")
    preview = file["preview"]
    counts = [preview[name] for name in ("sentences", "words", "flagged", "unreadable")]
    assert (preview["format"], preview["encoding"], counts) == ("conllu", "utf-8", [2, 6, 1, 2])
    assert [(f["file"], f["line"], f["text"]) for f in preview["faults"]] == [
        ("cats.conllu", line, BROKEN.splitlines()[2]) for line in (7, 15)
    ]
    assert preview["first"] == ["แมวกินปลา"] * 2
    assert confirm(api, path)["details"]["faults"] == preview["faults"]
    assert not Document.objects.exists()
    assert not api.get("")["scheme_settled"]

    assert "left out: 2" in confirm(api, path, skip_unreadable=True)["message"]
    assert api.export(unfinished=True).decode() == CAT + WRONG["cycle"]
    assert error_of(api.post(f"{path}import/")) == (404, "not_found")


def test_an_upload_cannot_be_imported_while_its_job_is_active(api):
    job = api.send_file(CAT, preview=True)
    assert error_of(api.post(f"uploads/{job['id']}/import/")) == (409, "job_active")


def test_a_discarded_upload_leaves_nothing(api):
    job = api.upload(CAT, preview=True)
    api.request("DELETE", f"jobs/{job['id']}/")
    assert not UploadedFile.objects.exists()
    assert not Document.objects.exists()


def test_format_and_encoding_can_be_changed(api):
    path, (file,) = api.preview("кот\nпёс\n".encode("koi8-r"), encoding="nonsense")
    assert "no encoding" in file["preview"]["error"]["cause"]
    preview = reread(api, path, file, format="dictionary", encoding="koi8-r")
    assert (preview["error"], preview["first"]) == (None, ["кот", "пёс"])
    assert confirm(api, path)["message"] == "Imported 2 words."


def test_files_and_zips_go_in_together_or_not_at_all(api):
    archive = zipped({"b.conllu": CAT, "a.txt": "นกบิน สูง\n", "logo.pdf": "%PDF-1", "empty": ""})
    files = [SimpleUploadedFile("all.zip", archive), SimpleUploadedFile("c", CAT.encode("utf-16"))]
    job = api.outcome(api.post("uploads/", file=files).json())
    assert (job["state"], Document.objects.count()) == ("failed", 0)

    path = f"uploads/{job['id']}/"
    empty = next(file for file in api.get(path)["files"] if file["name"] == "all.zip/empty")
    api.outcome(api.request("DELETE", f"{path}files/{empty['id']}/").json())
    (warning,) = confirm(api, path, skip_unreadable=True)["details"]["warnings"]
    assert "all.zip/logo.pdf" in warning
    assert [row["name"] for row in api.rows("documents/")] == [
        *("all.zip/a.txt", "all.zip/b.conllu", "c")
    ]
    assert "blk" in [word.get("xpos") for word in api.sentence()["tree"]["words"]]


def test_a_bad_or_swollen_zip_is_refused_at_once(api, project, monkeypatch):
    assert api.send_file(zipped({"a": CAT})[:-30])["error"]["code"] == "bad_archive"
    monkeypatch.setattr(services, "UNZIPPED_BYTES", 1000)
    assert api.send_file(zipped({"a": CAT * 100}))["error"]["code"] == "too_large"
    assert not project.jobs.exists()


def test_a_name_uploaded_again_leaves_the_work_on_the_first(api):
    api.upload(CAT, "cat.conllu")
    saved = api.save(api.sentence(), done=False).json()
    api.upload(CAT, "cat.conllu")
    assert [row["name"] for row in api.rows("documents/")] == ["cat.conllu", "cat (2).conllu"]
    assert api.sentence()["revision"] == saved["revision"] == 2


def test_the_split_of_paragraphs_can_be_corrected(api):
    path, (file,) = api.preview("It rains. See fig. Two now.\nWe stay.\n", format="paragraphs")
    assert file["preview"]["split"] == "It rains.\nSee fig.\nTwo now.\n\nWe stay.\n"
    split = "It rains.\r\nSee fig. Two now.\r\n\r\nWe stay."
    assert reread(api, path, file, format="paragraphs", split=split)["sentences"] == 3
    confirm(api, path)
    comments = [api.sentence(index)["tree"]["comments"] for index in range(3)]
    assert [(each[0] == "# newpar", each[-1]) for each in comments] == [
        (True, "# text = It rains."),
        (False, "# text = See fig. Two now."),
        (True, "# text = We stay."),
    ]


@pytest.mark.parametrize("code", WRONG)
def test_a_wrong_tree_is_flagged_until_it_is_repaired(api, code):
    api.upload(NAMED)
    assert api.upload(CAT + WRONG[code])["details"]["flagged"] == 1
    assert api.get("progress/")["flagged"] == 1
    wrong = api.sentence(flagged=True)
    assert code in [problem["code"] for problem in wrong["problems"]]
    wrong = api.save(wrong).json()
    assert wrong["flagged"]
    assert not api.save(wrong, tree=api.sentence(1)["tree"]).json()["flagged"]
    assert api.rows("sentences/", flagged=True) == []


def test_sentences_that_share_a_sent_id_are_all_exported_and_either_can_give_way(api):
    api.upload(NAMED * 2)
    assert [row["flagged"] for row in api.rows("sentences/")] == [False, True]
    assert api.export().decode() == NAMED * 2
    first = api.sentence()
    api.save(first, tree=first["tree"] | {"comments": ["# sent_id = b"]})
    assert api.rows("sentences/", flagged=True) == []
