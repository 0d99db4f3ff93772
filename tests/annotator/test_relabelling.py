import pytest

from annotator.corpus.models import Sentence
from annotator.corpus.queries import dictionary_of, sentences_of
from annotator.jobs.models import Job
from annotator.scheme import relabelling
from tests.annotator.blind import SPLIT_CAT, annotate, assign_blind
from tests.annotator.helpers import CAT, error_of, work

ENHANCED = """\
# sent_id = {}
1\tcats\t_\tNOUN\t_\t_\t2\tnsubj\t2:nsubj\t_
2\tsleep\t_\tVERB\t_\t_\t0\troot\t0:root\t_
2.1\tsleep\t_\tVERB\t_\t_\t_\t_\t2:obl\t_
3\ttoday\t_\tNOUN\t_\t_\t2\tobl:tmod\t2:nmod|2:obl:tmod\t_
4\thome\t_\tPROPN\t_\t_\t2\tobl\t2:nmod|2:obl\t_
5\tsofa\t_\tNOUN\t_\t_\t4\tnmod\t4:nmod:on\t_

"""


def rename(api, label, old, new):
    response = api.post("relabellings/", label=label, old=old, new=new)
    assert response.status_code == 202, response.content
    work()
    return api.rows("relabellings/")[0]


def undo(api, batch):
    assert api.post(f"relabellings/{batch['id']}/undo/").status_code == 202
    work()
    return next(row for row in api.rows("relabellings/") if row["id"] == batch["id"])


def state(api, project):
    rows = [(each.status, each.flagged, each.tree) for each in sentences_of(project)]
    scheme = api.get("")["scheme"]
    return rows, scheme, [*scheme["tags"], *scheme["relations"]], dictionary_of(project)


def cells(sentence, name):
    return [word.get(name) for word in sentence["tree"]["words"]]


@pytest.mark.parametrize(
    ("new", "relations", "deps"),
    [
        ("nmod", ["nmod:tmod", "nmod"], ["2:nmod|2:nmod:tmod", "2:nmod"]),
        ("adjunct", ["adjunct:tmod", "adjunct"], ["2:adjunct:tmod|2:nmod", "2:adjunct|2:nmod"]),
        ("obl:arg", ["obl:tmod", "obl:arg"], ["2:nmod|2:obl:tmod", "2:nmod|2:obl:arg"]),
    ],
)
def test_a_relation_takes_its_subtypes_and_arcs_and_comes_back(api, project, new, relations, deps):
    api.upload(ENHANCED.format(1))
    before = state(api, project)
    batch = rename(api, "relation", "obl", new)
    after = api.sentence()
    assert (batch["phase"], batch["size"], after["status"]) == ("applied", 1, "done")
    assert (cells(after, "relation")[2:4], cells(after, "deps")[2:4]) == (relations, deps)
    assert after["tree"]["empty_nodes"][0]["deps"] == f"2:{new}"
    assert ("obl" in api.get("")["scheme"]["relations"]) == (new == "obl:arg")
    assert not after["problems"]
    assert undo(api, batch)["phase"] == "undone"
    assert state(api, project) == before
    assert error_of(api.post(f"relabellings/{batch['id']}/undo/")) == (409, "already_undone")


@pytest.mark.parametrize("new", ["PROPN", "N"])
def test_a_tag_changes_in_dictionaries_and_the_parsers_trees(api, project, new):
    api.upload(ENHANCED.format(1) + ENHANCED.format(2))
    Sentence.objects.filter(pk=api.sentence(1)["id"]).update(revision=0, status="parsed")
    api.post("lexicon/", word="dog", tags=["NOUN", "PROPN"])
    work()
    Sentence.objects.filter(revision=0).update(
        status="parsed", packed_tree=Sentence.objects.first().packed_tree
    )
    before = state(api, project)
    batch = rename(api, "tag", "NOUN", new)
    parsed = api.sentence(1)
    assert (parsed["status"], parsed["revision"]) == ("parsed", 0)
    assert cells(parsed, "upos") == [new, "VERB", new, "PROPN", new]
    assert set(dictionary_of(project)["dog"]) == {new, "PROPN"}
    assert api.get("")["scheme"]["general_tags"]["PRON"] == new
    undo(api, batch)
    assert state(api, project) == before


def test_a_tag_may_take_the_name_of_a_generalised_one_and_give_it_back(api, project):
    api.upload(CAT)
    before = state(api, project)
    undo(api, rename(api, "tag", "ncn", "noun"))
    assert state(api, project) == before


def test_undoing_a_merge_spares_later_work(api):
    api.upload(ENHANCED.format(1))
    batch = rename(api, "tag", "NOUN", "PROPN")
    sentence = api.sentence()
    sentence["tree"]["words"][0]["upos"] = "PRON"
    sentence["tree"]["words"][1]["upos"] = "PROPN"
    sentence["tree"]["words"][2]["lemma"] = "day"
    api.save(sentence)
    assert [row["id"] for row in undo(api, batch)["spared"]] == [sentence["id"]]
    assert cells(api.sentence(), "upos") == ["PRON", "PROPN", "NOUN", "PROPN", "NOUN"]
    assert cells(api.sentence(), "lemma")[2] == "day"


def test_it_resumes_and_catches_what_is_saved_meanwhile(api, project, monkeypatch):
    api.upload("".join(map(ENHANCED.format, range(7))))
    before, first = state(api, project), api.sentence()
    store, calls = relabelling.Sweep._store, []

    def troubled(sweep, outcomes):
        calls.append(1)
        if len(calls) == 2:
            raise MemoryError
        if len(calls) == 4:  # into a sentence that it has passed
            assert api.save(api.sentence(), tree=first["tree"]).status_code == 201
        store(sweep, outcomes)

    monkeypatch.setattr(relabelling, "BATCH", 2)
    monkeypatch.setattr(relabelling.Sweep, "_store", troubled)
    stopped = rename(api, "tag", "NOUN", "PROPN")
    assert (stopped["phase"], stopped["job"]["state"], stopped["size"]) == ("applying", "failed", 2)
    assert error_of(api.request("PUT", "scheme/", api.get("scheme/"))) == (409, "relabelling")
    batch = rename(api, "tag", "NOUN", "PROPN")
    assert (batch["id"], batch["phase"], batch["size"]) == (stopped["id"], "applied", 7)
    assert {w.upos for s in sentences_of(project) for w in s.tree.words} == {"PROPN", "VERB"}
    undo(api, batch)
    assert state(api, project) == before


def test_private_trees_follow_until_they_are_settled(api, project):
    copies, originals = assign_blind(api, project, 2, ("annotator", "linguist"))
    for copy in copies["annotator"]:
        annotate(project, "annotator", copy, SPLIT_CAT)
    project.assignments.filter(sentence=originals[0]).update(settled=True)
    settled, unsettled = (Sentence.objects.get(pk=pk) for pk in copies["annotator"])
    old = unsettled.tree.words[0].relation
    rename(api, "relation", old, "agent")
    for each in (settled, unsettled):
        each.refresh_from_db()
    assert [each.tree.words[0].relation for each in (settled, unsettled)] == [old, "agent"]
    assert unsettled.status == "done"


def test_marks_on_rules_follow_a_rename(api, project):
    api.upload(CAT)
    rule = project.rules.get(head="vt")
    rule.verdicts.create(form="", right=False, author=Job.objects.first().user)
    rename(api, "relation", "subj", "agent")
    assert [problem["code"] for problem in api.sentence()["problems"]] == ["wrong-rule"]


def test_what_is_refused(api):
    api.upload(CAT)
    for old, new in [
        ("root", "top"),
        ("nothing", "x"),
        ("subj", "subj"),
        ("subj", "a b"),
        ("subj", "a|b"),
    ]:
        refusal = api.post("relabellings/", label="relation", old=old, new=new)
        assert error_of(refusal) == (400, "invalid")
    first, second = rename(api, "tag", "ncn", "n"), rename(api, "tag", "n", "vt")
    assert error_of(api.post(f"relabellings/{first['id']}/undo/")) == (409, "built_on")
    undo(api, second)
    undo(api, first)
    assert cells(api.sentence(), "xpos") == ["ncn", "vt", "ncn"]
