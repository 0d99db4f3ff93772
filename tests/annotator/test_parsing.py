import parser
from annotator.parsing.training import is_held_out
from tests.annotator.helpers import CAT, RAW, SAMPLE, error_of, work
from treebank import read_trees

HEADLESS = "1\tแมวกิน\t_\t_\tnpn\t_\t_\t_\t_\t_\n2\tนอน\t_\t_\t_\t_\t_\t_\t_\t_\n\n"


def train(api):
    job = api.outcome(api.post("models/").json())
    assert job["state"] == "done", job


def candidates(api, sentence):
    return api.get(f"sentences/{sentence['id']}/candidates/")


def test_training_needs_ten_finished_trees_and_runs_one_at_a_time(api):
    api.upload(CAT * 9)
    assert error_of(api.post("models/")) == (400, "too_few_trees")
    api.upload(CAT)
    assert api.post("models/").status_code == 202
    assert error_of(api.post("models/")) == (409, "already_training")


def test_only_finished_trees_are_learnt_and_held_out_ones_never(api, sample, taught):
    trees = read_trees(SAMPLE)
    api.upload(RAW.read_bytes())
    first = next(index for index, tree in enumerate(trees) if not is_held_out(tree))
    api.save(api.sentence(first), done=False)
    train(api)
    api.upload(SAMPLE.read_bytes())
    train(api)

    learnt = [tree for tree in trees if not is_held_out(tree)]
    assert taught == [learnt[1:], learnt[1:] + learnt]
    stored = api.rows("models/")[1]
    assert stored["trained_on"] == len(learnt) - 1
    assert stored["scored_on"] == len(trees) - len(learnt) > 0
    assert stored["scores"]["tagged"]["Tags"] == 100


def test_raw_text_gets_ten_candidates_as_it_arrives(api, sample, taught):
    train(api)
    api.upload(RAW.read_bytes())
    assert api.get("progress/")["statuses"]["parsed"] == 20
    sentence = api.sentence(status="parsed")
    found = candidates(api, sentence)["candidates"]
    assert len(found) == 10
    assert found[0]["tree"] == sentence["tree"]
    assert [each["score"] for each in found] == sorted((c["score"] for c in found), reverse=True)
    assert all(len(each["confidence"]) == len(each["tree"]["words"]) for each in found)
    assert sentence["revision"] == 0


def test_unreviewed_parses_are_marked_counted_and_never_come_back_as_done(api, sample, taught):
    mark = b"# annotation = parser output, not reviewed\n"
    train(api)
    api.upload(RAW.read_bytes())
    api.save(api.sentence(status="parsed"))
    report = api.get("export/report/", unfinished=True)
    assert (report["unfinished"], report["unreviewed"]) == (20, 19)
    assert api.export(unfinished=True).count(mark) == 19
    assert mark not in api.export()

    exported = api.export(unfinished=True, status="parsed")
    (document,) = api.upload(exported)["details"]["documents"]
    assert {row["status"] for row in api.rows("sentences/", document=document)} == {"parsed"}
    assert api.export(document=document, unfinished=True) == exported
    api.save(api.sentence(document=document))
    assert api.export(document=document, unfinished=True).count(mark) == 18


def test_a_new_model_parses_untouched_sentences_and_no_others(api, sample, taught):
    api.upload(RAW.read_bytes())
    touched = api.save(api.sentence(status="raw")).json()
    train(api)
    train(api)
    assert api.sentence(status="in_progress")["tree"] == touched["tree"]
    assert candidates(api, touched)["candidates"] == []
    assert candidates(api, api.sentence(status="parsed"))["model"] == api.rows("models/")[0]["id"]


def test_a_save_made_while_the_parser_works_wins(api, sample, taught, monkeypatch):
    train(api)
    parse, saved = parser.Model.parse, []

    def parse_while_someone_saves(*args, **options):
        saved.append(api.save(api.sentence(status="raw")).json())
        return parse(*args, **options)

    monkeypatch.setattr(parser.Model, "parse", parse_while_someone_saves)
    api.upload("แมวกินปลา\n", format="text")
    assert api.sentence(status="in_progress")["tree"] == saved[0]["tree"]


def test_an_imported_tree_without_heads_gets_candidates_but_stays_as_it_is(api, sample, taught):
    train(api)
    document = api.upload(HEADLESS)["details"]["documents"][0]
    words = candidates(api, api.sentence(status="raw"))["candidates"][0]["tree"]["words"]
    assert (words[0]["form"], words[0]["xpos"]) == ("แมวกิน", "npn")
    assert api.export(document=document, unfinished=True).decode() == HEADLESS


def test_the_sample_project_is_ready_to_annotate(api, taught):
    api.base = f"/api/projects/{api.post('/api/projects/sample/').json()['id']}/"
    work()
    done = len(read_trees(SAMPLE))
    assert api.get("progress/")["statuses"] == {
        "raw": 0,
        "parsed": 20,
        "in_progress": 0,
        "done": done,
        "approved": 0,
    }


def test_the_parser_assists_with_an_unsaved_tree_and_stores_nothing(api, sample, taught):
    before = api.sentence(0)
    route = f"sentences/{before['id']}"
    tree = {"words": [{"form": "แม่ซื้อปลา"}, {"form": "ที่ตลาด", "xpos": "adv"}]}
    assert error_of(api.post(f"{route}/reparse/", tree=tree)) == (409, "no_model")
    train(api)

    found = api.post(f"{route}/reparse/", tree=tree, pins={"2": ["tag"]}, k=3).json()
    assert len(found["candidates"]) == 3
    best = found["candidates"][0]["tree"]
    assert [word["form"] for word in best["words"]] == ["แม่", "ซื้อ", "ปลา", "ที่ตลาด"]
    assert all(each["tree"]["words"][-1]["xpos"] == "adv" for each in found["candidates"])
    mother = api.post(f"{route}/choices/", tree=best).json()["words"][0]
    assert [ranked[0][0] for ranked in mother.values()] == [2, "ncn", "subj"]
    nodes = api.post(f"{route}/lattice/", tree=best).json()["nodes"]
    assert (13, 17, "ตลาด") in [(node["start"], node["end"], node["form"]) for node in nodes]
    assert api.post(f"{route}/reparse/", tree=tree, pins={"9": ["tag"]}).status_code == 400
    assert api.sentence(0) == before
