"""Invitations, reset links, deactivation, tokens and throttling."""

from base64 import b64encode
from datetime import timedelta

import pytest
from django.db import connection
from django.test import Client
from django.utils import timezone

from annotator.accounts import throttling
from annotator.accounts.models import FailedLogin, ResetLink, User
from annotator.projects.models import Invitation
from annotator.projects.services import create_project
from tests.annotator.helpers import CAT, Api, error_of

PASSWORD = "trellis-and-pear"
NEW_PASSWORD = {"new_password1": PASSWORD, "new_password2": PASSWORD}


def person(name):
    return User.objects.get(username=name)


def sign_up(link, username, password=PASSWORD):
    return Client().post(link, {"username": username, "password1": password, "password2": password})


def with_token(key, path="/api/projects/"):
    return Client().get(path, headers={"Authorization": f"Bearer {key}"})


def reset_link(api, project, name):
    return api.post(f"members/{project.memberships.get(user__username=name).pk}/reset/")


def test_an_invitation_works_once_and_survives_a_refusal(api, project):
    link = api.post("invitations/", role="linguist").json()["link"]
    assert "too short" in sign_up(link, "น้ำผึ้ง", "abc").text
    assert "valid username" in sign_up(link, "<b>").text
    assert "already exists" in sign_up(link, "reader").text
    assert "member already" in api.client.post(link).text
    assert sign_up(link, "น้ำผึ้ง").url == f"/projects/{project.pk}/"
    assert basic(PASSWORD, username="น้ำผึ้ง").json()["results"][0]["role"] == "linguist"
    assert sign_up(link, "second").status_code == 410
    assert api.rows("invitations/") == []


def test_someone_signed_in_joins_only_by_saying_so(api, project):
    User.objects.create(username="other")
    other, link = Api(project, "other"), api.post("invitations/", role="reader").json()["link"]
    assert "Join as other" in other.client.get(link).text
    assert other.request("GET", "").status_code == 404
    other.client.post(link)
    assert other.get("")["role"] == "reader"


def test_joining_by_the_api_refuses_without_using_the_link(api, project):
    key, visitor = api.post("invitations/", role="reader").json()["key"], Api(project, None)
    assert error_of(visitor.post("/api/join/", key=key)) == (400, "invalid")
    assert error_of(api.post("/api/join/", key=key)) == (409, "already_member")
    assert visitor.post("/api/join/", key=key, username="new", password=PASSWORD).status_code == 201


@pytest.mark.parametrize(
    "end",
    [
        lambda api: Invitation.objects.update(expires=timezone.now()),
        lambda api: api.request("DELETE", f"invitations/{api.rows('invitations/')[0]['id']}/"),
        lambda api: api.request("DELETE", ""),
        lambda api: User.objects.filter(username="admin").update(is_active=False),
        lambda api: (
            person("admin").memberships.filter(project__language="th").update(role="reader")
        ),
    ],
    ids=["expired", "revoked", "project deleted", "author deactivated", "author demoted"],
)
def test_an_invitation_ends(api, end):
    create_project(user=person("admin"), name="Another of theirs", language="en")
    link = api.post("invitations/", role="admin").json()["link"]
    end(api)
    assert sign_up(link, "late").status_code == 410
    assert not User.objects.filter(username="late").exists()


def test_a_reset_link_works_once_and_ends_sessions_and_tokens(api, project):
    reader = Api(project, "reader")
    key = reader.post("/api/tokens/", name="Script").json()["key"]
    older, link = (reset_link(api, project, "reader").json()["link"] for _ in range(2))
    assert Client().get(older).status_code == 410
    assert Client().post(link, NEW_PASSWORD).url == "/"
    assert person("reader").check_password(PASSWORD)
    assert Client().get(link).status_code == 410
    assert reader.request("GET", "").status_code == with_token(key).status_code == 401

    link = reset_link(api, project, "reader").json()["link"]
    ResetLink.objects.update(expires=timezone.now())
    assert Client().post(link, NEW_PASSWORD).status_code == 410


def test_a_projects_admin_cannot_take_over_rights_elsewhere(project):
    project.memberships.filter(role="linguist").update(role="admin")
    api = Api(project, "linguist")
    assert error_of(reset_link(api, project, "admin")) == (403, "permission_denied")
    link = reset_link(api, project, "reader").json()["link"]
    other = create_project(user=person("admin"), name="Other", language="en")
    other.memberships.create(user=person("reader"), role="reader")
    assert Client().post(link, NEW_PASSWORD).status_code == 410
    Api(other, "admin").request("DELETE", "")  # it could be restored
    assert error_of(reset_link(api, project, "reader")) == (403, "permission_denied")


def test_deactivation_keeps_history_and_reactivation_revives_nothing(api, project):
    api.upload(CAT)
    annotator, idle = Api(project, "annotator"), Api(project, "annotator")
    sentence = api.sentence()
    assert annotator.save(sentence, status="in_progress").status_code == 201
    key = annotator.post("/api/tokens/", name="Script").json()["key"]
    link = reset_link(api, project, "annotator").json()["link"]
    path = f"/api/people/{person('annotator').pk}/"

    assert api.request("PATCH", path, {"active": False}).json()["active"] is False
    assert annotator.request("GET", "").status_code == 401
    assert error_of(api.post(path + "reset/")) == (409, "deactivated")
    assert api.rows(f"sentences/{sentence['id']}/revisions/")[0]["author"] == "annotator"

    api.request("PATCH", path, {"active": True})
    assert idle.request("GET", "").status_code == with_token(key).status_code == 401
    assert Client().get(link).status_code == 410
    assert Api(project, "annotator").get("")["role"] == "annotator"


@pytest.mark.parametrize("field", ["active", "site_admin"])
def test_the_site_keeps_an_admin(api, field):
    response = api.request("PATCH", f"/api/people/{person('admin').pk}/", {field: False})
    assert error_of(response) == (409, "own_account")


def test_a_token_acts_as_its_owner_until_it_is_revoked(project):
    reader = Api(project, "reader")
    token = reader.post("/api/tokens/", name="Script").json()
    assert with_token(token["key"], reader.base).json()["role"] == "reader"
    assert reader.rows("/api/tokens/")[0]["last_used"]
    bearer = {"Authorization": f"Bearer {token['key']}"}
    another = Client().post("/api/tokens/", {"name": "More"}, "application/json", headers=bearer)
    assert error_of(another) == (403, "permission_denied")
    reader.request("DELETE", f"/api/tokens/{token['id']}/")
    assert [with_token(key).status_code for key in (token["key"], "", "é x")] == [401] * 3


def test_no_key_is_stored(api, project):
    made = [
        api.post("/api/tokens/", name="Script"),
        api.post("invitations/", role="reader"),
        reset_link(api, project, "reader"),
    ]
    stored = ""
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f"SELECT * FROM {table}")
            stored += str(cursor.fetchall())
    assert "Script" in stored
    assert [each.json()["key"] in stored for each in made] == [False] * 3


def basic(password, address="127.0.0.1", username="bird"):
    header = "Basic " + b64encode(f"{username}:{password}".encode()).decode()
    return Client().get("/api/projects/", headers={"Authorization": header}, REMOTE_ADDR=address)


def test_guessing_is_throttled_without_locking_the_owner_out(db):
    User.objects.create_user("bird", password=PASSWORD)
    right, own = {"username": "bird", "password": PASSWORD}, Client()
    own.post("/login/", right)
    own.post("/logout/")
    for _ in range(throttling.PER_CLIENT // 2):
        assert basic("guess").status_code == 401
        assert "correct username" in Client().post("/login/", right | {"password": "guess"}).text
    assert error_of(refusal := basic(PASSWORD)) == (429, "throttled")
    assert 0 < int(refusal["Retry-After"]) <= 900
    assert "Too many" in Client().post("/login/", right).text
    assert basic(PASSWORD, "192.0.2.200").status_code == 200

    for number in range(throttling.PER_ACCOUNT - throttling.PER_CLIENT):
        basic("guess", f"192.0.2.{number}")
    assert basic(PASSWORD, "192.0.2.200").status_code == 429
    assert own.post("/login/", right).url == "/"

    FailedLogin.objects.update(created=timezone.now() - timedelta(minutes=15))
    assert basic(PASSWORD).status_code == 200


def test_one_address_cannot_guess_across_accounts(db, monkeypatch):
    monkeypatch.setattr(throttling, "PER_ADDRESS", 3)
    assert [basic("guess", username=name).status_code for name in "abcd"] == [401, 401, 401, 429]
