"""Search through the API, against plain loops over the same trees."""

import csv
import json
import random
from collections import Counter
from io import StringIO

from annotator.search import finding
from tests.annotator.helpers import CAT, RAW, SAMPLE, Api, error_of
from treebank import read, read_trees

CELLS = {"words": "form", "tags": "xpos", "relations": "relation"}
EDGES = "pattern { V [xpos=vt]; e: V -> D }"


def fitting(tree, query):
    """The highlighted ids of each match."""

    def ids(name, values):
        return {i for i, w in enumerate(tree.words, 1) if getattr(w, CELLS[name]) in values}

    excluded = set().union(*(ids(name, query[f"without_{name}"]) for name in CELLS))
    if query["one_word"] and any(query[n] or query[f"without_{n}"] for n in CELLS):
        included = [ids(name, query[name]) for name in CELLS if query[name]]
        every = set(range(1, len(tree.words) + 1))
        return [[i] for i in sorted(every.intersection(*included) - excluded)]
    included = [ids(name, [value]) for name in CELLS for value in query[name]]
    return [sorted(set().union(*included))] if all(included) and not excluded else []


def test_the_form_and_its_request_find_what_a_loop_finds(api, sample):
    trees, chance = read_trees(SAMPLE), random.Random(1)
    words = [word for tree in trees for word in tree.words]
    found = 0
    for turn in range(40):
        query = {"one_word": turn % 2 == 0}
        for name, cell in CELLS.items():
            for key in (name, f"without_{name}"):
                picked = chance.sample(words, chance.choice([0, 0, 0, 1, 2]))
                query[key] = [getattr(word, cell) for word in picked]
        expected = [(at, ids) for at, tree in enumerate(trees, 1) for ids in fitting(tree, query)]
        result = api.get("search/", **query)
        assert [(r["position"], r["matches"]) for r in result["results"]] == expected[:50]
        assert (result["count"], result["sentences"]) == (len(expected), len(dict(expected)))
        assert api.get("search/", request=result["request"])["count"] == len(expected)
        found += bool(expected)
    assert found > 15


def test_terms_are_whole_and_literal(api):
    api.upload(CAT.replace("แมว", 'C"a\\t(').replace("ปลา", "น้ำ").replace("subj", "subj:pass"))
    for query, count in [
        *(({"words": word}, 0) for word in ('c"a\\t(', "C", "%", "ncn")),
        *(({"words": word}, 1) for word in ('C"a\\t(', "น\u0e4d\u0e49\u0e32")),
        *(({"text": text}, 1) for text in ('"a\\t(กิ', "นน\u0e4d\u0e49\u0e32")),
        ({"text": "C.a"}, 0),
        ({"relations": "subj"}, 1),
        ({"relations": "dobj:pass"}, 0),
        ({"relations": ["subj:pass", "dobj"], "one_word": True}, 2),
        ({"tags": "_"}, 0),
        ({"tags": ["_", "vt"], "one_word": True}, 1),
    ]:
        assert api.get("search/", **query)["count"] == count, query


def test_every_kind_of_change_shows_in_the_next_search(api, project):
    def assert_current():
        rows = api.rows("sentences/")
        assert [row["id"] for row in api.rows("search/")] == [row["id"] for row in rows]
        words = api.get("search/", request='pattern { X [form<>"__0__"] }')["count"]
        assert words == sum(row["length"] for row in rows)
        for status in {row["status"] for row in rows}:
            found = api.get("search/", status=status)["count"]
            assert found == sum(row["status"] == status for row in rows)
        return words

    assert api.get("search/")["count"] == 0
    api.upload(CAT * 3)
    api.upload(RAW.read_bytes(), format="text")
    words = assert_current()
    sentence = api.sentence()
    sentence["tree"]["words"][1]["xpos"] = "vi"
    Api(project, "annotator").save(sentence, done=False)
    assert [api.get("search/", tags=tag)["count"] for tag in ("vi", "vt")] == [1, 2]
    assert [row["id"] for row in api.rows("search/", annotator="annotator")] == [sentence["id"]]
    assert api.get("search/", document=sentence["document"])["count"] == 3
    assert_current()
    path = f"sentences/{sentence['id']}/"
    api.post(path + "split/", parent=2, after=1)
    assert_current()
    undo = api.post(path + "join/", parent=3).json()["undo"]
    assert_current()
    api.post(path + "regroup/", parent=4, undo=undo)
    assert_current()
    # A dictionary makes the worker segment the raw sentences again.
    api.upload(api.sentence(status="raw")["text"].split()[0] + "\tncn\n", format="dictionary")
    assert assert_current() < words


def test_groups_count_the_matches_and_lead_to_them(api, sample):
    expected = Counter(
        (word.relation, word.xpos)
        for tree in read_trees(SAMPLE)
        for word in tree.words
        if word.head and tree.words[word.head - 1].xpos == "vt"
    )
    query = {"request": EDGES, "by": ["e.label", "D.xpos"]}
    groups = api.get("search/groups/", **query)["groups"]
    assert {tuple(group["cell"]): group["count"] for group in groups} == expected
    query["cell"] = json.dumps(["dobj", "ncn"])
    rows = api.rows("search/", **query)
    assert len(rows) == expected["dobj", "ncn"] > 0
    assert {row["tree"]["words"][row["nodes"]["D"] - 1]["relation"] for row in rows} == {"dobj"}
    exported = [tree.comment("text") for tree in read(api.export(**query)).trees()]
    assert exported == list({row["id"]: row["text"] for row in rows}.values())


def test_no_cell_of_the_table_is_a_formula(api):
    api.upload(CAT.replace("แมว", "=1+1").replace("ปลา", "@A1"), name="+x.conllu")
    response = api.request("GET", "search/table/", {"request": EDGES})
    text = b"".join(response.streaming_content).decode("utf-8-sig")
    rows = list(csv.DictReader(StringIO(text)))
    assert [(r["D.id"], r["D.form"], r["e.label"]) for r in rows] == [
        ("1", "'=1+1", "subj"),
        ("3", "'@A1", "dobj"),
    ]
    assert (rows[0]["document"], rows[0]["text"]) == ("'+x.conllu", "'=1+1กิน@A1")


def test_a_bad_search_is_explained(api, monkeypatch):
    api.upload(CAT)
    error = api.request("GET", "search/", {"request": "pattern {\n X [xpos=] }"}).json()["error"]
    assert (error["code"], error["details"]) == ("bad_request", {"line": 2, "column": 10})
    for path, query in [
        ("search/", {"request": EDGES, "words": "x"}),
        ("search/", {"request": EDGES, "by": "V.form", "cell": "{"}),
        ("search/", {"request": EDGES, "cell": "[]"}),
        ("search/groups/", {"request": EDGES}),
        ("search/groups/", {"request": EDGES, "by": "Z.form"}),
    ]:
        assert error_of(api.request("GET", path, query)) == (400, "invalid"), query
    monkeypatch.setattr(finding, "SECONDS", 0)
    assert "stopped after 0 seconds" in api.request("GET", "search/", {"request": EDGES}).text


def test_a_saved_search_is_shared_and_only_its_author_or_an_admin_deletes_it(api, project):
    author, other = Api(project, "annotator"), Api(project, "linguist")
    for deleting in (author, api):
        saved = author.post("searches/", name="Verbs", query="?tags=vt").json()
        assert other.rows("searches/") == [saved]
        assert other.request("DELETE", f"searches/{saved['id']}/").status_code == 403
        deleting.request("DELETE", f"searches/{saved['id']}/")
        assert other.rows("searches/") == []
