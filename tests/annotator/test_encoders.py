"""Encoders and related treebanks in a project."""

import gc
import io
import shutil
import weakref
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

import parser
from annotator.accounts.models import User
from annotator.backup import archives, copying
from annotator.backup.format import Kind
from annotator.parsing import encoders, loading, related
from annotator.parsing.models import EncodedSentence
from parser.encoder.transformer import Transformer
from tests.annotator.helpers import CAT, RAW, SAMPLE, Api, error_of, work
from tests.parser.tiny_encoder import random_weights, write_encoder
from treebank import NAIST, read_trees, write

TREES = read_trees(SAMPLE)


def conllu(trees):
    return "".join(write(trees, "conllu"))


def add_related(api, text, name="other.conllu"):
    return api.post("related/upload/", file=SimpleUploadedFile(name, text.encode()))


def permit(api, name, allowed=True):
    return api.post("/api/encoders/", name=str(name), allowed=allowed)


def choose(api, name):
    return api.request("PUT", "encoder/", {"chosen": str(name)})


def train(api):
    return api.outcome(api.post("models/").json())


def reparse(api):
    sentence = api.sentence()
    return api.post(f"sentences/{sentence['id']}/reparse/", tree=sentence["tree"])


@pytest.fixture
def folder(api, tiny_encoder, tmp_path):
    """The project's encoder."""
    folder = shutil.copytree(tiny_encoder, tmp_path / "encoder")
    permit(api, folder)
    assert choose(api, folder).status_code == 200
    return folder


@pytest.fixture
def naist(api, project):
    project.stored_scheme = NAIST.to_json()
    project.save(update_fields=["stored_scheme"])


def test_a_site_admin_decides_what_projects_may_choose(api):
    def offered():
        return {each["name"]: each["allowed"] for each in api.get("encoder/")["encoders"]}

    assert offered() == dict.fromkeys(["", *encoders.MEASURED], True)
    assert error_of(choose(api, "ours/tiny")) == (400, "encoder_not_allowed")
    assert error_of(permit(api, "../up")) == (400, "bad_encoder")
    permit(api, "ours/tiny")
    assert choose(api, "ours/tiny").json()["chosen"] == "ours/tiny"
    for name in ("ours/tiny", *encoders.MEASURED):
        permit(api, name, False)
    assert offered() == {"": True, "ours/tiny": False}
    api.upload(conllu(TREES[:10]))
    assert error_of(api.post("models/")) == (400, "encoder_not_allowed")


def test_text_is_pre_annotated_before_there_is_a_tree(api, project, naist, folder):
    api.upload(RAW.read_bytes())
    assert error_of(api.post("models/")) == (400, "too_few_trees")
    assert add_related(api, conllu(TREES[:30])).json()["trees"] == 30
    assert train(api)["message"] == "Trained on 0 trees."
    (model,) = api.rows("models/")
    assert (model["encoder"], model["related"], model["in_use"]) == (str(folder), 1, True)
    assert [each["status"] for each in api.rows("sentences/")] == ["parsed"] * 20
    assert reparse(api).json()["candidates"]

    archives.write_archive(project, file := io.BytesIO())
    copy = archives.open_archive(user=User.objects.get(username="admin"), file=file).project
    assert related.related_trees(copy) == [TREES[:30]]
    assert copy.encoder == str(folder)
    assert reparse(Api(copy, "admin")).json() == reparse(api).json()
    copying.dump(file := io.BytesIO(), Kind.BACKUP)
    assert EncodedSentence.objects.count() == 30
    members = zipfile.ZipFile(file).infolist()
    assert sum(each.file_size for each in members if "encodedsentence" in each.filename) == 0


def test_retraining_encodes_only_what_is_new(api, folder, monkeypatch):
    encoded, vectors = [], Transformer.vectors
    monkeypatch.setattr(Transformer, "vectors", lambda *a: encoded.extend(a[1]) or vectors(*a))
    monkeypatch.setattr("annotator.parsing.training.is_held_out", lambda tree: False)
    api.upload(conllu(TREES[:10]))
    train(api)
    api.upload(conllu(TREES[10:21]))
    train(api)
    assert len(encoded) == EncodedSentence.objects.count() == 21
    api.request("DELETE", f"documents/{min(each['id'] for each in api.rows('documents/'))}/")
    train(api)
    assert (len(encoded), EncodedSentence.objects.count()) == (21, 11)
    choose(api, "")
    train(api)
    assert not EncodedSentence.objects.exists()


def test_editing_goes_on_without_the_encoder(api, folder, tiny_encoder):
    api.upload(conllu(TREES[:12]))
    train(api)
    for damage, cause in [
        (lambda: write_encoder(folder, random_weights(1)), "not the one that this model"),
        (lambda: permit(api, folder, False), "this site does not allow the encoder"),
        (lambda: permit(api, folder) and shutil.rmtree(folder), "no such folder"),
    ]:
        damage()
        assert error_of(reparse(api)) == (409, "encoder_unavailable")
        assert cause in api.get("encoder/status/")["message"]

    api.upload("แมวกินปลา\n")
    job = next(each for each in api.rows("jobs/") if each["kind"] == "preannotate")
    assert (job["state"], "no such folder" in job["message"]) == ("failed", True)
    sentence = api.sentence(status="raw")
    assert [word["form"] for word in sentence["tree"]["words"]] == ["แมว", "กิน", "ปลา"]
    assert api.save(api.sentence(), status="in_progress").status_code == 201
    assert "no such folder" in train(api)["message"]

    shutil.copytree(tiny_encoder, folder)
    assert api.get("encoder/status/") == {"message": None}
    assert api.outcome(api.post(f"jobs/{job['id']}/retry/").json())["state"] == "done"
    assert api.get(f"sentences/{sentence['id']}/")["status"] == "parsed"


def test_a_model_that_cannot_parse_is_no_rival(api, folder, monkeypatch):
    monkeypatch.setattr("annotator.parsing.training.is_held_out", lambda tree: tree == TREES[0])
    api.upload(conllu(TREES[:12]))
    train(api)
    shutil.rmtree(folder)
    choose(api, "")
    assert train(api)["details"]["adopted"]
    assert reparse(api).status_code == 200


def test_an_uploaded_model_reads_only_an_encoder_that_the_site_allows(api, tiny_encoder, tmp_path):
    data = parser.train(TREES[:10], encoder=tiny_encoder).to_bytes()

    def upload():
        return api.post("models/upload/", file=SimpleUploadedFile("a.model", data))

    assert error_of(upload()) == (400, "encoder_not_allowed")
    for copy, state in [
        (write_encoder(tmp_path / "other", random_weights(1)), "failed"),
        (shutil.copytree(tiny_encoder, tmp_path / "same"), "done"),
    ]:
        permit(api, copy)
        choose(api, copy)
        assert api.outcome(upload().json())["state"] == state
    assert api.rows("models/")[0]["encoder"] == str(copy)


def test_a_related_treebank_is_checked_and_never_teaches_held_out_trees(api, model, monkeypatch):
    for text, cause in [
        ("แมวกินปลา\n", "other.conllu: this is not a treebank"),
        (CAT.replace("\t0\t", "\t1\t"), "other.conllu: it has no complete tree"),
        (CAT + CAT.replace("\t2\tdobj", "\tx\tdobj"), "other.conllu, line 7"),
    ]:
        assert cause in add_related(api, text).json()["error"]["message"]
    monkeypatch.setattr(related, "MOST_TREEBANKS", 1)
    added = add_related(api, conllu(TREES[:3])).json()
    assert error_of(add_related(api, CAT)) == (400, "too_many")

    given = []
    monkeypatch.setattr(parser, "train", lambda _, related, **__: given.append([*related]) or model)
    monkeypatch.setattr("annotator.parsing.training.is_held_out", lambda tree: tree == TREES[0])
    api.upload(conllu(TREES[:12]))
    train(api)
    api.request("DELETE", f"related/{added['id']}/")
    train(api)
    work()
    assert given == [[TREES[1:3]], []]


def test_a_replaced_model_is_freed(api, project, folder):
    def in_use():
        train(api)
        assert reparse(api).status_code == 200
        return weakref.ref(loading.ready(project, loading.model_in_use(project))._parser.syntax)

    api.upload(conllu(TREES[:10]) + "# text = แมว\n1\tแมว\t_\t_\t_\t_\t_\t_\t_\t_\n\n")
    old, new = in_use(), in_use()
    gc.collect()
    assert (old(), bool(new())) == (None, True)


def test_a_zero_tree_model_gives_way_when_a_label_is_renamed(api, naist, folder):
    def relations():
        return {word["relation"] for word in api.sentence()["tree"]["words"]}

    api.upload("แมวกินปลา\n")
    add_related(api, conllu(TREES[:30]))
    train(api)
    old = min(relations() - {"root"})
    api.post("relabellings/", label="relation", old=old, new="renamed")
    work()
    assert old not in relations()
    assert reparse(api).status_code == 200
