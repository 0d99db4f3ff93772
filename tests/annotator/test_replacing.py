from urllib.parse import urlencode

from annotator.corpus.models import Sentence
from annotator.search import planning
from tests.annotator.helpers import CAT, RAW, error_of

CLAUSE = "pattern { V -[subj]-> S; V -[dobj]-> O }"


def preview(api, request=CLAUSE, **intent):
    response = api.post(f"replacements/preview/?{urlencode({'request': request})}", **intent)
    assert response.status_code == 200, response.content
    return response.json()


def carry_out(api, plan):
    steps = [step | {"sentence": step["sentence"]["id"]} for step in plan["steps"]]
    return api.post("replacements/", description="Test", steps=steps).json()


def undo(api, outcome):
    return api.post(f"replacements/{outcome['replacement']['id']}/undo/")


def column(api, cell, word):
    return [row["tree"]["words"][word - 1][cell] for row in api.rows("search/")]


def respell(api, index):
    sentence = api.sentence(index)
    sentence["tree"]["words"][0]["form"] = "หมา"
    assert api.save(sentence).status_code == 201


def test_ticked_matches_change_as_revisions_and_batches_undo_in_turn(api):
    api.upload(CAT * 3)
    original = api.export()
    keys = [row["key"] for row in api.rows("search/", request=CLAUSE)]
    plan = preview(api, node="O", tag="npn", relation="iobj", head="S", skip=[keys[1]])
    assert api.export() == original
    first = carry_out(api, plan)
    assert column(api, "xpos", 3) == ["npn", "ncn", "npn"]
    assert column(api, "relation", 3) == ["iobj", "dobj", "iobj"]
    assert column(api, "head", 3) == [1, 2, 1]
    sentence = api.sentence()
    assert (sentence["revision"], sentence["status"]) == (2, "done")
    assert sentence["pins"] == {"3": ["tag", "head", "relation"]}
    second = carry_out(api, preview(api, "pattern { V [xpos=vt] }", node="V", tag="vi"))
    assert [batch["size"] for batch in api.rows("replacements/")] == [3, 2]
    assert undo(api, second).json()["spared"] == undo(api, first).json()["spared"] == []
    assert api.export() == original
    assert api.sentence()["pins"] == {}
    assert error_of(undo(api, first)) == (409, "already_undone")


def test_later_work_is_never_overwritten(api):
    api.upload(CAT * 6)
    keys = [row["key"] for row in api.rows("search/", request=CLAUSE)]
    respell(api, 0)
    for ticks in ({"only": keys[:2]}, {"skip": [keys[0], *keys[2:]]}):
        plan = preview(api, node="V", tag="vi", **ticks)
        assert [step["sentence"]["position"] for step in plan["steps"]] == [2]
        assert [step["sentence"]["position"] for step in plan["refused"]] == [1]
    plan = preview(api, node="V", tag="vi")
    respell(api, 1)
    outcome = carry_out(api, plan)
    assert [step["sentence"]["position"] for step in outcome["refused"]] == [2]
    assert carry_out(api, plan)["replacement"] is None
    respell(api, 2)
    api.post(f"sentences/{api.sentence(4)['id']}/join/", parent=2)
    undo(api, outcome)
    assert len(api.rows("replacements/")[0]["spared"]) == 3
    assert column(api, "xpos", 2) == ["vt", "vt", "vi", "vt", "vi"]
    assert column(api, "form", 1) == ["หมา"] * 3 + ["แมว"] * 2


def test_an_edit_that_would_spoil_a_tree_is_refused_with_its_reason(api):
    api.upload(CAT)
    for request, intent, reason in [
        (CLAUSE, {"node": "V", "head": "O"}, "is in a cycle: 2 → 3 → 2"),
        (CLAUSE, {"node": "V", "tag": "odd"}, "which the scheme lacks"),
        ("pattern { S [xpos=vt]; H [xpos=ncn] }", {"node": "S", "head": "H"}, "different heads"),
        ("pattern { H -[root]-> V }", {"node": "H", "tag": "vi"}, "no word 0"),
    ]:
        plan = preview(api, request, **intent)
        assert plan["steps"] == []
        assert reason in plan["refused"][0]["message"]
    assert preview(api, node="V", tag="vt")["unchanged"] == 1
    plan = preview(api, node="V", tag="vi")
    for head in (3, 99):
        plan["steps"][0]["edits"][0]["head"] = head
        assert carry_out(api, plan)["replacement"] is None
    assert api.sentence()["revision"] == 1


def test_a_large_replacement_goes_in_batches_and_restores_untouched_trees(api, monkeypatch):
    api.upload(CAT)
    api.upload(RAW.read_bytes(), format="text")
    before = [(each.status, each.tree) for each in Sentence.objects.all()]
    monkeypatch.setattr(planning, "MOST_SENTENCES", 2)
    plan = preview(api, 'pattern { X [form<>"__0__"] }', node="X", tag="vi")
    assert (len(plan["steps"]), plan["more"]) == (2, True)
    outcome = carry_out(api, plan)
    assert api.sentence(1)["status"] == "in_progress"
    undo(api, outcome)
    assert [(each.status, each.tree) for each in Sentence.objects.all()] == before
