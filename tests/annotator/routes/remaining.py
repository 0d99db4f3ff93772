"""What a constraint grammar leaves. test_grammar_parsing.py checks the answers."""

from tests.annotator.helpers import CAT

PATH = "sentences/{sentence_id}/remaining/"
ROUTES = [("POST", PATH, "annotator", {"tree": {"words": [{"form": "แมว"}]}})]
LET_IN = {("POST", PATH): (409, "no_grammar")}
WHILE_FROZEN = [("POST", PATH)]


def prepare(api, project):
    api.upload(CAT)
    return {"sentence_id": api.sentence()["id"]}
