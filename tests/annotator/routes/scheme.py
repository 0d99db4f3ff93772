from annotator.scheme.models import Relabelling
from tests.annotator.helpers import CAT, work

ROUTES = [
    ("GET", "scheme/", "reader", None),
    ("PUT", "scheme/", "linguist", lambda ids: ids["labels"]),
    ("GET", "relabellings/", "reader", None),
    ("POST", "relabellings/", "linguist", {"label": "tag", "old": "vt", "new": "verb"}),
    ("POST", "relabellings/{relabelling_id}/undo/", "linguist", None),
    ("GET", "guidelines/", "reader", None),
    ("PUT", "guidelines/", "linguist", {"parent": 2, "text": "# New"}),
    ("POST", "guidelines/preview/", "linguist", {"text": "# New"}),
    ("GET", "guidelines/versions/", "reader", None),
    ("GET", "guidelines/versions/{version}/", "reader", None),
    ("GET", "lexicon/", "reader", None),
    ("POST", "lexicon/", "linguist", {"word": "นก", "tags": ["vt"]}),
    ("DELETE", "lexicon/{entry_id}/", "linguist", None),
]
WHILE_FROZEN = [("POST", "guidelines/preview/")]


def prepare(api, project):
    api.upload(CAT)
    for old, new in (("subj", "subject"), ("dobj", "object")):
        api.post("relabellings/", label="relation", old=old, new=new)
        work()
    for parent in (0, 1):
        api.request("PUT", "guidelines/", {"parent": parent, "text": f"# {parent}"})
    return {
        "labels": api.get("scheme/"),
        "relabelling_id": Relabelling.objects.last().pk,
        "version": 1,
        "entry_id": api.post("lexicon/", word="หมา", tags=["ncn"]).json()["id"],
    }
