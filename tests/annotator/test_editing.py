import pytest

from tests.annotator.helpers import CAT, Api, error_of


@pytest.fixture
def sentence(api):
    api.upload(CAT)
    return api.sentence()


def test_each_save_is_a_revision_by_its_author(api, project, sentence):
    sentence["tree"]["words"][0]["xpos"] = "npn"
    saved = Api(project, "annotator").save(sentence).json()
    assert (saved["revision"], saved["status"]) == (2, "done")
    history = api.rows(f"sentences/{sentence['id']}/revisions/")
    assert [
        (r["number"], r["parent"], r["author"], r["tree"]["words"][0]["xpos"]) for r in history
    ] == [
        (2, 1, "annotator", "npn"),
        (1, 0, None, "ncn"),
    ]


def test_a_save_on_a_stale_parent_is_a_conflict(api, sentence):
    api.save(sentence)
    sentence["tree"]["words"][0]["xpos"] = "npn"
    assert error_of(api.save(sentence)) == (409, "stale_revision")
    assert api.export().decode() == CAT


def test_an_invalid_tree_is_saved_but_cannot_be_done(api, sentence):
    sentence["tree"]["words"][2]["head"] = None
    refused = api.save(sentence, done=True)
    assert error_of(refused) == (400, "invalid_tree")
    assert refused.json()["error"]["details"]["problems"][0]["word"] == 3
    assert api.save(sentence).json()["status"] == "in_progress"


def test_a_sentence_tells_whether_it_was_imported_or_ever_finished(api, sentence):
    api.upload("ฝนตก\n")
    both = [api.save(each, done=False).json() for each in (sentence, api.sentence(1))]
    assert [(each["imported"], each["was_finished"]) for each in both] == [
        (True, True),
        (False, False),
    ]


def test_a_sentence_can_be_reopened_and_finished_again(api, sentence):
    reopened = api.save(sentence, done=False).json()
    assert api.get("progress/")["next_unfinished"] == sentence["id"]
    edited = api.save(reopened).json()
    assert edited["status"] == "in_progress"
    assert api.save(edited, done=True).json()["status"] == "done"


@pytest.mark.parametrize(
    "tree",
    [
        "text",
        {"comments": ["# text = แมว"]},
        {"words": [{"form": "a\tb"}]},
        {"words": [{"form": "a", "head": 7}]},
    ],
)
def test_what_is_not_a_tree_is_refused(api, sentence, tree):
    assert error_of(api.save(sentence, tree=tree)) == (400, "invalid")
    assert api.sentence()["revision"] == 1


def test_the_next_unfinished_sentence_goes_round_and_is_never_this_one(api):
    api.upload(CAT * 4)
    assert api.save(api.sentence(2), done=False).json()["next_unfinished"] is None
    api.save(api.sentence(0), done=False)
    ids = [row["id"] for row in api.rows("sentences/")]
    onward = [api.sentence(index)["next_unfinished"] for index in range(4)]
    assert onward == [ids[2], ids[2], ids[0], ids[0]]
