"""The grammar, and what all lists have in common."""

from collections import Counter

from django.db import connection
from django.test.utils import CaptureQueriesContext

from annotator.jobs.models import Job
from tests.annotator.helpers import CAT, error_of, work
from treebank import NAIST, elementary_trees, read


def assert_grammar_is_current(api):
    work()
    trees = read(api.export()).trees()
    expected = Counter((e.rule, e.order) for tree in trees for e in elementary_trees(tree, NAIST))
    heads = api.rows("grammar/heads/")
    rules = [rule for head in heads for rule in api.rows("grammar/rules/", head=head["head"])]
    assert {(r["text"], o["text"]): o["count"] for r in rules for o in r["orders"]} == expected
    assert sum(h["count"] for h in heads) == sum(r["count"] for r in rules) == expected.total()


def test_the_grammar_follows_edits_and_reopened_sentences(api, sample):
    assert_grammar_is_current(api)
    edited = api.sentence(0)
    edited["tree"]["words"][0]["xpos"] = "int"
    api.save(edited, done=True)
    api.save(api.sentence(1), done=False)
    assert Job.objects.filter(kind="grammar").count() == 1
    assert_grammar_is_current(api)


def test_a_rule_is_drawn_and_leads_to_its_sentences(api):
    api.upload(CAT)
    (rule,) = api.rows("grammar/rules/", head="vt")
    assert (rule["type"], rule["text"]) == ("I", "[vt] -> [ncn@subj],[ncn@dobj]")
    nodes = [(n["tag"], n["head"], n["relation"], n["anchor"]) for n in rule["orders"][0]["nodes"]]
    assert nodes == [("ncn", 2, "subj", False), ("vt", 0, "", True), ("ncn", 2, "dobj", False)]
    uses = f"grammar/rules/{rule['id']}/uses/"
    (use,) = api.rows(uses)
    assert (use["word"], use["words"], use["sentence"]["text"]) == (2, [1, 2, 3], "แมวกินปลา")
    api.save(api.sentence(), tree={"words": [{"form": "แมว"}]})
    assert api.rows(uses) == []  # even before the worker has caught up
    assert "[vt] -> [ncn@subj]" not in api.export(to="dig").decode()


def test_a_list_takes_as_many_queries_for_many_rows_as_for_one(api, project, sample):
    api.upload(CAT)
    api.post("/api/projects/", name="Second", language="th")
    sentence = api.save(api.sentence()).json()
    for _ in range(2):
        project.parser_models.create(trained_on=1, scored_on=0, scores={}, data=b"")
    for path in [
        *("/api/projects/", "members/", "jobs/", "documents/", "sentences/", "models/"),
        *("search/", "grammar/heads/", "grammar/rules/"),
        f"grammar/rules/{api.rows('grammar/rules/')[0]['id']}/uses/",
        f"sentences/{sentence['id']}/revisions/",
    ]:
        api.get(path)  # the first search also reads the trees
        counts = {}
        for size in (1, 200):
            with CaptureQueriesContext(connection) as queries:
                rows = len(api.get(path, page_size=size)["results"])
            counts[rows] = len(queries)
        assert len(counts) == 2, path
        assert len(set(counts.values())) == 1, path


def test_errors_have_one_shape(api):
    for response, expected in [
        (api.request("GET", "sentences/", {"document": 10**30}), (400, "invalid")),
        (api.request("GET", "sentences/", {"page": 9}), (404, "not_found")),
        (api.request("GET", f"sentences/{10**30}/"), (404, "not_found")),
        (api.request("GET", "nowhere/"), (404, "not_found")),
        (api.request("DELETE", "search/"), (405, "method_not_allowed")),
        (
            api.client.post("/api/projects/", "{", content_type="application/json"),
            (400, "parse_error"),
        ),
    ]:
        assert error_of(response) == expected
        assert set(response.json()["error"]) == {"code", "message", "details"}
