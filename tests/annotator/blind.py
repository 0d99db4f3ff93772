"""Sets up double annotation through the API."""

from annotator.accounts.models import User
from tests.annotator.helpers import Api
from tests.treebank.building import tree
from treebank.formats import tree_to_json

CAT = "แมว/ncn/2/subj กิน/vt/0/root ปลาทู/ncn/2/dobj"
SPLIT_CAT = "แมว/npn/2/subj กิน/vt/0/root ปลา/ncn/2/dobj ทู/ncn/3/modp"


def assign_blind(api, project, sentences, people=("annotator", "admin")):
    """Each person's copies, by username, and the ids of the originals."""
    api.upload("1\tนก\t_\t_\tncn\t_\t2\tsubj\t_\t_\n2\tบิน\t_\t_\tvi\t_\t0\troot\t_\t_\n\n")
    api.upload("แมวกินปลาทู\n" * sentences, name="raw.txt")
    users = [User.objects.get(username=name).pk for name in people]
    reply = api.post("assignments/", users=users, count=sentences, overlap=1, copies=len(users))
    assert reply.status_code == 201, reply.content
    queues = {name: Api(project, name).rows("queue/") for name in people}
    copies = {name: [row["target"] for row in rows] for name, rows in queues.items()}
    return copies, [row["sentence"]["id"] for row in queues[people[0]]]


def annotate(project, name, copy, text, done=True):
    api = Api(project, name)
    sentence = api.get(f"sentences/{copy}/")
    words = tree_to_json(tree(text, "xpos"))["words"]
    reply = api.save(sentence, tree=sentence["tree"] | {"words": words}, done=done)
    assert reply.status_code < 300, reply.content
