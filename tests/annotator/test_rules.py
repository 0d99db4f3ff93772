"""Written constraints: versions, trials, live problems, counts and the error queue."""

import pytest

from annotator.rules import trial
from annotator.rules.current import constraint_grammar
from annotator.rules.models import Check
from parser.cdg import checking
from tests.annotator.helpers import CAT, error_of, work

PATH = "rules/constraints/"
NAME = "Only vt has an object"
RULE = f'(constraint "{NAME}" (if (eq (lab x) dobj) (eq (cat (mod x)) vt)))'
BAD = CAT.replace("vt", "vi")


def save(api, text, parent=None):
    parent = api.get(PATH)["number"] if parent is None else parent
    return api.request("PUT", PATH, {"parent": parent, "text": text})


def counts(api):
    api.get(PATH + "counts/")
    work()
    return {each["text"]: each["trees"] for each in api.get(PATH + "counts/")["constraints"]}


def queue(api):
    rows = api.rows("suspects/", kind="constraint")
    return [(row["sentence"]["position"], row["word"], row["reasons"]) for row in rows]


@pytest.fixture
def written(api):
    api.upload(CAT + BAD * 2)
    assert save(api, RULE).json()["in_force"] == 1
    work()


def test_a_draft_leaves_the_last_sound_version_in_force(api, written):
    draft = save(api, RULE + "\n  (oops").json()
    assert (draft["number"], draft["in_force"]) == (2, 1)
    assert draft["fault"] == {"line": 2, "column": 3, "cause": "this bracket is never closed"}
    assert error_of(save(api, "; mine", parent=1)) == (409, "stale_version")
    assert counts(api) == {NAME: 2}

    assert save(api, " \n").json()["in_force"] is None
    assert save(api, "(").json()["in_force"] is None
    assert (counts(api), queue(api), api.sentence(1)["problems"]) == ({}, [], [])
    assert save(api, api.get(PATH + "versions/1/")["text"]).json()["in_force"] == 5
    assert [row["number"] for row in api.rows(PATH + "versions/")] == [5, 4, 3, 2, 1]


def test_the_grammar_follows_the_scheme(api, project, written):
    api.post("relabellings/", label="relation", old="dobj", new="object")
    work()
    project.refresh_from_db()
    assert constraint_grammar(project) is None
    assert "dobj" in api.get(PATH)["fault"]["cause"]


def test_a_broken_constraint_is_shown_and_does_not_block(api, written):
    sentence = api.sentence(1)
    problem = {"word": 3, "code": "constraint", "message": NAME, "blocking": False}
    assert sentence["problems"] == [problem]
    assert api.save(sentence, done=True).json()["status"] == "done"


def test_only_changed_trees_are_checked_again(api, written):
    before = set(Check.objects.values_list("pk", flat=True))
    sentence = api.sentence(1)
    sentence["tree"]["words"][1]["xpos"] = "vt"
    api.save(sentence)
    assert queue(api) == [(3, 3, [NAME])]
    assert counts(api) == {NAME: 1}
    assert len(before & set(Check.objects.values_list("pk", flat=True))) == 2
    [breach] = api.rows(PATH + "breaches/", constraint=0)
    assert (breach["sentence"]["position"], breach["word"], breach["forms"]) == (3, 3, ["ปลา"])
    api.save(api.sentence(2), done=False)
    assert (counts(api), queue(api)) == ({NAME: 0}, [])


def test_a_confirmed_word_leaves_the_queue_and_an_unrepaired_one_stays(api, written):
    first = api.sentence(1)
    api.post(f"sentences/{first['id']}/confirm/", revision=first["revision"], word=3)
    api.save(api.sentence(2))
    assert queue(api) == [(3, 3, [NAME])]


def test_a_tree_past_a_limit_opens_and_saves(api, written, monkeypatch):
    monkeypatch.setattr(checking, "MOST_NODES", 2)
    saved = api.save(api.sentence(1), done=True).json()
    assert [problem["code"] for problem in saved["problems"]] == ["unchecked"]
    assert counts(api) == {NAME: 1}
    assert api.get(PATH + "counts/")["skipped"] == 1


def test_a_trial_gives_each_step_and_the_readings(api, written):
    text = RULE + "(table (ncn governor dobj) ((vt vi) governor root))"
    text += "(if (eq (lab x) root) (eq (mod x) nil))"
    found = api.post(PATH + "trial/", text=text, words="กิน/vi|vt ปลา/ncn").json()
    assert (found["count"], found["exact"]) == ("1", True)
    words = found["readings"][0]["tree"]["words"]
    assert [(w["xpos"], w["head"]) for w in words] == [("vt", 0), ("ncn", 1)]
    names = [step["constraint"] for step in found["steps"]]
    vi, _, fish = (role["until"] for role in found["roles"])
    assert fish == {"dobj": [names.index(NAME) + 1, len(names) + 1, 1]}
    assert names[vi["root"][0] - 1] is None  # filtering took the intransitive reading

    found = api.post(PATH + "trial/", text=text, sentence=api.sentence(1)["id"]).json()
    assert found["failure"] == {"constraint": NAME, "word": 1, "form": "แมว", "emptied": True}


def test_a_trial_says_why_it_stops(api, written, monkeypatch):
    for words, cause in ("กิน", "word/tag"), ("กิน/zz", "“zz”"), ("ก/vt " * 399, "too many"):
        refusal = api.post(PATH + "trial/", text=RULE, words=words)
        assert refusal.status_code == 400
        assert cause in refusal.json()["error"]["message"]
    monkeypatch.setattr(trial, "SECONDS", -1)
    assert "seconds" in api.post(PATH + "trial/", text=RULE, words="ก/vt").json()["stopped"]


def test_the_starter_grammar_checks_the_sample(api, sample):
    assert save(api, api.get(PATH)["starter"]).json()["in_force"] == 1
    assert len(counts(api)) > 10
    tally = api.get(PATH + "counts/")
    assert (tally["waiting"], tally["skipped"]) == (0, 0)
    assert tally["broken"] < tally["trees"] / 2
