"""Search, the grammar and the error queue."""

from annotator.search.models import Replacement
from tests.annotator.helpers import CAT

ROUTES = [
    ("GET", "search/", "reader", None),
    ("GET", "search/groups/", "reader", {"by": "X.form", "request": "pattern { X [] }"}),
    ("GET", "search/table/", "reader", None),
    ("GET", "searches/", "reader", None),
    ("POST", "searches/", "annotator", {"name": "Verbs", "query": "?tags=vt"}),
    ("DELETE", "searches/{search_id}/", "admin", None),
    ("GET", "replacements/", "reader", None),
    ("POST", "replacements/", "linguist", {"description": "Nothing", "steps": []}),
    ("POST", "replacements/preview/?tags=vt&one_word=true", "linguist", {"node": "X", "tag": "vi"}),
    ("POST", "replacements/{replacement_id}/undo/", "linguist", None),
    ("GET", "grammar/heads/", "reader", None),
    ("GET", "grammar/rules/", "reader", None),
    ("GET", "grammar/rules/{rule_id}/", "reader", None),
    ("GET", "grammar/rules/{rule_id}/uses/", "reader", None),
    ("PUT", "grammar/rules/{rule_id}/", "linguist", {"right": False}),
    ("GET", "grammar/words/", "reader", None),
    ("GET", "grammar/marks/", "reader", None),
    ("GET", "suspects/", "reader", None),
    ("GET", "suspects/survey/", "reader", None),
    ("POST", "suspects/survey/", "annotator", None),
    ("POST", "sentences/{sentence_id}/confirm/", "annotator", {"revision": 1, "word": 1}),
]
WHILE_FROZEN = [("POST", "replacements/preview/")]


def prepare(api, project):
    api.upload(CAT * 12)
    rules = [rule["id"] for rule in api.rows("grammar/rules/")]
    for rule in rules[:2]:
        api.request("PUT", f"grammar/rules/{rule}/", {"right": False})
    admin = project.memberships.get(role="admin").user
    for name in ("One", "Two"):
        search = api.post("searches/", name=name, query="?page=1").json()
        replacement = Replacement.objects.create(project=project, author=admin)
    return {
        "search_id": search["id"],
        "replacement_id": replacement.pk,
        "sentence_id": api.sentence()["id"],
        "rule_id": rules[0],
    }
