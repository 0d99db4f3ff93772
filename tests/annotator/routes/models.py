from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

ROUTES = [
    ("GET", "models/", "reader", None),
    ("POST", "models/", "admin", None),
    ("GET", "models/retraining/", "reader", None),
    ("POST", "models/upload/", "admin", lambda _: {"file": SimpleUploadedFile("a.model", b"PK")}),
    ("GET", "models/{model_id}/file/", "linguist", None),
    ("POST", "models/{model_id}/use/", "admin", None),
]
LET_IN = {
    ("POST", "models/"): (400, "too_few_trees"),
    ("POST", "models/upload/"): (400, "bad_model"),
}


def prepare(api, project):
    facts = {"trained_on": 1, "scored_on": 0, "scores": {}, "data": b"PK", "size": 2}
    rows = [project.parser_models.create(adopted=at, **facts) for at in (None, timezone.now())]
    return {"model_id": rows[0].pk}
