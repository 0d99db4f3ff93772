from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction

from annotator.accounts.models import User
from annotator.accounts.services import create_account
from annotator.errors import ConflictError, RefusedError
from annotator.jobs.models import ACTIVE, Kind
from annotator.projects.access import Action, lock, require, require_role
from annotator.projects.models import Membership, Project, Role
from treebank.scheme import BUILT_IN, Scheme


@transaction.atomic
def create_project(*, user: User, name: str, language: str, scheme: str | None = None) -> Project:
    if not user.is_superuser:
        raise PermissionDenied("Only the admin of this site may create projects.")
    stored_scheme = BUILT_IN[scheme].to_json() if scheme else None
    project = Project.objects.create(name=name, language=language, stored_scheme=stored_scheme)
    project.memberships.create(user=user, role=Role.ADMIN)
    return project


@transaction.atomic
def change_settings(*, user: User, project: Project, **settings: Any) -> None:
    """In a frozen project the others change only along with unfreezing it."""
    lock(project)
    only_freezes = settings.keys() == {"frozen"} or settings.get("frozen") is False
    (require_role if only_freezes else require)(user, project, Action.MANAGE)
    writers = project.jobs.filter(kind__in=(Kind.IMPORT, Kind.RELABEL), state__in=ACTIVE)
    if settings.get("frozen") and writers.exists():
        raise ConflictError("job_active", "A job is changing trees. Freeze when it has ended.")
    Project.objects.filter(pk=project.pk).update(**settings)
    project.refresh_from_db()


def settle_scheme(*, project: Project, scheme: Scheme) -> None:
    """Give a project its scheme, unless it has one: the first trees stored decide it."""
    if project.stored_scheme is None:
        unsettled = Project.objects.filter(pk=project.pk, stored_scheme__isnull=True)
        unsettled.update(stored_scheme=scheme.to_json())
        project.refresh_from_db()


@transaction.atomic
def add_member(
    *, user: User, project: Project, username: str, role: str, password: str = ""
) -> Membership:
    """Add the account of that name, or make a new one if a password is given."""
    require_role(user, project, Action.MANAGE)
    lock(project)
    person = User.objects.filter(username=User.normalize_username(username)).first()
    if person is None:
        if not password:
            raise RefusedError(
                "no_account", f"There is no account “{username}”. Give a password to create it."
            )
        person = create_account(username=username, password=password)
    elif project.memberships.filter(user=person).exists():
        raise ConflictError("already_member", f"{username} is already a member.")
    elif password:
        raise ConflictError(
            "account_exists",
            f"The account “{username}” exists. Leave the password empty to add that person, "
            "or choose another name.",
        )
    return project.memberships.create(user=person, role=role)


@transaction.atomic
def change_role(*, user: User, membership: Membership, role: str) -> Membership:
    require_role(user, membership.project, Action.MANAGE)
    if role != Role.ADMIN:
        _require_another_admin(membership)
    membership.role = role
    membership.save()
    return membership


@transaction.atomic
def remove_member(*, user: User, membership: Membership) -> None:
    require_role(user, membership.project, Action.MANAGE)
    _require_another_admin(membership)
    membership.delete()


def _require_another_admin(membership: Membership) -> None:
    lock(membership.project)
    others = membership.project.memberships.exclude(pk=membership.pk)
    if not others.filter(role=Role.ADMIN, user__is_active=True).exists():
        raise ConflictError("last_admin", "A project needs an admin. Appoint another one first.")
