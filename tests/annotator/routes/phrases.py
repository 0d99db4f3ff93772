from tests.annotator.helpers import CAT, work

TEXT = "+s --> *vt."
PATH = "rules/phrases/"
TREE = {"tree": {"words": [{"form": "กิน"}]}}
ROUTES = [
    ("GET", PATH, "reader", None),
    ("PUT", PATH, "linguist", {"parent": 2, "text": TEXT + "\n"}),
    ("POST", PATH + "proofread/", "linguist", {"text": "("}),
    ("GET", PATH + "versions/", "reader", None),
    ("GET", PATH + "versions/{version}/", "reader", None),
    ("POST", PATH + "expansion/", "reader", {"text": TEXT}),
    ("POST", PATH + "trial/", "reader", {"text": TEXT, "words": "กิน/vt"}),
    ("GET", PATH + "valencies/", "reader", None),
    ("PUT", PATH + "valencies/", "linguist", {"origin": "trees"}),
    ("GET", PATH + "coverage/", "reader", None),
    ("POST", PATH + "coverage/", "linguist", None),
    ("GET", PATH + "misses/", "reader", None),
    ("POST", "sentences/{sentence_id}/rule-candidates/", "annotator", TREE),
]
WHILE_FROZEN = [
    *(("POST", PATH + name) for name in ("proofread/", "expansion/", "trial/")),
    ("POST", "sentences/{sentence_id}/rule-candidates/"),
]


def prepare(api, project):
    api.upload(CAT * 2)
    for parent, text in enumerate(("(", TEXT)):
        api.request("PUT", PATH, {"parent": parent, "text": text})
    work()
    return {"version": 1, "sentence_id": api.sentence()["id"]}
