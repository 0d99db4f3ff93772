from annotator.corpus.queries import dictionary_of
from annotator.grammar import extraction
from annotator.jobs.models import State
from tests.annotator.helpers import CAT, error_of, work

BIRD = "1\tนก\t_\t_\tncn\t_\t2\tsubj\t_\t_\n2\tบิน\t_\t_\tvi\t_\t0\troot\t_\t_\n\n"
LISTS = (
    "documents/",
    "sentences/",
    "search/",
    "grammar/rules/",
    "grammar/words/",
    "threads/",
    "suspects/",
)


def seen(api):
    return {path: api.rows(path) for path in LISTS} | {"export": api.export()}


def delete_last(api):
    document = api.rows("documents/")[-1]["id"]
    assert api.request("DELETE", f"documents/{document}/").status_code == 204
    return f"trash/{document}/restore/"


def test_a_deleted_document_leaves_no_trace_and_comes_back_whole(api):
    api.upload(CAT, "cat.conllu")
    without = seen(api)
    api.upload(BIRD + CAT, "bird.conllu")
    bird = f"sentences/{api.sentence(1)['id']}/"
    api.post(bird + "threads/", text="Does it fly?")
    rule = api.rows("grammar/rules/", head="vi")[0]["id"]
    api.request("PUT", f"grammar/rules/{rule}/", {"right": False})
    whole = seen(api)
    assert all(whole[path] != without[path] for path in whole)

    restore = delete_last(api)
    assert seen(api) == without
    assert api.request("GET", bird).status_code == 404
    assert api.post(restore).status_code == 200
    work()
    again = seen(api)
    for match in (*again["search/"], *whole["search/"]):
        del match["key"]  # it holds the stamp
    assert again == whole
    assert api.rows("trash/") == []


def test_a_document_deleted_during_extraction_stays_out_of_the_grammar(api, monkeypatch):
    extract = extraction.elementary_trees
    monkeypatch.setattr(
        extraction, "elementary_trees", lambda *given: delete_last(api) and extract(*given)
    )
    api.upload(CAT)
    assert len(api.rows("trash/")) == 1
    assert api.rows("grammar/rules/") == []


def test_a_dictionary_goes_and_returns_under_a_free_name(api, project):
    api.upload("แมว\tncn\n", "words.txt", format="dictionary")
    words, restore = dictionary_of(project), delete_last(api)
    assert "แมว" in words
    assert "แมว" not in dictionary_of(project)
    api.upload(CAT, "words.txt")
    assert api.post(restore).json()["name"] == "words (2).txt"
    assert "แมว" in dictionary_of(project)


def test_a_deleted_project_stops_its_jobs_and_comes_back(api, project):
    api.upload(CAT)
    before = seen(api)
    queued, running = api.send_file(BIRD), api.send_file(BIRD)
    project.jobs.filter(pk=running["id"]).update(state=State.RUNNING)
    api.request("DELETE", "")
    assert error_of(api.request("GET", "")) == (404, "not_found")
    assert api.rows("/api/projects/") == []
    assert project.jobs.get(pk=queued["id"]).state == State.CANCELLED
    assert project.jobs.get(pk=running["id"]).cancelling
    assert [row["id"] for row in api.rows("/api/trash/")] == [project.pk]
    api.post(f"/api/trash/{project.pk}/restore/")
    work()
    assert seen(api) == before
