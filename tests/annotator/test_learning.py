"""Retraining, adoption, rollback, and models that move between projects."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

import parser
from annotator.accounts.models import User
from annotator.corpus.models import Sentence
from annotator.jobs import runner
from annotator.jobs.models import Job
from annotator.parsing import shelf
from annotator.parsing.training import is_held_out
from annotator.projects.models import Project
from annotator.projects.services import create_project
from tests.annotator.helpers import RAW, SAMPLE, Api, error_of, work
from treebank import evaluate, read_trees


@pytest.fixture(scope="module")
def weak():
    return parser.train(read_trees(SAMPLE)[1:50:5], language="th")


def train(api):
    return api.outcome(api.post("models/").json())


def send(api, data):
    return api.post("models/upload/", file=SimpleUploadedFile("ours.model", data))


def another_project(scheme=None):
    admin = User.objects.get(username="admin")
    return Api(create_project(user=admin, name="Other", language="th", scheme=scheme), "admin")


def test_the_parser_is_trained_again_after_the_set_number_of_trees(api, project, sample, taught):
    Project.objects.update(retrain_after=2)
    api.upload(RAW.read_bytes())
    train(api)
    for to_go, lessons in ((2, 1), (1, 1), (2, 2), (1, 2), (2, 3)):
        work()
        assert (api.get("models/retraining/")["trees_to_go"], len(taught)) == (to_go, lessons)
        assert api.save(api.sentence(status="parsed"), done=True).status_code == 201
    Project.objects.update(retrain_after=0)
    api.save(api.sentence(status="parsed"), done=True)
    assert api.get("models/retraining/")["trees_to_go"] is None
    assert not project.jobs.filter(kind="train", state="queued").exists()


def test_a_worse_model_is_not_adopted_but_can_be_chosen(api, sample, model, weak, monkeypatch):
    api.upload(RAW.read_bytes())
    for each in (model, weak):
        monkeypatch.setattr(parser, "train", lambda *_, each=each, **__: each)
        job = train(api)
    assert job["details"]["adopted"] is False
    good, bad = api.rows("models/")
    assert (good["in_use"], bad["in_use"], bad["adopted"]) == (True, False, None)
    gold = list(filter(is_held_out, read_trees(SAMPLE)))
    las = evaluate(gold, [model.parse(tree)[0].tree for tree in gold], model.scheme)["LAS"]
    assert bad["scores"]["raw"]["LAS"] < bad["rival_score"] == good["scores"]["raw"]["LAS"] == las

    touched = api.save(api.sentence(status="parsed")).json()
    for chosen, parses in ((bad, weak), (good, model)):
        assert api.post(f"models/{chosen['id']}/use/").json()["in_use"]
        work()
        for sentence in Sentence.objects.filter(status="parsed"):
            best = parses.parse(sentence.text, k=10)[0]
            assert (sentence.tree.words, sentence.priority) == (best.tree.words, best.doubt)
        assert api.sentence(status="in_progress")["tree"] == touched["tree"]
        assert api.get(f"sentences/{touched['id']}/candidates/")["model"] == good["id"]


def test_a_downloaded_model_parses_in_another_project(api, sample, taught):
    train(api)
    data = api.request("GET", f"models/{api.rows('models/')[0]['id']}/file/").content
    other = another_project()
    assert other.outcome(send(other, data).json())["details"]["adopted"]
    other.upload(RAW.read_bytes())
    assert other.get("")["scheme"]["name"] == "naist"
    assert other.get("progress/")["statuses"]["parsed"] == 20
    assert error_of(send(another_project("ud"), data)) == (400, "other_scheme")
    assert error_of(send(other, data[:-99])) == (400, "bad_model")
    assert other.get("models/")["count"] == 1


def test_a_model_whose_labels_are_gone_gives_way_and_cannot_come_back(api, project, sample, taught):
    train(api)
    project.parser_models.update(tags=["gone"])
    train(api)
    new, old = api.rows("models/")
    assert (new["rival_score"], old["foreign_labels"]) == (None, ["gone"])
    assert error_of(api.post(f"models/{old['id']}/use/")) == (400, "other_labels")


def test_old_files_are_dropped_and_their_scores_kept(api, sample, taught, monkeypatch):
    monkeypatch.setattr(shelf, "FILES_KEPT", 1)
    for _ in range(3):
        train(api)
    rows = api.rows("models/")
    assert [bool(row["size"]) for row in rows] == [True, True, False]
    assert rows[2]["scores"] == rows[0]["scores"]
    assert error_of(api.post(f"models/{rows[2]['id']}/use/")) == (409, "model_gone")


def test_an_entered_word_reaches_the_lattice_without_retraining(api, sample, taught):
    name, compound, text = "มะลิลากร", "ซื้อปลาที่ตลาด", "มะลิลากรซื้อปลาที่ตลาด"
    train(api)
    api.upload(text + "\n", format="text")

    def found():
        """In the stored tree, in a new parse, and on offer."""
        sentence, tree = api.sentence(status="parsed"), {"words": [{"form": text}]}
        route = f"sentences/{sentence['id']}"
        again = api.post(f"{route}/reparse/", tree=tree).json()["candidates"][0]["tree"]
        nodes = api.post(f"{route}/lattice/", tree=tree).json()["nodes"]
        rows = sentence["tree"]["words"], again["words"], nodes
        return [{each["form"] for each in words} & {name, compound} for words in rows]

    assert not any(found()[:2])
    assert compound not in found()[2]
    api.upload(f"{name}\tnpn\n{compound}\tncn\n", format="dictionary")
    stored, parsed, offered = found()
    assert name in stored & parsed
    assert offered == {name, compound}
    assert len(taught) == 1


def test_stored_candidates_follow_a_renamed_label(api, sample, taught):
    train(api)
    api.upload("แมวกินปลา\n", format="text")
    touched = api.save(api.sentence(status="parsed")).json()
    api.post("relabellings/", label="relation", old="subj", new="subject")
    runner.run(Job.objects.get(kind="relabel").pk)
    best = api.get(f"sentences/{touched['id']}/candidates/")["candidates"][0]["tree"]
    assert best["words"][0]["relation"] == "subject"
    assert Job.objects.filter(kind="train", state="queued").exists()
