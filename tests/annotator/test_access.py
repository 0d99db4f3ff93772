"""Every route, tried by every role, by a member of another project and by a visitor."""

import pkgutil
import re
from importlib import import_module

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver
from drf_spectacular.drainage import GENERATOR_STATS

from annotator.accounts.models import User
from annotator.projects.models import Project
from annotator.projects.services import create_project
from tests.annotator import routes
from tests.annotator.helpers import Api

FEATURES = [module.name for module in pkgutil.iter_modules(routes.__path__)]
ROLES = ["reader", "annotator", "linguist", "admin"]
OUTSIDER, VISITOR = "outsider", None  # the outsider runs the site, and another project
EVERYONE = [*ROLES, OUTSIDER, VISITOR]
ADMITTED = {role: ROLES[rank:] for rank, role in enumerate(ROLES)} | {
    "visitor": EVERYONE,
    "person": [*ROLES, OUTSIDER],
    "site admin": [OUTSIDER],
    "owner": ["admin"],
}
PROJECT_API = "/api/projects/{project_id}/"


def table(feature):
    return import_module(f"{routes.__name__}.{feature}")


def absolute(path):
    return path if path.startswith("/") else PROJECT_API + path


def outcome(response):
    """A 2xx, or the status with the error's code or the address that it leads to."""
    if 200 <= response.status_code < 300:
        return "ok"
    if response.status_code == 302:
        return 302, response.url.split("?")[0]
    is_json = response["Content-Type"] == "application/json"
    return response.status_code, response.json()["error"]["code"] if is_json else "page"


class Trial:
    """One row of the table. Each check yields what was tried, what came and what should have."""

    def __init__(self, module, row, ids, people):
        self.method, path, least, self.body = row
        self.path, self.ids, self.people = absolute(path), ids, people
        self.least, self.admitted = least, ADMITTED[least]
        self.is_api = self.path.startswith("/api/")
        key = self.method, path.split("?")[0]
        self.success = getattr(module, "LET_IN", {}).get(key, "ok")
        self.goes_on = self.method == "GET" or key in getattr(module, "WHILE_FROZEN", ())
        self.answers = {}

    def attempt(self, who, query=None, **ids):
        body = self.body(self.ids) if callable(self.body) else self.body
        body = (body or {}) | query if query else body
        if body and isinstance(body.get("file"), str):
            body = body | {"file": SimpleUploadedFile("cat.conllu", body["file"].encode())}
        path, api = self.path.format(**self.ids | ids), self.people[who]
        cookies = {name: morsel.value for name, morsel in api.client.cookies.items()}
        with transaction.atomic():
            response = api.request(self.method, path, body)
            transaction.set_rollback(True)
        api.client.cookies.clear()
        api.client.cookies.load(cookies)
        return response

    def expected(self, who):
        if who in self.admitted:
            return self.success
        if who is VISITOR:
            return (401, "not_authenticated") if self.is_api else (302, "/login/")
        if who == OUTSIDER or self.least == "owner":
            return 404, "not_found" if self.is_api else "page"
        return 403, "permission_denied" if self.is_api else "page"

    def roles(self):
        for who in EVERYONE:
            self.answers[who] = response = self.attempt(who)
            yield who, outcome(response), self.expected(who)
            yield "policy", "script-src 'self';" in response["Content-Security-Policy"], True

    def through_another_project(self, elsewhere):
        if self.path.startswith(PROJECT_API) and self.path.count("{") > 1:
            response = self.attempt(OUTSIDER, project_id=elsewhere.pk)
            yield "through another project", response.status_code, 404

    def paging(self):
        bodies = {
            who: response.json()
            for who, response in self.answers.items()
            if outcome(response) == "ok" and response.get("Content-Type") == "application/json"
        }
        if self.method != "GET" or not bodies:
            return
        yield "a bare list", any(isinstance(body, list) for body in bodies.values()), False
        counts = {who: body["count"] for who, body in bodies.items() if "results" in body}
        if counts:
            who, queries = max(counts, key=counts.get), []
            yield "two rows to page", counts[who] >= 2, True
            for size in (1, 200):
                with CaptureQueriesContext(connection) as captured:
                    page = self.attempt(who, {"page_size": size}).json()
                yield f"rows in a page of {size}", len(page["results"]), min(size, counts[who])
                queries.append(len(captured))
            yield "queries for 200 rows and for 1", queries[1], queries[0]

    def frozen(self):
        if self.least in ROLES:
            expected = self.success if self.goes_on else (409, "frozen")
            yield "frozen", outcome(self.attempt(self.admitted[0])), expected

    def deleted(self):
        if "{project_id}" in self.path:
            yield "deleted", self.attempt("admin").status_code, 404


@pytest.mark.parametrize("feature", FEATURES)
def test_a_route_lets_in_only_its_roles(api, project, feature):
    outsider = User.objects.create(username=OUTSIDER, is_superuser=True)
    elsewhere = create_project(user=outsider, name="Elsewhere", language="en")
    module = table(feature)
    ids = {"project_id": project.pk} | module.prepare(api, project)
    User.objects.filter(username="admin").update(is_superuser=False)
    people = {who: Api(project, who) for who in EVERYONE}
    for person in people.values():
        person.client.raise_request_exception = False  # so that one fault hides no other
    trials = [Trial(module, row, ids, people) for row in module.ROUTES]
    faults = []

    def check(name, *arguments):
        for trial in trials:
            faults.extend(
                f"{trial.method} {trial.path}: {what}: {found}, not {expected}"
                for what, found, expected in getattr(trial, name)(*arguments)
                if found != expected
            )

    check("roles")
    check("through_another_project", elsewhere)
    check("paging")
    Project.objects.filter(pk=project.pk).update(frozen=True)
    check("frozen")
    Project.objects.filter(pk=project.pk).update(deleted=project.created)
    check("deleted")
    if faults:
        pytest.fail("\n".join(faults), pytrace=False)


def shape(path):
    return re.sub(r"<[^>]*>|\{[^}]*\}", "{}", path.split("?")[0])


def served(resolver, prefix="/"):
    """Each method of the API's routes, and each page."""
    for pattern in resolver.url_patterns:
        path = prefix + str(pattern.pattern)
        if isinstance(pattern, URLResolver):
            yield from served(pattern, path)
        elif view := getattr(pattern.callback, "cls", None):
            methods = set(view().allowed_methods) - {"HEAD", "OPTIONS"}
            yield from ((method, shape(path)) for method in methods)
        else:
            yield "page", shape(path)


def test_the_table_has_every_route(client, db):
    rows = [(row[0], shape(absolute(row[1]))) for name in FEATURES for row in table(name).ROUTES]
    tried = {(method if path.startswith("/api/") else "page", path) for method, path in rows}
    assert set(served(get_resolver())) == tried | {
        ("GET", "/api/schema/")
    }  # a visitor gets it below

    document = client.get("/api/schema/?format=json").json()
    documented = {
        (m.upper(), shape(path)) for path, item in document["paths"].items() for m in item
    }
    assert documented == {row for row in tried if row[0] != "page"}
    assert not GENERATOR_STATS, "the document was made with warnings"


def test_the_list_of_projects_is_private(project):
    outsider = User.objects.create(username=OUTSIDER, is_superuser=True)
    create_project(user=outsider, name="Elsewhere", language="en")
    assert [row["name"] for row in Api(project, OUTSIDER).rows("/api/projects/")] == ["Elsewhere"]
