"""What a release showed of the kept project. Later releases must show the same."""

from tests.annotator.helpers import Api
from treebank.formats import write

PASSWORD = "trellis-and-pear"
SENTENCES = ["แมวกินปลา", "ครูอ่านหนังสือที่โรงเรียน"]


def parses(model):
    trees = [model.parse(text)[0].tree for text in SENTENCES]
    return "".join(write(trees, "conllu"))


def observe(project):
    api = Api(project, "admin")
    first = f"sentences/{api.sentence(status='done')['id']}/"
    copies = project.assignments.exclude(copy=None).order_by("pk")
    return {
        "export": api.export(unfinished=True).decode(),
        "history": [
            [row[key] for key in ("number", "author", "cause", "status", "created")]
            for row in api.rows(first + "revisions/")
        ],
        "comments": [
            [comment["author"], comment["text"]]
            for thread in api.rows(first + "threads/")
            for comment in thread["comments"]
        ],
        "private trees": [
            [each.user.username, each.copy.status, "".join(write([each.copy.tree], "conllu"))]
            for each in copies
        ],
        "guidelines": api.get("guidelines/")["text"],
        "constraints": api.get("rules/constraints/")["text"],
        "rules": api.get("grammar/rules/")["count"],
    }
