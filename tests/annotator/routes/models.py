from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from tests.annotator.helpers import CAT

ROUTES = [
    ("GET", "models/", "reader", None),
    ("POST", "models/", "admin", None),
    ("GET", "models/retraining/", "reader", None),
    ("POST", "models/upload/", "admin", lambda _: {"file": SimpleUploadedFile("a.model", b"PK")}),
    ("GET", "models/{model_id}/file/", "linguist", None),
    ("POST", "models/{model_id}/use/", "admin", None),
    ("GET", "encoder/", "reader", None),
    ("PUT", "encoder/", "admin", {"chosen": "FacebookAI/xlm-roberta-base"}),
    ("GET", "encoder/status/", "reader", None),
    ("GET", "related/", "reader", None),
    ("POST", "related/upload/", "admin", {"file": CAT}),
    ("DELETE", "related/{related_id}/", "admin", None),
    ("GET", "/api/encoders/", "site admin", None),
    ("POST", "/api/encoders/", "site admin", {"name": "a/b", "allowed": True}),
    ("GET", "/encoders/", "site admin", None),
]
LET_IN = {
    ("POST", "models/"): (400, "too_few_trees"),
    ("POST", "models/upload/"): (400, "bad_model"),
}


def prepare(api, project):
    facts = {"trained_on": 1, "scored_on": 0, "scores": {}, "data": b"PK", "size": 2}
    rows = [project.parser_models.create(adopted=at, **facts) for at in (None, timezone.now())]
    related = [project.related_treebanks.create(name=name, trees=1, words=3) for name in "ab"]
    return {"model_id": rows[0].pk, "related_id": related[0].pk}
