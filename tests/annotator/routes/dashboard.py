from datetime import date

from annotator.corpus.queries import sentences_of
from annotator.dashboard.models import Corrections
from tests.annotator.blind import CAT, annotate, assign_blind

LEAST = dict.fromkeys(
    ["statuses", "people", "learning", "corrections", "comments", "jobs"], "reader"
)
ROUTES = [
    ("GET", f"dashboard/{table}/{form}", least, None)
    for table, least in (LEAST | {"agreement": "linguist"}).items()
    for form in ("", "csv/")
]


def prepare(api, project):
    copies, _ = assign_blind(api, project, 2, ("annotator", "linguist"))
    for name, (first, _) in copies.items():
        annotate(project, name, first, CAT)
    api.upload("แมวกินปลา\n", "more.txt")
    for day, sentence in enumerate(sentences_of(project), 1):
        api.post(f"sentences/{sentence.pk}/threads/", text="Why?")
        Corrections.objects.create(sentence=sentence, day=date(2026, 1, day), words=3)
        project.parser_models.create(trained_on=day, scored_on=0, scores={})
    project.jobs.create(kind="train", state="failed")
    return {}
