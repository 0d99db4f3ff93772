from tests.annotator.helpers import CAT, work

TEXT = '(constraint "no objects" (not (eq (lab x) dobj)))'
ROUTES = [
    ("GET", "/projects/{project_id}/rules/", "reader", None),
    ("GET", "rules/constraints/", "reader", None),
    ("PUT", "rules/constraints/", "linguist", {"parent": 2, "text": TEXT + "\n"}),
    ("POST", "rules/constraints/proofread/", "linguist", {"text": "("}),
    ("GET", "rules/constraints/versions/", "reader", None),
    ("GET", "rules/constraints/versions/{version}/", "reader", None),
    ("POST", "rules/constraints/trial/", "reader", {"text": TEXT, "words": "กิน/vt"}),
    ("GET", "rules/constraints/counts/", "reader", None),
    ("GET", "rules/constraints/breaches/", "reader", None),
]
WHILE_FROZEN = [("POST", "rules/constraints/proofread/"), ("POST", "rules/constraints/trial/")]


def prepare(api, project):
    api.upload(CAT * 2)
    for parent, text in enumerate(("(", TEXT)):
        api.request("PUT", "rules/constraints/", {"parent": parent, "text": text})
    work()
    return {"version": 1}
