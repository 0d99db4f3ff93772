import pytest

from annotator.suspects.carrying import Edit
from annotator.suspects.models import Suspect
from tests.annotator.helpers import CAT, error_of, work
from tests.annotator.test_grammar import mark
from tests.treebank.building import tree
from treebank import NAIST

OBJECT = "The intransitive verb “กิน” has an object."
SUBJECTS = "“b” has two subjects."


def survey(api):
    assert api.outcome(api.post("suspects/survey/").json())["state"] == "done"


def places(api, **query):
    return [(e["sentence"]["position"], e["word"]) for e in api.rows("suspects/", **query)]


def retag(api, index, word, tag):
    sentence = api.sentence(index)
    sentence["tree"]["words"][word - 1]["xpos"] = tag
    assert api.save(sentence).status_code == 201


@pytest.fixture
def odd(api):
    """The first sentence has an object under an intransitive verb."""
    api.upload(CAT.replace("vt", "vi") + CAT * 15)
    survey(api)


@pytest.mark.slow
def test_the_thesis_s_own_error_is_in_the_viewer_and_the_queue(api, public_data):
    api.upload((public_data / "naist-716.conll").read_bytes())
    objects = set()
    for relation in ("dobj", "iobj", "pobj"):
        for rule in api.rows("grammar/rules/", head="vi", relation=relation):
            for use in api.rows(f"grammar/rules/{rule['id']}/uses/"):
                words = use["sentence"]["tree"]["words"]
                objects |= {
                    (use["sentence"]["position"], each)
                    for each in use["words"]
                    if (words[each - 1]["head"], words[each - 1]["relation"])
                    == (use["word"], relation)
                }
    assert len(objects) == 3
    survey(api)
    assert objects <= set(places(api, kind="scheme"))


def test_an_entry_leaves_when_fixed_and_returns_when_that_is_undone(api, odd):
    (entry,) = api.rows("suspects/", kind="scheme")
    assert (entry["word"], entry["reasons"][0]) == (3, OBJECT)
    assert entry["fix"] == {"word": 2, "change": "tag", "value": "vt"}
    assert (entry["usual"], len(entry["examples"])) == ("Uses of “กิน” as vt: 15.", 3)
    assert not api.get("suspects/survey/")["outdated"]
    retag(api, 0, 2, "vt")
    assert places(api) == []
    assert api.get("suspects/survey/")["outdated"]
    retag(api, 0, 2, "vi")
    assert places(api, kind="scheme") == [(1, 3)]


def test_correct_is_remembered_across_surveys_until_the_tree_changes(api, odd):
    path = f"sentences/{api.sentence()['id']}/confirm/"
    assert error_of(api.post(path, revision=7, word=3)) == (409, "stale_revision")
    assert error_of(api.post(path, revision=1, word=4)) == (400, "invalid")
    api.post(path, revision=1, word=3)
    api.save(api.sentence())  # a new revision of the same tree
    survey(api)
    assert places(api, kind="scheme") == []
    retag(api, 0, 1, "pper")
    assert places(api, kind="scheme") == [(1, 3)]


def test_a_wrong_rule_s_uses_follow_edits_before_the_worker_does(api, odd):
    mark(api, api.rows("grammar/rules/", head="vi")[0], False)
    first = api.rows("suspects/")[0]
    assert (first["word"], first["kinds"][0]) == (2, "rejected")
    api.save(api.sentence())
    assert places(api, kind="rejected") == [(1, 2)]
    retag(api, 0, 2, "vt")
    assert places(api, kind="rejected") == []
    work()
    assert places(api, kind="rejected") == []


def test_a_rule_marked_right_is_no_longer_rare(api):
    api.upload(CAT.replace("dobj", "modp") + CAT * 60)
    survey(api)
    assert places(api, kind="rare") == [(1, 3)]
    mark(api, api.rows("grammar/rules/", type="II")[0], True)
    assert places(api, kind="rare") == []
    assert not any("nowhere else" in r for e in api.rows("suspects/") for r in e["reasons"])


def test_a_survey_needs_finished_trees(api):
    assert error_of(api.post("suspects/survey/")) == (400, "too_few_trees")


@pytest.mark.parametrize(
    ("edited", "word", "reasons", "head"),
    [
        ("a/pper/2/subj b/vt/0/root c/ncn/2/subj", 3, [SUBJECTS, "Doubt."], 1),
        ("x/adj/2/modr a/ncn/3/subj b/vt/0/root c/ncn/3/subj", 4, [SUBJECTS, "Doubt."], 2),
        ("a/ncn/2/modp b/vt/0/root c/ncn/2/subj", 3, ["Doubt."], 1),
        ("a/ncn/2/subj b/vt/0/root c/pper/2/subj", 3, [SUBJECTS], None),
        ("a/ncn/2/subj b/vt/0/root c/ncn/1/subj", 3, [], None),
    ],
)
def test_an_edit_keeps_just_the_reasons_that_still_hold(edited, word, reasons, head):
    old = tree("a/ncn/2/subj b/vt/0/root c/ncn/2/subj", "xpos")
    fix = {"word": 3, "change": "head", "value": 1}
    suspect = Suspect(word=3, kinds=["scheme", "head"], reasons=[SUBJECTS, "Doubt."], fix=fix)
    Edit(old, tree(edited, "xpos"), NAIST).carry(suspect)
    assert (suspect.word, suspect.reasons, len(suspect.kinds)) == (word, reasons, len(reasons))
    assert suspect.fix == (head and {"word": word, "change": "head", "value": head})
