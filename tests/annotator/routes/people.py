"""Projects, their members and the trash; accounts, their links and their pages."""

from annotator.accounts.models import User
from annotator.projects.services import create_project
from tests.annotator.helpers import CAT, Api, zipped

PASSWORD = "trellis-and-pear"

LETTING_IN_AND_OUT = [
    ("POST", "members/", "admin", {"username": "outsider", "role": "reader"}),
    ("PUT", "members/{member_id}/", "admin", {"role": "linguist"}),
    ("DELETE", "members/{member_id}/", "admin", None),
    ("POST", "members/{member_id}/reset/", "admin", None),
    ("POST", "invitations/", "admin", {"role": "reader"}),
    ("DELETE", "invitations/{invitation_id}/", "admin", None),
]
ROUTES = [
    *LETTING_IN_AND_OUT,
    ("GET", "", "reader", None),
    ("PATCH", "", "admin", {"name": "Renamed"}),
    ("DELETE", "", "admin", None),
    ("GET", "members/", "reader", None),
    ("GET", "invitations/", "admin", None),
    ("DELETE", "documents/{document_id}/", "admin", None),
    ("GET", "trash/", "admin", None),
    ("POST", "trash/{deleted_document}/restore/", "admin", None),
    ("GET", "/api/trash/", "person", None),
    ("POST", "/api/trash/{deleted_project}/restore/", "admin", None),
    ("GET", "/api/projects/", "person", None),
    ("POST", "/api/projects/", "site admin", {"name": "New", "language": "vi"}),
    ("POST", "/api/projects/sample/", "site admin", None),
    ("GET", "/api/people/", "site admin", None),
    ("PATCH", "/api/people/{user_id}/", "site admin", {"active": False}),
    ("POST", "/api/people/{user_id}/reset/", "site admin", None),
    ("GET", "/api/tokens/", "person", None),
    ("POST", "/api/tokens/", "person", {"name": "Script"}),
    ("DELETE", "/api/tokens/{token_id}/", "owner", None),
    ("POST", "/api/reset/", "visitor", lambda ids: {"key": ids["reset"], "password": PASSWORD}),
    (
        "POST",
        "/api/join/",
        "visitor",
        lambda ids: {"key": ids["join"], "username": "new", "password": PASSWORD},
    ),
    ("GET", "/join/{join}/", "visitor", None),
    ("GET", "/reset/{reset}/", "visitor", None),
]
WHILE_FROZEN = [row[:2] for row in LETTING_IN_AND_OUT]
WHILE_FROZEN += [("POST", "/api/trash/{deleted_project}/restore/")]


def prepare(api, project):
    api.upload(zipped({"a": CAT, "b": CAT, "c": CAT}))
    kept, *deleted = [document["id"] for document in api.rows("documents/")]
    admin = User.objects.get(username="admin")
    for document in deleted:
        api.request("DELETE", f"documents/{document}/")
        invitation = api.post("invitations/", role="reader").json()
        token = api.post("/api/tokens/", name="Script").json()
        gone = create_project(user=admin, name="Gone", language="th")
        for member in project.memberships.exclude(user=admin):
            gone.memberships.create(user=member.user, role=member.role)
        Api(gone, "admin").request("DELETE", "")
    create_project(user=admin, name="Second", language="th")
    # Links that everyone can use, made by someone who is none of them.
    host = User.objects.create(username="host", is_superuser=True)
    other = Api(create_project(user=host, name="Other", language="th"), "host")
    forgetful = other.post("members/", username="forgetful", role="reader", password=PASSWORD)
    reader = project.memberships.get(role="reader")
    return {
        "member_id": reader.pk,
        "user_id": reader.user_id,
        "invitation_id": invitation["id"],
        "token_id": token["id"],
        "document_id": kept,
        "deleted_document": deleted[0],
        "deleted_project": gone.pk,
        "join": other.post("invitations/", role="reader").json()["key"],
        "reset": other.post(f"members/{forgetful.json()['id']}/reset/").json()["key"],
    }
