"""Links that make a person a member."""

from datetime import timedelta

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from annotator.accounts.keys import digest_of, new_key
from annotator.accounts.models import User
from annotator.accounts.services import DeadLinkError, create_account
from annotator.errors import ConflictError
from annotator.projects.access import Action, lock, require_role
from annotator.projects.models import Invitation, Membership, Project, Role


def _open() -> QuerySet[Invitation]:
    """One works only while its author could still make it."""
    return Invitation.objects.filter(
        expires__gt=timezone.now(),
        project__deleted=None,
        author__is_active=True,
        author__memberships__project=F("project"),
        author__memberships__role=Role.ADMIN,
    ).select_related("author")


def invitations_of(*, user: User, project: Project) -> QuerySet[Invitation]:
    require_role(user, project, Action.MANAGE)
    return _open().filter(project=project).order_by("-pk")


def invite(
    *, user: User, project: Project, role: str, days: int, note: str
) -> tuple[Invitation, str]:
    """With its key."""
    require_role(user, project, Action.MANAGE)
    key, expires = new_key(), timezone.now() + timedelta(days=days)
    fields = {"author": user, "role": role, "note": note, "expires": expires}
    return project.invitations.create(digest=digest_of(key), **fields), key


def invitation_with(key: str) -> Invitation:
    if invitation := _open().filter(digest=digest_of(key)).first():
        return invitation
    raise DeadLinkError


@transaction.atomic
def accept(*, key: str, user: User | None, username: str = "", password: str = "") -> Membership:
    """As that user, or else as a new account. A refusal leaves the link unused."""
    invitation = invitation_with(key)
    lock(project := invitation.project)
    if not project.invitations.filter(pk=invitation.pk).delete()[0]:
        raise DeadLinkError
    user = user or create_account(username=username, password=password)
    if project.memberships.filter(user=user).exists():
        raise ConflictError("already_member", f"{user.username} is already a member.")
    return project.memberships.create(user=user, role=invitation.role)
