import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from annotator.rules.models import Coverage
from tests.annotator.helpers import CAT, error_of, work

PATH = "rules/phrases/"
RULES = """s --> np@subj, *vp.
@subj << vp.
+vp --> *vt, np@modp.
+vp --> *vt, np@dobj.
+np --> *ncn.
"""
WORDS = "แมว/ncn กิน/vt ปลา/ncn"
SPACED = """\
1\tแมว\tcat\t_\tncn\tA=b\t3\tsubj\t_\tNote=1
2\t_\t_\t_\tblk\t_\t3\tsvp\t_\t_
3\tกิน\t_\t_\tvt\t_\t0\troot\t_\t_
4\tปลา\t_\t_\tncn\t_\t3\tiobj\t_\t_

"""


def save(api, text):
    reply = api.request("PUT", PATH, {"parent": api.get(PATH)["number"], "text": text})
    work()
    return reply.json()


def tried(api, text=RULES, **given):
    return api.post(PATH + "trial/", text=text, **(given or {"words": WORDS})).json()


def relations(tree):
    return [word["relation"] for word in tree["words"]]


def lexicon(api, data):
    file = SimpleUploadedFile("frames.txt", data)
    return api.request("PUT", PATH + "valencies/", {"origin": "lexicon", "file": file})


@pytest.fixture
def cats(api):
    api.upload(CAT * 3)


def test_the_kinds_have_their_own_versions_and_readers(api, cats):
    saved = save(api, RULES + "+pp --> *prep.")
    assert (saved["in_force"], saved["rules"], saved["doubts"][0]["line"]) == (1, 5, 6)
    assert api.get("rules/constraints/")["number"] == 0
    draft = save(api, "+a --> b.\n+b --> a.")
    assert draft["in_force"] == 1
    assert "goes round" in draft["fault"]["cause"]
    assert api.post(PATH + "expansion/", text="+a --> b, c.").json() == {"dcg": "a --> b, c.\n"}


def test_the_starter_reads_without_a_warning(api, cats):
    found = api.post(PATH + "proofread/", text=api.get(PATH)["starter"]).json()
    assert (found["fault"], found["doubts"]) == (None, [])


def test_a_trial_counts_past_64_bits_and_covers_what_fails(api, cats):
    found = tried(api, "+n --> *n, n.\n+n --> ncn.", words="a/ncn " * 40, n=2)
    assert (found["count"], len(found["trees"])) == ("680425371729975800390", 2)  # Catalan's 39th
    found = tried(api, words=WORDS + " ดี/adj")
    assert found["count"] == "0"
    assert [each["phrases"][0]["category"] for each in found["trees"]] == ["s", "adj"]


def test_a_sentence_keeps_its_columns_and_spaces(api, project, cats):
    project.refresh_from_db()
    space = project.scheme.space_relation
    api.upload(SPACED.replace("blk", project.scheme.space_tag).replace("svp", space), "more.txt")
    save(api, RULES)
    sentence = api.sentence(3)
    found = tried(api, sentence=sentence["id"])
    tree = found["trees"][0]["tree"]
    arcs = [(3, "subj"), (1, space), (0, "root"), (3, "dobj")]
    words = zip(sentence["tree"]["words"], arcs, strict=True)
    assert tree["words"] == [word | {"head": h, "relation": r} for word, (h, r) in words]
    assert api.save(sentence, tree=tree, parent=found["revision"]).status_code == 201


def test_coverage_tells_the_misses_apart_and_estimates_probabilities(api, cats):
    long = "".join(
        f"{i}\tก\t_\t_\tncn\t_\t{i - 1}\t{'modp' if i > 1 else 'root'}\t_\t_\n"
        for i in range(1, 202)
    )
    others = [
        CAT.replace("vt", "vi"),
        CAT.replace("2\tsubj", "3\tsubj"),
        CAT.replace("dobj", "iobj"),
    ]
    api.upload("".join(others) + long + "\n", "more.txt")
    assert relations(tried(api)["trees"][0]["tree"])[2] == "modp"
    save(api, RULES)
    report = api.get(PATH + "coverage/")
    counts = {"sentences": 7, "parsed": 5, "labelled": 3, "heads": 4, "limited": 1}
    assert (report["figures"], report["stale"]) == (counts | {"median": "2", "most": "2"}, False)
    kinds = [row["miss"] for row in api.rows(PATH + "misses/")]
    assert kinds == ["unparsed", "heads", "relations", "limit"]
    assert len(api.rows(PATH + "misses/", miss="heads")) == 1
    chances = Coverage.objects.get().probabilities
    assert chances["vp --> *vt, np@dobj"] == pytest.approx(3.1 / 3.2)
    assert relations(tried(api)["trees"][0]["tree"])[2] == "dobj"
    api.save(api.sentence(), done=False)
    assert api.get(PATH + "coverage/")["stale"]


def test_valencies_come_from_the_trees_or_a_file(api, cats):
    save(api, RULES)
    api.request("PUT", PATH + "valencies/", {"origin": "trees"})
    work()
    assert [relations(each["tree"])[2] for each in tried(api)["trees"]] == ["dobj"]
    assert not api.get(PATH + "coverage/")["stale"]
    assert lexicon(api, "กิน/vt subj\r\n".encode("utf-16")).json()["words"] == 1
    assert [relations(each["tree"])[2] for each in tried(api)["trees"]] == ["modp"]
    for bad in (b"a subj\nb nothing\n", b"a subj\n\xff subj\n"):
        assert "line 2" in lexicon(api, bad).json()["error"]["message"]
    assert api.get(PATH + "valencies/")["origin"] == "lexicon"
    api.request("PUT", PATH + "valencies/", {"origin": "off"})
    assert tried(api)["count"] == "2"


def test_with_no_model_the_rules_draft_and_offer_trees(api, cats):
    api.upload("แมว\tncn\nกิน\tvt\nปลา\tncn\n", "words.tsv", kind="dictionary")
    api.upload("แมวกินปลา\nกินกิน\n", "raw.txt")
    path = f"sentences/{api.sentence(3)['id']}/"
    asked = {"tree": api.sentence(3)["tree"], "k": 3}
    assert error_of(api.post(path + "rule-candidates/", **asked)) == (409, "no_grammar")
    save(api, RULES)
    assert [api.sentence(i)["status"] for i in (3, 4)] == ["parsed", "raw"]
    tree = api.sentence(3)["tree"]
    assert relations(tree) == ["subj", "root", "dobj"]
    assert {each["source"] for each in api.get(path + "candidates/")["candidates"]} == {"rules"}
    tree["words"][2]["relation"] = "modp"
    offered = api.post(path + "rule-candidates/", tree=tree, pins={"3": ["relation"]}, k=3).json()
    assert [relations(each["tree"])[2] for each in offered["candidates"]] == ["modp"]
    lexicon(api, "กิน subj\n".encode())
    work()
    assert relations(api.sentence(3)["tree"])[2] == "modp"
    save(api, "")
    assert api.sentence(3)["status"] == "raw"


def test_the_rules_parse_the_lattice_of_a_model(api, sample, taught):
    api.outcome(api.post("models/").json())
    save(api, api.get(PATH)["starter"])
    sentence = api.sentence()
    asked = {"tree": sentence["tree"], "k": 3}
    offered = api.post(f"sentences/{sentence['id']}/rule-candidates/", **asked).json()
    assert {each["source"] for each in offered["candidates"]} == {"rules"}
