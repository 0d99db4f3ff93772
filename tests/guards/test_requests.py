"""Headers, CSRF, and the limits of a request."""

import json
from base64 import b64encode
from http.client import HTTPConnection

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction

from annotator.accounts.models import User
from annotator.server import pages
from annotator.server.middleware import HEADERS
from tests.annotator.helpers import CAT, Api, error_of
from tests.annotator.server import serving
from tests.annotator.test_access import FEATURES, absolute, table

ROWS = [row for name in FEATURES for row in table(name).ROUTES]
FORMS = ["/login/", "/password/", "/setup/{id}/", "/join/{id}/", "/reset/{id}/"]


class Ids(dict):
    """A check that comes before the view needs no real row."""

    def __missing__(self, name):
        return self["others"]


def send(api, body, path="searches/", content_type="application/json"):
    return api.client.generic("POST", api.base + path, body, content_type)


def test_every_kind_of_response_has_the_headers(api, project, monkeypatch):
    api.upload(CAT)
    get, visitor = api.client.get, Api(project, None).client.get
    script = get("/static/js/api.js")
    answers = [
        (200, get("/")),
        (200, script),
        (200, get("/catalogues/th.js")),
        (200, get(api.base)),
        (200, get(api.base + "export/")),
        (200, get(api.base + "export/?split=80,10,10")),
        (301, get("/login")),
        (302, visitor("/")),
        (304, get("/static/js/api.js", headers={"If-None-Match": script["ETag"]})),
        (400, get("/", headers={"Host": "elsewhere.invalid"})),
        (400, get("/?a=%00")),
        (401, visitor(api.base)),
        (404, get("/nowhere/")),
        (405, api.client.put("/api/projects/")),
    ]
    monkeypatch.setattr(pages, "Job", None)
    api.client.raise_request_exception = False
    for status, response in [*answers, (500, get("/healthz"))]:
        assert response.status_code == status
        policy = dict(
            rule.split(" ", 1) for rule in response["Content-Security-Policy"].split("; ")
        )
        assert policy["default-src"] == policy["frame-ancestors"] == policy["base-uri"] == "'none'"
        assert set(policy.values()) == {"'none'", "'self'"}
        assert response["X-Content-Type-Options"] == "nosniff"
        assert response["X-Frame-Options"] == "DENY"
        assert response["Referrer-Policy"] == "same-origin"  # addresses hold one-time keys
        assert response["Cross-Origin-Opener-Policy"] == "same-origin"
        if response.streaming:
            b"".join(response.streaming_content)
    assert get(api.base)["Cache-Control"] == "no-store"


def test_every_change_under_a_session_needs_the_csrf_token(api, project):
    User.objects.update(is_superuser=False)  # or it would make the sample project
    ids, token = Ids(project_id=project.pk, others=1), "t" * 32
    api.client.handler.enforce_csrf_checks = True
    api.client.cookies["espalier_csrf"] = token
    session = api.client.cookies["espalier_session"].value

    def is_refused(method, path, **headers):
        api.client.cookies["espalier_session"] = session
        with transaction.atomic():
            response = api.client.generic(method, path.format_map(ids), headers=headers)
            transaction.set_rollback(True)
        text = response.text
        return response.status_code == 403 and ("CSRF" in text or "This form has expired" in text)

    good = {"X-CSRFToken": token}
    routes = [(method, absolute(path)) for method, path, *_ in ROWS if method != "GET"]
    routes += [("POST", path) for path in FORMS]
    assert len(routes) > 70
    found = {
        route: (
            is_refused(*route),
            is_refused(*route, **{"X-CSRFToken": "w" * 32}),
            is_refused(*route, **good, Origin="http://elsewhere.invalid"),
            not is_refused(*route, **good),
        )
        for route in routes
    }
    assert [route for route, checks in found.items() if not all(checks)] == []


@pytest.mark.parametrize("number", [2**31, 2**63 - 1, 2**63, 10**40])
def test_a_huge_id_is_not_found(api, project, number):
    for method, path, *_ in ROWS:
        path = absolute(path)
        if path.startswith("/api/") and "{" in path:
            own = project.pk if path.count("{") > 1 else number
            response = api.request(method, path.format_map(Ids(project_id=own, others=number)))
            assert response.status_code in (400, 404), path  # some read the body first


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (r'{"name": "a\u0000"}', "name: U+0000 is not allowed in text."),
        (r'{"a": [{"b": "\ud800"}]}', "a.0.b: U+D800 is not allowed in text."),
        (r'{"\udfff": 1}', "body: U+DFFF is not allowed in text."),
        (f'{{"a": {2**63}}}', "a: This number is too large."),
        ('{"a": -1e999}', "a: This number is too large."),
        ("[" * 40 + "]" * 40, "The JSON is nested more than 32 levels deep."),
        pytest.param("[" * 10**5, "The JSON is nested more than 32 levels deep.", id="deeper"),
    ],
)
def test_json_that_cannot_be_stored_is_refused_with_its_place(api, body, message):
    response = send(api, body)
    assert error_of(response) == (400, "invalid")
    assert response.json()["error"]["message"] == message


def test_characters_beyond_the_first_plane_pass(api):
    assert send(api, json.dumps({"name": "𓀀", "query": "?a"})).json()["name"] == "𓀀"


def test_an_unreadable_request_is_refused_in_the_one_shape(api):
    for body in (b"{", b"\xff", b"NaN", b"9" * 5000):
        assert error_of(send(api, body)) == (400, "parse_error")
    for kind in ("text/plain", "application/json; charset=utf-7", "application/json; charset=hex"):
        response = api.client.generic("POST", api.base + "searches/", b"{}", CONTENT_TYPE=kind)
        assert error_of(response) == (415, "unsupported_media_type")
    assert error_of(send(api, b"--", "uploads/", "multipart/form-data"))[0] == 400
    assert error_of(api.request("GET", "sentences/", {"text": "\0"})) == (400, "invalid")
    api.client.logout()
    basic = {"Authorization": "Basic " + b64encode(b"a\0b:c").decode()}
    assert error_of(api.client.get(api.base, headers=basic)) == (401, "not_authenticated")


def test_too_much_is_refused_with_the_limit(api):
    files = [SimpleUploadedFile(f"{n}.txt", b"a") for n in range(101)]
    for response, limit in [
        (send(api, json.dumps({"name": "a" * 2**23})), "8 MB"),
        (api.post("uploads/", file=files[:1], format="a" * 2**23), "8 MB"),
        (api.post("uploads/", file=files), "100 files"),
        (api.request("GET", "search/", {"words": ["a"] * 1001}), "1000 parameters"),
    ]:
        assert error_of(response) == (413, "too_large")
        assert limit in response.json()["error"]["message"]


def test_a_body_of_any_json_type_is_no_server_error(api, project):
    api.upload(CAT * 2)
    ids = Ids(project_id=project.pk, sentence_id=api.sentence()["id"], others=1)
    for method, path, _, body in ROWS:
        for text in ("null", "[1]", '"a"', "1") if body and method != "GET" else ():
            with transaction.atomic():
                address = absolute(path).format_map(ids)
                response = api.client.generic(method, address, text, "application/json")
                transaction.set_rollback(True)
            assert 400 <= error_of(response)[0] < 500, (path, text)


@pytest.mark.slow
def test_the_web_server_itself_refuses_in_the_one_shape(tmp_path):
    with serving(tmp_path) as server:
        for length, refusal in [(202 * 2**20, (413, "too_large")), ("x", (400, "bad_request"))]:
            connection = HTTPConnection(server.url.removeprefix("http://"), timeout=60)
            connection.request("POST", "/api/projects/", headers={"Content-Length": str(length)})
            response = connection.getresponse()
            assert (response.status, json.load(response)["error"]["code"]) == refusal
            assert HEADERS.items() <= dict(response.getheaders()).items()
            connection.close()
