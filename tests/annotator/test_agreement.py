import pytest
from sklearn.metrics import cohen_kappa_score

from tests.annotator.blind import CAT, SPLIT_CAT, annotate, assign_blind
from tests.annotator.helpers import Api, error_of

UPSIDE_DOWN = "แมว/ncn/0/root กิน/vt/1/modp ปลาทู/ncn/2/dobj"


@pytest.fixture
def linguist(project):
    return Api(project, "linguist")


def annotated(api, project, *texts):
    """For each sentence, the admin's tree is CAT and comes first; the annotator's is given."""
    copies, originals = assign_blind(api, project, len(texts))
    for index, text in enumerate(texts):
        annotate(project, "admin", copies["admin"][index], CAT)
        annotate(project, "annotator", copies["annotator"][index], text)
    return copies, originals


def test_choices_make_the_approved_tree(api, project, linguist):
    copies, (first, second) = annotated(api, project, SPLIT_CAT, CAT)
    assert [row["disagreements"] for row in linguist.rows("adjudications/")] == [2, 0]
    before = linguist.get("agreement/")
    case = linguist.get(f"adjudications/{first}/")
    assert (case["annotators"], case["next"]) == (["admin", "annotator"], second)
    verdict = {"version": case["version"], "choices": [0, 1]}
    assert error_of(linguist.post(f"adjudications/{first}/", version=case["version"]))[0] == 400
    saved = linguist.post(f"adjudications/{first}/", **verdict).json()

    assert saved["status"] == "approved"
    words = [(word["form"], word["xpos"], word["head"]) for word in saved["tree"]["words"]]
    assert words == [("แมว", "ncn", 2), ("กิน", "vt", 0), ("ปลา", "ncn", 2), ("ทู", "ncn", 3)]
    assert linguist.rows(f"sentences/{first}/revisions/")[0]["cause"] == "adjudicate"
    assert error_of(linguist.post(f"adjudications/{first}/", **verdict)) == (409, "not_ready")
    assert error_of(api.save(api.get(f"sentences/{copies['admin'][0]}/"))) == (409, "settled")
    assert linguist.get(f"adjudications/{first}/")["settled"]
    assert linguist.get("agreement/") == before


def test_choices_made_on_a_tree_that_has_since_changed_are_a_conflict(api, project, linguist):
    copies, [sentence] = annotated(api, project, SPLIT_CAT)
    version = linguist.get(f"adjudications/{sentence}/")["version"]
    annotate(project, "annotator", copies["annotator"][0], UPSIDE_DOWN)
    reply = linguist.post(f"adjudications/{sentence}/", version=version, choices=[1, 1])
    assert error_of(reply) == (409, "stale_revision")
    assert linguist.get(f"sentences/{sentence}/")["revision"] == 0


def test_choices_that_make_two_roots_can_be_finished_in_the_editor(api, project, linguist):
    _, [sentence] = annotated(api, project, UPSIDE_DOWN)
    path = f"adjudications/{sentence}/"
    verdict = {"version": linguist.get(path)["version"], "choices": [1, 0]}
    merged = linguist.get(path + "merged/", **verdict)
    assert [problem["code"] for problem in merged["problems"]] == ["several-roots"]
    assert error_of(linguist.post(path, **verdict)) == (400, "invalid_tree")
    assert linguist.post(path, **verdict, approve=False).json()["status"] == "in_progress"

    assert [row["target"] for row in linguist.rows("queue/")] == [sentence]
    opened = linguist.get(f"sentences/{sentence}/")
    assert (opened["tree"], len(opened["pins"])) == (merged["tree"], 3)
    opened["tree"]["words"][0] |= {"head": 2, "relation": "subj"}
    assert linguist.save(opened, done=True).json()["status"] == "done"


def test_sentences_on_which_all_agree_are_approved_together(api, project, linguist):
    _, originals = annotated(api, project, CAT, SPLIT_CAT, CAT)
    assert linguist.get("adjudications/unanimous/") == {"sentences": 2}
    assert linguist.post("adjudications/unanimous/").json() == {"sentences": 2}
    statuses = [linguist.get(f"sentences/{each}/")["status"] for each in originals]
    assert statuses == ["approved", "raw", "approved"]
    assert linguist.post("adjudications/unanimous/").json() == {"sentences": 0}


def test_the_figures_follow_the_trees(api, project, linguist):
    assert linguist.get("agreement/")["las"] is None
    copies, originals = annotated(api, project, SPLIT_CAT, CAT)
    [pair] = linguist.rows("agreement/pairs/")
    assert pair == linguist.get("agreement/")
    assert (pair["users"], pair["sentences"]) == (["admin", "annotator"], 2)
    assert pair["word_f1"] == pair["las"] == pytest.approx(200 * 5 / 13)
    tags = ["ncn", "vt", "ncn", "vt", "ncn"]
    assert pair["tag_kappa"] == pytest.approx(cohen_kappa_score(tags, ["npn", *tags[1:]]))
    confusion = {"labels": ["ncn", "npn"], "count": 1, "examples": originals[:1]}
    assert (pair["tag_confusions"], pair["relation_confusions"]) == ([confusion], [])
    annotate(project, "annotator", copies["annotator"][0], CAT)
    assert linguist.get("agreement/")["las"] == 100


def test_nothing_shows_of_a_sentence_that_one_has_yet_to_finish(api, project, linguist):
    copies, [sentence] = assign_blind(api, project, 1, ("annotator", "linguist", "admin"))
    annotate(project, "annotator", copies["annotator"][0], SPLIT_CAT)
    annotate(project, "linguist", copies["linguist"][0], CAT)
    annotate(project, "admin", copies["admin"][0], UPSIDE_DOWN, done=False)
    case = linguist.get(f"adjudications/{sentence}/")
    assert (case["annotators"], case["ready"]) == (["annotator", "linguist"], False)
    verdict = {"version": case["version"], "choices": [0, 0]}
    assert error_of(linguist.post(f"adjudications/{sentence}/", **verdict)) == (409, "not_ready")

    assert api.get("agreement/")["sentences"] == 0
    assert api.rows("agreement/pairs/") == api.rows("adjudications/") == []
    for path in ("", "merged/"):
        assert api.request("GET", f"adjudications/{sentence}/{path}", verdict).status_code == 404
    annotate(project, "admin", copies["admin"][0], CAT)
    assert (api.get("agreement/")["sentences"], len(api.rows("agreement/pairs/"))) == (1, 3)
