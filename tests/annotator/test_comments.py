import pytest

from tests.annotator.helpers import CAT, Api, error_of


@pytest.fixture
def path(api):
    api.upload(CAT)
    return f"sentences/{api.sentence()['id']}/threads/"


def test_a_thread_is_answered_resolved_and_reopened(api, project, path):
    thread = f"threads/{api.post(path, text='<b>Why?</b>').json()['id']}/"
    colleague = Api(project, "annotator")
    assert colleague.request("PUT", thread, {"resolved": True}).json()["resolved_by"] == "annotator"
    assert [len(api.rows("threads/", resolved=state)) for state in (True, False)] == [1, 0]
    colleague.post(thread + "comments/", text="Still\nunsure")
    (listed,) = api.rows("threads/", resolved=False)
    assert [(each["author"], each["text"]) for each in listed["comments"]] == [
        ("admin", "<b>Why?</b>"),
        ("annotator", "Still\nunsure"),
    ]


def test_a_thread_stays_with_its_word(api, path):
    api.post(path, text="?", word=3)
    for forms, expected in [
        ("แมว ดำ กิน ปลา", (4, "ปลา")),
        ("แมว ดำ กินปลา", (3, "กินปลา")),
        ("แมว กิน", (None, "ปลา")),
        ("แมว กิน ปลา", (3, "ปลา")),
    ]:
        api.save(api.sentence(), tree={"words": [{"form": form} for form in forms.split()]})
        assert [(each["word"], each["form"]) for each in api.rows(path)] == [expected]


def test_a_thread_may_name_a_word_of_an_unsaved_tree(api, path):
    tree = {"words": [{"form": form} for form in ("เจ้า", "แมว", "กิน", "ปลา")]}
    assert api.post(path, text="?", word=4, tree=tree).json()["word"] == 3


def test_a_comment_needs_text_and_a_word_that_exists(api, path):
    for fields in (
        {"text": " "},
        {"text": "a\0"},
        {"text": "?", "word": 4},
        {"text": "?", "word": 0},
    ):
        assert error_of(api.post(path, **fields)) == (400, "invalid")
    assert api.rows("threads/") == []
