"""Blind copies: nobody sees another's, and none is lost."""

import re
from collections import Counter
from itertools import product

from annotator.accounts.models import User
from annotator.corpus.models import Sentence
from annotator.corpus.packing import pack
from annotator.parsing.models import CandidateList
from annotator.work.queries import ready_for_adjudication
from tests.annotator import test_work
from tests.annotator.helpers import Api, error_of, work
from tests.annotator.test_work import assign, claim, id_of, queue, raw_ids, write

team = test_work.team
MARKER = "zzmarker"


def body(response):
    return b"".join(response.streaming_content) if response.streaming else response.content


def test_no_route_shows_a_copy_to_anyone_else(api, project, team):
    ann, _ = team
    assign(api, "ann", "admin", count=1, overlap=1)
    (copy,), (own,), original = queue(ann), queue(api), raw_ids(api)[0]
    tree = ann.sentence()["tree"]
    tree["words"][0] |= {"form": MARKER, "lemma": MARKER}
    assert ann.save({"id": copy, "revision": 0, "tree": tree}, done=True).status_code == 201
    thread = ann.post(f"sentences/{copy}/threads/", text=MARKER, word=1).json()["id"]
    work()
    everything = {"request": "pattern { X [] }"}
    queries = [{}, everything, {"to": "conllu", "unfinished": True}, {"annotator": "ann"}]
    ids = {"project_id": [project.pk], "sentence_id": [original, copy, own], "thread_id": [thread]}
    routes = api.get("/api/schema/", format="json")["paths"]

    def showing(person):
        found = set()
        for route, methods in routes.items():
            if "get" in methods and "{project_id}" in route:
                names = re.findall(r"{(\w+)}", route)
                for query, *values in product(queries, *(ids.get(n, [1]) for n in names)):
                    url = route.format(**dict(zip(names, values, strict=True)))
                    if MARKER.encode() in body(person.request("GET", url, query)):
                        found.add(route.partition("{project_id}/")[2])
        return found

    assert showing(api) == set()  # not even an admin
    for path in (f"sentences/{copy}/", f"sentences/{copy}/revisions/", "threads/"):
        assert MARKER.encode() in ann.request("GET", path).content
    assert api.post(f"threads/{thread}/comments/", text="?").status_code == 404
    assert api.post(f"sentences/{copy}/approve/", parent=1).status_code == 404
    preview = api.post(
        "replacements/preview/?request=pattern { X [] }", node="X", tag="vt", only=[f"{copy}-0-1"]
    )
    assert preview.status_code == 200
    assert MARKER.encode() not in preview.content
    assert Sentence.objects.values_list("stamp", "extracted").get(pk=copy) == (0, 0)


def test_the_original_waits_for_its_copies(api, project, team):
    ann, bob = team
    first, original, *_ = raw_ids(api)
    write(api, first)
    assign(api, "ann", "bob", count=1, overlap=1)
    (mine,), (theirs,) = queue(ann), queue(bob)
    assert ann.get(f"sentences/{original}/")["standing"]["copy"] == mine
    for refused in (
        write(api, original),
        api.post(f"sentences/{original}/split/", parent=0, after=1),
        api.post(f"sentences/{original}/join/", parent=0),
        api.post(f"sentences/{first}/join/", parent=1),
    ):
        assert error_of(refused) == (409, "blind_work")
    stamp = Sentence.objects.get(pk=original).stamp
    step = {"sentence": original, "stamp": stamp, "edits": [{"word": 1, "tag": "vt"}]}
    replaced = api.post("replacements/", description="x", steps=[step])
    assert "annotated blind" in replaced.content.decode()
    assert error_of(ann.post(f"sentences/{mine}/join/", parent=0)) == (409, "private_copy")
    assert ann.get(f"sentences/{mine}/")["position"] == 2
    write(ann, mine, done=True)
    assert not ready_for_adjudication(project)
    write(bob, theirs, done=True)
    assert [each.pk for each in ready_for_adjudication(project)] == [original]
    project.assignments.filter(sentence=original).update(settled=True)
    assert not ready_for_adjudication(project)
    assert error_of(write(ann, mine)) == (409, "settled")


def test_only_an_untouched_copy_follows_the_parser(api, project, team):
    ann, bob = team
    assign(api, "ann", "bob", count=1, overlap=1)
    (mine,), (theirs,) = queue(ann), queue(bob)
    write(bob, theirs, "bob")
    original = Sentence.objects.get(pk=raw_ids(api)[0])
    original.set_tree(Sentence.objects.get(pk=api.sentence()["id"]).tree, project.scheme)
    original.status = "parsed"
    original.save()
    model = project.parser_models.create(trained_on=0, scored_on=0, scores={}, data=b"")
    CandidateList.objects.create(sentence=original, model=model, packed=pack([{"score": 1}]))
    assert ann.get(f"sentences/{mine}/")["tree"] == api.sentence()["tree"]
    assert ann.get(f"sentences/{mine}/candidates/")["candidates"] == [
        {"score": 1, "source": "parser"}
    ]
    assert bob.get(f"sentences/{theirs}/")["tree"]["words"][0]["lemma"] == "bob"


def test_every_pair_gets_its_share(api, project, team):
    assign(api, "ann", "bob", "admin", count=6, overlap=1)
    rows = project.assignments
    pairs = Counter(
        frozenset(rows.filter(sentence=pk).values_list("user", flat=True)) for pk in raw_ids(api)
    )
    assert [(len(pair), count) for pair, count in pairs.items()] == [(2, 2)] * 3


def test_blind_work_that_is_moved_or_ended_keeps_every_tree(api, project, team):
    ann, bob = team
    assign(api, "ann", "bob", count=1, overlap=1)
    (mine,), (theirs,), original = queue(ann), queue(bob), raw_ids(api)[0]
    write(ann, mine, "ann")
    write(bob, theirs, "bob")
    take = lambda name, **to: api.post("assignments/take-back/", holder=id_of(name), **to).json()  # noqa: E731
    assert take("ann", to=id_of("bob")) == {"moved": 0}
    assert take("ann", to=id_of("admin")) == {"moved": 1}
    assert api.get(f"sentences/{queue(api)[0]}/")["revision"] == 0
    assert error_of(write(ann, mine)) == (409, "taken_back")
    take("admin", to=id_of("ann"))
    assert queue(ann) == [mine]
    take("ann")
    assert (queue(ann), queue(bob)) == ([], [original])
    history = api.rows(f"sentences/{original}/revisions/")
    kept = [(each["author"], each["tree"]["words"][0]["lemma"]) for each in history]
    assert kept == [("bob", "bob"), ("ann", "ann")]


def test_another_takes_the_place_of_someone_who_has_gone(api, project, team):
    ann, _ = team
    assign(api, "ann", "bob", count=1, overlap=1)
    User.objects.filter(username="bob").update(is_active=False)
    write(ann, claim(ann), done=True)
    assert claim(ann) == raw_ids(api)[1]  # and not a second copy
    other = Api(project, "annotator")
    write(other, claim(other), done=True)
    assert ready_for_adjudication(project).count() == 1
