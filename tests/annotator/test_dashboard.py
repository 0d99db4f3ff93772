import csv

from annotator.accounts.models import User
from annotator.corpus.models import Sentence
from annotator.corpus.packing import pack
from annotator.parsing.models import CandidateList
from tests.annotator.helpers import CAT, Api, work


def offer(api, project, index):
    """Makes it look as if a parser had drafted that sentence."""
    sentence = api.sentence(index)
    model = project.parser_models.create(trained_on=10, scored_on=0, scores={})
    packed = pack([{"tree": sentence["tree"]}])
    CandidateList.objects.create(sentence_id=sentence["id"], model=model, packed=packed)
    Sentence.objects.get(pk=sentence["id"]).revisions.all().delete()
    Sentence.objects.filter(pk=sentence["id"]).update(revision=0, status="parsed")


def test_corrections_compare_the_offer_with_the_first_finished_tree(api, project):
    api.upload(CAT * 3)
    for index in (0, 1):
        offer(api, project, index)
    api.post("relabellings/", label="tag", old="ncn", new="noun")
    work()
    annotator, sentence = Api(project, "annotator"), api.sentence()
    sentence["tree"]["words"][2] |= {"xpos": "npn", "head": 1}
    assert annotator.save(sentence, done=True).status_code == 201
    later = api.sentence()
    later["tree"]["words"][0]["relation"] = "dobj"
    annotator.save(later)
    annotator.save(api.sentence(1), done=False)

    (day,) = api.rows("dashboard/corrections/")
    counts = [
        day[key] for key in ("sentences", "words", "boundaries", "tags", "heads", "relations")
    ]
    assert (counts, day["per_word"]) == ([1, 3, 0, 1, 1, 0], 0.667)
    CandidateList.objects.all().delete()
    assert api.rows("dashboard/corrections/") == [day]

    person = {"person": "annotator", "approved": 0, "done": 1, "in_progress": 1, "waiting": 0}
    assert api.rows("dashboard/people/") == [person | {"words": 3}]
    statuses = {row["status"]: row["words"] for row in api.rows("dashboard/statuses/")}
    assert statuses == {"raw": 0, "parsed": 0, "in_progress": 3, "done": 6, "approved": 0}


def test_a_table_opens_in_a_spreadsheet(api):
    api.upload(CAT, "=แมว,ปลา.conllu")
    api.post(f"sentences/{api.sentence()['id']}/threads/", text="Why?")
    api.save(api.sentence())
    User.objects.filter(username="admin").update(username="@admin")

    def table(name):
        data = api.request("GET", f"dashboard/{name}/csv/").content
        assert data.startswith(b"\xef\xbb\xbf")
        return list(csv.reader(data.decode("utf-8-sig").splitlines()))

    assert table("comments") == [["document", "open", "resolved"], ["'=แมว,ปลา.conllu", "1", "0"]]
    assert table("people")[1][:3] == ["'@admin", "0", "1"]
    assert len(table("agreement")) == 1
