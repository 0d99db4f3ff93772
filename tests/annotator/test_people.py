from base64 import b64encode

from rest_framework.test import APIClient

from annotator.accounts.models import User
from annotator.accounts.services import setup_token
from tests.annotator.helpers import Api, error_of

PASSWORD = "trellis-and-pear"


def set_up(client, token, username):
    fields = {"username": username, "password1": PASSWORD, "password2": PASSWORD}
    return client.post(f"/setup/{token}/", fields)


def test_the_first_admin_link_works_once_and_cannot_be_guessed(client, db):
    set_up(client, "0" * 32, "guesser")
    assert set_up(client, setup_token(), "first").url == "/"
    set_up(client, setup_token(), "second")
    assert list(User.objects.values_list("username", "is_superuser")) == [("first", True)]


def test_a_new_member_can_sign_in_and_use_the_api_from_a_script(api, client):
    assert api.post("members/", username="นก", role="reader", password=PASSWORD).status_code == 201
    assert client.post("/login/", {"username": "นก", "password": PASSWORD}).url == "/"
    basic = "Basic " + b64encode(f"นก:{PASSWORD}".encode()).decode()
    assert APIClient().get(api.base, headers={"Authorization": basic}).json()["may"] == ["read"]


def test_adding_a_member_never_resets_a_password(api):
    User.objects.create_user("other", password="their-own-password")
    response = api.post("members/", username="other", role="reader", password=PASSWORD)
    assert error_of(response) == (409, "account_exists")
    assert User.objects.get(username="other").check_password("their-own-password")


def test_a_member_needs_an_account_or_a_good_password(api):
    assert error_of(api.post("members/", username="new", role="reader")) == (400, "no_account")
    response = api.post("members/", username="new", role="reader", password="abc")
    assert "too short" in response.json()["error"]["message"]
    assert error_of(api.post("members/", username="reader", role="admin")) == (
        409,
        "already_member",
    )


def test_the_last_admin_stays(api, project):
    path = f"members/{project.memberships.get(role='admin').pk}/"
    assert error_of(api.request("DELETE", path)) == (409, "last_admin")
    assert error_of(api.request("PUT", path, {"role": "reader"})) == (409, "last_admin")


def test_a_session_needs_its_csrf_token(project):
    api = Api(project, "admin")
    api.client.handler.enforce_csrf_checks = True
    assert error_of(api.post("models/")) == (403, "permission_denied")


def test_a_frozen_project_changes_its_settings_only_to_thaw(api):
    def patch(**settings):
        return api.request("PATCH", "", settings)

    job = api.send_file("แมว")
    assert error_of(patch(frozen=True)) == (409, "job_active")
    api.outcome(job)
    assert patch(frozen=True, queue_order="parser").json()["queue_order"] == "parser"
    assert error_of(patch(frozen=True, name="New")) == (409, "frozen")
    assert error_of(patch(retrain_after=-1)) == (400, "invalid")
    patch(frozen=False, retrain_after=0)
    assert [api.get("")[key] for key in ("name", "frozen", "retrain_after")] == ["ทดสอบ", False, 0]
