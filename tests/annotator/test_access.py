"""Every route, tried by every role, by a member of another project and by a visitor."""

import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from drf_spectacular.drainage import GENERATOR_STATS

from annotator import urls
from annotator.accounts.models import User
from annotator.projects.services import create_project
from annotator.search.models import Replacement
from tests.annotator.helpers import CAT, Api, error_of, zipped

ROLES = ["reader", "annotator", "linguist", "admin"]
TREE = {"words": [{"form": "แมว"}]}

# Method, path within the project, the least role, and a body.
ROUTES = [
    ("GET", "", "reader", None),
    ("GET", "members/", "reader", None),
    ("POST", "members/", "admin", {"username": "outsider", "role": "reader"}),
    ("PUT", "members/{member_id}/", "admin", {"role": "linguist"}),
    ("DELETE", "members/{member_id}/", "admin", None),
    ("GET", "jobs/", "reader", None),
    ("GET", "jobs/{job_id}/", "reader", None),
    ("DELETE", "jobs/{job_id}/", "admin", None),
    ("POST", "jobs/{job_id}/cancel/", "admin", None),
    ("POST", "jobs/{job_id}/retry/", "admin", None),
    ("GET", "documents/", "reader", None),
    ("GET", "progress/", "reader", None),
    ("GET", "sentences/", "reader", None),
    ("GET", "sentences/{sentence_id}/", "reader", None),
    ("GET", "sentences/{sentence_id}/candidates/", "reader", None),
    ("POST", "sentences/{sentence_id}/reparse/", "annotator", {"tree": TREE}),
    ("POST", "sentences/{sentence_id}/choices/", "annotator", {"tree": TREE}),
    ("POST", "sentences/{sentence_id}/lattice/", "annotator", {"tree": TREE}),
    ("GET", "sentences/{sentence_id}/revisions/", "reader", None),
    ("POST", "sentences/{sentence_id}/revisions/", "annotator", {"parent": 2, "tree": TREE}),
    ("POST", "sentences/{sentence_id}/problems/", "reader", {"tree": TREE}),
    ("POST", "sentences/{sentence_id}/split/", "annotator", {"parent": 2, "after": 1}),
    ("POST", "sentences/{sentence_id}/join/", "annotator", {"parent": 2}),
    ("POST", "sentences/{sentence_id}/regroup/", "annotator", {"parent": 2, "undo": None}),
    ("GET", "sentences/{sentence_id}/threads/", "reader", None),
    ("POST", "sentences/{sentence_id}/threads/", "annotator", {"text": "Why?"}),
    ("GET", "threads/", "reader", None),
    ("PUT", "threads/{thread_id}/", "annotator", {"resolved": True}),
    ("POST", "threads/{thread_id}/comments/", "annotator", {"text": "Because."}),
    ("POST", "uploads/", "admin", {"file": CAT}),
    ("GET", "uploads/{job_id}/", "admin", None),
    ("POST", "uploads/{job_id}/import/", "admin", None),
    ("PUT", "uploads/{job_id}/files/{file_id}/", "admin", {"format": "text"}),
    ("DELETE", "uploads/{job_id}/files/{file_id}/", "admin", None),
    ("GET", "export/", "linguist", None),
    ("GET", "export/report/", "linguist", None),
    ("GET", "models/", "reader", None),
    ("POST", "models/", "admin", None),
    ("GET", "search/", "reader", None),
    ("GET", "search/groups/", "reader", {"by": "meta.sent_id"}),
    ("GET", "search/table/", "reader", None),
    ("GET", "searches/", "reader", None),
    ("POST", "searches/", "annotator", {"name": "Verbs", "query": "?tags=vt"}),
    ("DELETE", "searches/{search_id}/", "admin", None),
    ("GET", "replacements/", "reader", None),
    ("POST", "replacements/", "linguist", {"description": "Nothing", "steps": []}),
    ("POST", "replacements/preview/", "linguist", {"node": "X", "tag": "vi"}),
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
    ("POST", "sentences/{sentence_id}/confirm/", "annotator", {"revision": 2, "word": 1}),
]
NEED_A_MODEL = ("/reparse/", "/choices/", "/lattice/")
SITE_ROUTES = [
    ("GET", "/api/projects/"),
    ("POST", "/api/projects/"),
    ("POST", "/api/projects/sample/"),
]


@pytest.fixture
def elsewhere(db):
    """Another project, whose admin also runs the site."""
    outsider = User.objects.create(username="outsider", is_superuser=True)
    return create_project(user=outsider, name="Elsewhere", language="en")


@pytest.fixture
def ids(api, project, elsewhere):
    api.upload(CAT * 12)
    job = api.upload(zipped({"a": CAT + "1\tbroken\n", "b": CAT}))
    admin = project.memberships.get(role="admin").user_id
    first = f"sentences/{api.sentence()['id']}/"
    return {
        "undo": api.post(first + "join/", parent=1).json()["undo"],
        "thread_id": api.post(first + "threads/", text="Is it?").json()["id"],
        "search_id": api.post("searches/", name="All", query="?page=1").json()["id"],
        "replacement_id": Replacement.objects.create(project=project, author_id=admin).pk,
        "member_id": project.memberships.get(role="reader").pk,
        "job_id": job["id"],
        "file_id": api.get(f"uploads/{job['id']}/")["files"][0]["id"],
        "sentence_id": api.sentence()["id"],
        "rule_id": api.rows("grammar/rules/")[0]["id"],
    }


def attempt(api, method, path, body):
    if body and "file" in body:
        body = {"file": SimpleUploadedFile("cat.conllu", body["file"].encode())}
    with transaction.atomic():
        response = api.request(method, path, body)
        transaction.set_rollback(True)
    return response


@pytest.mark.parametrize(("method", "route", "least", "body"), ROUTES)
def test_a_route_lets_in_only_its_roles(project, elsewhere, ids, method, route, least, body):
    path = route.format(**ids)
    if "regroup" in route:
        body = body | {"undo": ids["undo"]}
    if "preview" in route:
        path += "?tags=vt&one_word=true"
    if "cancel" in route:
        project.jobs.update(state="queued")
    for role in ROLES:
        response = attempt(Api(project, role), method, path, body)
        if ROLES.index(role) < ROLES.index(least):
            assert error_of(response) == (403, "permission_denied"), role
        elif route.endswith(NEED_A_MODEL):  # let in; test_parsing.py tries them with one
            assert error_of(response) == (409, "no_model"), role
        else:
            assert response.status_code in (200, 201, 202, 204), (role, response.content)
    assert error_of(attempt(Api(project, "outsider"), method, path, body)) == (404, "not_found")
    assert error_of(attempt(Api(project, None), method, path, body)) == (401, "not_authenticated")
    if "{" in route:  # nor can our rows be reached through their project
        assert attempt(Api(elsewhere, "outsider"), method, path, body).status_code == 404


def test_the_table_has_every_route_of_the_public_openapi_document(client, db):
    document = client.get("/api/schema/?format=json").json()
    documented = {(m.upper(), path) for path, item in document["paths"].items() for m in item}
    tried = {(method, "/api/projects/{project_id}/" + path) for method, path, *_ in ROUTES}
    assert documented == tried | set(SITE_ROUTES)
    assert not GENERATOR_STATS, "the document was made with warnings"


@pytest.mark.parametrize(("method", "path"), SITE_ROUTES)
def test_only_the_site_admin_creates_projects(project, method, path):
    body = {"name": "New", "language": "vi"} if method == "POST" else None
    assert Api(project, None).request(method, path, body).status_code == 401
    assert Api(project, "linguist").request(method, path, body).status_code == (
        403 if body else 200
    )
    assert Api(project, "admin").request(method, path, body).status_code == (201 if body else 200)


def test_the_list_of_projects_is_private(project, elsewhere):
    assert [row["name"] for row in Api(project, "outsider").rows("/api/projects/")] == ["Elsewhere"]


@pytest.mark.parametrize("page", urls.project_pages, ids=lambda page: page.name)
def test_a_page_needs_a_member(project, elsewhere, page):
    url = f"/projects/{project.pk}/" + re.sub("<.*>", "1", str(page.pattern))
    assert Api(project, None).client.get(url).url == f"/login/?next={url}"
    assert Api(project, "outsider").client.get(url).status_code == 404
    reading = Api(project, "reader").client.get(url)
    assert reading.status_code == (403 if page.name in ("export", "upload") else 200)
    response = Api(project, "admin").client.get(url)
    assert response.status_code == 200
    assert "script-src 'self';" in response["Content-Security-Policy"]
