from annotator.accounts.models import User
from tests.annotator.helpers import CAT, Api

ROUTES = [
    ("GET", "assignments/", "linguist", None),
    ("POST", "assignments/", "linguist", lambda ids: {"users": [ids["holder"]], "count": 1}),
    ("POST", "assignments/take-back/", "linguist", lambda ids: {"holder": ids["holder"]}),
    ("GET", "workloads/", "linguist", None),
    ("GET", "queue/", "annotator", None),
    ("GET", "next/", "annotator", None),
    ("POST", "next/", "annotator", {}),
    ("GET", "reviews/", "linguist", None),
    ("POST", "sentences/{sentence_id}/approve/", "linguist", {"parent": 2}),
    ("POST", "sentences/{sentence_id}/send-back/", "linguist", {"parent": 2, "comment": "Why?"}),
    ("GET", "practice/", "annotator", None),
    ("POST", "practice/", "annotator", {"count": 1}),
]


def prepare(api, project):
    api.upload(CAT * 5, "cats.conll")
    api.upload("แมวกินปลา\n" * 8)
    trees = [api.sentence(index) for index in range(5)]
    for tree in trees[:2]:
        api.save(tree)
    for tree in trees[2:]:
        api.post(f"sentences/{tree['id']}/approve/", parent=1)
    for name in ("annotator", "linguist", "admin"):
        person, user = Api(project, name), User.objects.get(username=name)
        api.post("assignments/", users=[user.pk], count=2)
        for copy in person.post("practice/", count=2).json()["copies"]:
            person.save({"id": copy, "revision": 0, "tree": trees[0]["tree"]}, done=True)
    return {"sentence_id": trees[0]["id"], "holder": User.objects.get(username="annotator").pk}
