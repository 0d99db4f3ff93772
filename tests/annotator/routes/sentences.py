"""Editing, comments and the parser's help."""

from tests.annotator.helpers import CAT

TREE = {"words": [{"form": "แมว"}]}

ROUTES = [
    ("GET", "progress/", "reader", None),
    ("GET", "sentences/", "reader", None),
    ("GET", "sentences/{sentence_id}/", "reader", None),
    ("GET", "sentences/{sentence_id}/candidates/", "reader", None),
    ("POST", "sentences/{sentence_id}/reparse/", "annotator", {"tree": TREE}),
    ("POST", "sentences/{sentence_id}/choices/", "annotator", {"tree": TREE}),
    ("POST", "sentences/{sentence_id}/lattice/", "annotator", {"tree": TREE}),
    ("GET", "sentences/{sentence_id}/revisions/", "reader", None),
    ("POST", "sentences/{sentence_id}/revisions/", "annotator", {"parent": 2, "tree": TREE}),
    ("POST", "sentences/{sentence_id}/problems/", "reader", {"tree": TREE}),
    ("POST", "sentences/{sentence_id}/split/", "annotator", {"parent": 2, "after": 1}),
    ("POST", "sentences/{sentence_id}/join/", "annotator", {"parent": 2}),
    (
        "POST",
        "sentences/{sentence_id}/regroup/",
        "annotator",
        lambda ids: {"parent": 2, "undo": ids["undo"]},
    ),
    ("GET", "sentences/{sentence_id}/threads/", "reader", None),
    ("POST", "sentences/{sentence_id}/threads/", "annotator", {"text": "Why?"}),
    ("GET", "threads/", "reader", None),
    ("PUT", "threads/{thread_id}/", "annotator", {"resolved": True}),
    ("POST", "threads/{thread_id}/comments/", "annotator", {"text": "Because."}),
    ("POST", "models/", "admin", None),
]
NEED_A_MODEL = [
    ("POST", f"sentences/{{sentence_id}}/{name}/") for name in ("reparse", "choices", "lattice")
]
LET_IN = dict.fromkeys(NEED_A_MODEL, (409, "no_model"))  # test_parsing.py tries them with one
WHILE_FROZEN = [*NEED_A_MODEL, ("POST", "sentences/{sentence_id}/problems/")]


def prepare(api, project):
    api.upload(CAT * 12)
    first = f"sentences/{api.sentence()['id']}/"
    undo = api.post(first + "join/", parent=1).json()["undo"]
    threads = [api.post(first + "threads/", text=text).json() for text in ("Is it?", "And this?")]
    return {"undo": undo, "thread_id": threads[0]["id"], "sentence_id": api.sentence()["id"]}
