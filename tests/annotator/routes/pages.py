"""Pages are frames that fill themselves from the API, so any id will do in their addresses."""

PROJECT = "/projects/{project_id}/"

ROUTES = [
    ("GET", "/healthz", "visitor", None),
    ("GET", "/catalogues/{language}.js", "visitor", None),
    ("GET", "/login/", "visitor", None),
    ("GET", "/setup/{any_id}/", "visitor", None),
    ("POST", "/logout/", "person", None),
    ("GET", "/", "person", None),
    ("GET", "/password/", "person", None),
    ("GET", "/tokens/", "person", None),
    ("GET", "/people/", "site admin", None),
    ("GET", PROJECT, "reader", None),
    ("GET", PROJECT + "sentences/{any_id}/", "reader", None),
    ("GET", PROJECT + "uploads/{any_id}/", "admin", None),
    ("GET", PROJECT + "dashboard/", "reader", None),
    ("GET", PROJECT + "models/", "reader", None),
    ("GET", PROJECT + "sentences/", "reader", None),
    ("GET", PROJECT + "comments/", "reader", None),
    ("GET", PROJECT + "search/", "reader", None),
    ("GET", PROJECT + "errors/", "reader", None),
    ("GET", PROJECT + "grammar/", "reader", None),
    ("GET", PROJECT + "scheme/", "reader", None),
    ("GET", PROJECT + "guidelines/", "reader", None),
    ("GET", PROJECT + "lexicon/", "reader", None),
    ("GET", PROJECT + "members/", "reader", None),
    ("GET", PROJECT + "work/", "annotator", None),
    ("GET", PROJECT + "assignments/", "linguist", None),
    ("GET", PROJECT + "review/", "linguist", None),
    ("GET", PROJECT + "adjudication/", "linguist", None),
    ("GET", PROJECT + "agreement/", "linguist", None),
    ("GET", PROJECT + "export/", "linguist", None),
    ("GET", PROJECT + "settings/", "admin", None),
]
LET_IN = dict.fromkeys([("GET", "/setup/{any_id}/"), ("POST", "/logout/")], (302, "/login/"))


def prepare(api, project):
    return {"language": "th", "any_id": 1}
