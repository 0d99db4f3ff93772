"""Candidates from a constraint grammar alone, and narrowing its readings by pins."""

import pytest

from tests.annotator.helpers import CAT, error_of, work

GRAMMAR = """
(unknown ncn)
(table (ncn governor subj dobj) (vt governor root))
(constraint "Nouns hang on verbs" (if (eq (cat (pos x)) ncn) (eq (cat (mod x)) vt)))
"""
WORDS = "แมว\tncn\nกิน\tvt\nปลา\tncn\n"


def write(api, text):
    path = "rules/constraints/"
    saved = api.request("PUT", path, {"parent": api.get(path)["number"], "text": text}).json()
    assert not saved["fault"]
    work()


def offered(api, index):
    return api.get(f"sentences/{api.sentence(index)['id']}/candidates/")["candidates"]


@pytest.fixture
def drafted(api):
    api.upload("แมวกินปลา\n\nแมวปลา\n\nปลากินแมว\n")
    api.upload(CAT)  # settles the scheme
    api.upload(WORDS, "words.tsv")
    write(api, GRAMMAR)


def test_a_grammar_alone_drafts_untouched_sentences_only(api, drafted):
    assert [each["source"] for each in offered(api, 0)] == ["constraints"] * 4
    assert [word["head"] for word in api.sentence()["tree"]["words"]] == [2, 0, 2]
    verbless = api.sentence(1)
    assert (verbless["status"], len(verbless["tree"]["words"]), offered(api, 1)) == ("raw", 2, [])
    refusal = api.post(f"sentences/{verbless['id']}/reparse/", tree=verbless["tree"])
    assert "left no root" in refusal.json()["error"]["message"]

    touched = api.sentence(2)
    api.save(touched, pins={"1": ["head"]})
    write(api, GRAMMAR.replace("subj dobj", "dobj"))
    assert (len(offered(api, 0)), len(offered(api, 2))) == (1, 4)
    write(api, " ")
    assert (api.sentence()["status"], offered(api, 0)) == ("raw", [])
    assert {word.get("head") for word in api.sentence()["tree"]["words"]} == {None}
    assert api.sentence(2)["tree"] == touched["tree"]


def test_pins_narrow_the_readings(api):
    api.upload(CAT)
    tree, path = api.sentence()["tree"], f"sentences/{api.sentence()['id']}/remaining/"
    assert error_of(api.post(path, tree=tree)) == (409, "no_grammar")
    write(api, GRAMMAR)
    assert api.post(path, tree=tree).json()["readings"] == 4
    left = api.post(path, tree=tree, pins={"1": ["relation"]}).json()
    assert (left["readings"], left["exact"], left["failure"]) == (2, True, None)
    assert left["words"][0] == {"tags": ["ncn"], "arcs": [{"head": 2, "relations": ["subj"]}]}
    tree["words"][0]["head"] = 3
    none = api.post(path, tree=tree, pins={"1": ["head"]}).json()
    assert (none["readings"], none["failure"]["word"]) == (0, 1)
    assert api.post(path, tree=tree, pins={"9": ["head"]}).status_code in (400, 422)


def test_a_grammar_prunes_the_model_but_never_leaves_it_without_a_tree(api, sample, taught):
    api.outcome(api.post("models/").json())
    api.upload("แมวกินปลา\n")

    def relations():
        sentence = api.sentence(status="parsed")
        again = api.post(f"sentences/{sentence['id']}/reparse/", tree=sentence["tree"]).json()
        assert again["candidates"][0]["source"] == "parser"
        trees = sentence["tree"], again["candidates"][0]["tree"]
        return [[word["relation"] for word in tree["words"]] for tree in trees]

    plain = relations()
    assert all("subj" in each for each in plain)
    write(api, '(constraint "No subjects" (not (eq (lab x) subj)))')
    assert not any("subj" in each for each in relations())
    write(api, '(constraint "Nothing goes" (eq (pos x) 99))')
    assert relations() == plain
