"""Assignments, queues, review and practice."""

import pytest

from annotator.accounts.models import User
from annotator.corpus.models import Sentence
from tests.annotator.helpers import CAT, Api, error_of


def id_of(name):
    return User.objects.get(username=name).pk


@pytest.fixture
def team(api, project):
    """Ann and Bob, and a project with one finished tree and six raw sentences."""
    for name in ("ann", "bob"):
        project.memberships.create(user=User.objects.create(username=name), role="annotator")
    api.upload(CAT, "cat.conll")
    api.upload("แมวกินปลา\n" * 6)
    return Api(project, "ann"), Api(project, "bob")


def assign(api, *names, **fields):
    response = api.post("assignments/", users=list(map(id_of, names)), **fields)
    assert response.status_code == 201, response.content
    return response.json()


def queue(person):
    return [row["target"] for row in person.rows("queue/")]


def write(person, sentence_id, lemma="_", **fields):
    """Saves the cat's tree, with that lemma on its first word."""
    tree = person.sentence()["tree"]
    tree["words"][0]["lemma"] = lemma
    return person.save(person.get(f"sentences/{sentence_id}/"), tree=tree, **fields)


def claim(person, **fields):
    return person.post("next/", **fields).json()["sentence"]


def raw_ids(api):
    return [row["id"] for row in api.rows("sentences/")[1:]]


def test_a_file_is_shared_out_in_runs_and_only_once(api, team):
    ann, bob = team
    file, ids = api.rows("documents/")[1]["id"], raw_ids(api)
    assert assign(api, "ann", "bob", documents=[file]) == {"sentences": 6, "blind": 0}
    assert (queue(ann), queue(bob)) == (ids[:3], ids[3:])
    again = api.post("assignments/", users=[id_of("ann")], count=1)
    assert error_of(again) == (400, "nothing_free")
    assert claim(api) is None
    standing = bob.get(f"sentences/{ids[0]}/")["standing"]
    assert (standing["holders"], standing["mine"]) == (["ann"], False)
    loads = {row["username"]: row["waiting"] for row in api.rows("workloads/")}
    assert loads == {"admin": 0, "ann": 3, "annotator": 0, "bob": 3, "linguist": 0}


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("ann", {}),
        ("reader", {"count": 1}),
        ("ann", {"count": 1, "overlap": 0.5}),
        ("ann", {"count": 1, "overlap": "NaN"}),
        ("ann", {"documents": [999]}),
    ],
)
def test_a_senseless_assignment_is_refused(api, team, name, fields):
    assert error_of(api.post("assignments/", users=[id_of(name)], **fields)) == (400, "invalid")


def test_the_queue_has_sent_back_then_begun_then_the_projects_order(api, project, team):
    ann, _ = team
    assign(api, "ann", count=5)
    a, b, c, d, e, _ = raw_ids(api)
    write(ann, d)
    write(ann, e, done=True)
    assert api.post(f"sentences/{e}/send-back/", parent=1, comment="ดูอีกที").status_code == 200
    assert queue(ann) == [e, d, a, b, c]
    assert ann.rows(f"sentences/{e}/threads/")[0]["comments"][0]["text"] == "ดูอีกที"
    Sentence.objects.filter(pk=c).update(priority=1)
    project.queue_order = "parser"
    project.save(update_fields=["queue_order"])
    assert queue(ann) == [e, d, c, a, b]
    assert (claim(ann), claim(ann, after=e)) == (e, d)
    write(ann, e, done=True)
    assert not write(ann, e, done=False).json()["standing"]["sent_back"]


def test_a_free_sentence_goes_to_whoever_asks_or_saves_first(api, team):
    ann, bob = team
    a, b, c, *_ = raw_ids(api)
    assert ann.get("next/") == bob.get("next/") == {"sentence": a}
    assert (claim(ann), claim(ann)) == (a, a)
    write(api, b)
    assert claim(bob) == c


def test_work_is_moved_with_its_trees_and_returns_when_its_holder_goes(api, project, team):
    ann, bob = team
    assign(api, "ann", count=3)
    a, b, c, *_ = raw_ids(api)
    write(ann, a, done=True)
    write(ann, b, "begun")
    moved = api.post("assignments/take-back/", holder=id_of("ann"), to=id_of("bob"))
    assert (moved.json(), queue(ann), queue(bob)) == ({"moved": 2}, [], [b, c])
    assert bob.get(f"sentences/{b}/")["tree"]["words"][0]["lemma"] == "begun"
    User.objects.filter(username="bob").update(is_active=False)
    assert claim(ann) == b
    project.memberships.filter(user__username="ann").delete()
    assign(api, "admin", count=2)
    assert queue(api) == [b, c]


def test_only_a_linguist_changes_an_approved_tree(api, team):
    ann, _ = team
    a, b, *_ = raw_ids(api)
    write(ann, a)
    write(ann, b, done=True)
    assert error_of(api.post(f"sentences/{a}/approve/", parent=1)) == (409, "not_done")
    assert error_of(api.post(f"sentences/{b}/approve/", parent=0)) == (409, "stale_revision")
    assert [(row["id"], row["annotator"]) for row in api.rows("reviews/")] == [(b, "ann")]
    assert api.post(f"sentences/{b}/approve/", parent=1).json()["status"] == "approved"
    assert api.rows("reviews/") == []
    for refused in (
        write(ann, b, "mine"),
        ann.post(f"sentences/{b}/split/", parent=2, after=1),
        ann.post(f"sentences/{a}/join/", parent=1),
    ):
        assert error_of(refused) == (409, "approved")
    assert write(api, b, "corrected", done=True).json()["status"] == "approved"
    assert b"corrected" in api.export(to="conllu", status="approved")


def test_practice_hides_the_answer_and_scores_the_attempt(api, team):
    ann, bob = team
    assert error_of(ann.post("practice/")) == (400, "nothing_to_practise")
    answer = api.sentence()
    api.post(f"sentences/{answer['id']}/approve/", parent=1)
    assert ann.post("practice/", learner=id_of("bob")).status_code == 403
    (copy,) = ann.post("practice/").json()["copies"]
    given = ann.get(f"sentences/{copy}/")
    assert given["text"] == answer["text"]
    assert {word["head"] for word in given["tree"]["words"]} == {None}
    assert ann.rows("practice/") == []
    answer["tree"]["words"][2]["relation"] = "iobj"
    assert ann.save(given, tree=answer["tree"], done=True).status_code == 201
    (result,) = ann.rows("practice/")
    assert result["scores"] == {"Words": 100, "Tags": 100, "UAS": 100, "LAS": 66.67}
    assert [(each["old"], each["new"]) for each in result["changes"]] == [("iobj", "dobj")]
    assert error_of(write(ann, copy)) == (409, "scored")
    assert api.rows("practice/", everyone=True) == [result]
    assert bob.rows("practice/", everyone=True) == []
