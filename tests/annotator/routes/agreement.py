from tests.annotator.blind import CAT, SPLIT_CAT, annotate, assign_blind


def choices(ids):
    return {"version": ids["version"], "choices": [0, 1]}


ROUTES = [
    ("GET", "agreement/", "linguist", None),
    ("GET", "agreement/pairs/", "linguist", None),
    ("GET", "adjudications/", "linguist", None),
    ("GET", "adjudications/unanimous/", "linguist", None),
    ("POST", "adjudications/unanimous/", "linguist", None),
    ("GET", "adjudications/{sentence_id}/", "linguist", None),
    ("POST", "adjudications/{sentence_id}/", "linguist", choices),
    ("GET", "adjudications/{sentence_id}/merged/", "linguist", choices),
]


def prepare(api, project):
    copies, originals = assign_blind(api, project, 2, ("annotator", "linguist", "admin"))
    for name, (first, second) in copies.items():
        annotate(project, name, first, SPLIT_CAT if name == "annotator" else CAT)
        annotate(project, name, second, CAT)
    version = api.get(f"adjudications/{originals[0]}/")["version"]
    return {"sentence_id": originals[0], "version": version}
