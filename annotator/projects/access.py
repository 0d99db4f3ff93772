"""Who may do what. To anyone who is not a member, a project does not exist."""

from enum import StrEnum

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404

from annotator.accounts.models import User
from annotator.errors import ConflictError
from annotator.prepared import prepared
from annotator.projects.models import Membership, Project, Role


class Action(StrEnum):
    READ = "read"
    ANNOTATE = "annotate"
    EXPORT = "export"
    JUDGE = "judge"
    REPLACE = "replace"
    MANAGE = "manage"


LEAST_ROLE = {
    Action.READ: Role.READER,
    Action.ANNOTATE: Role.ANNOTATOR,
    Action.EXPORT: Role.LINGUIST,
    Action.JUDGE: Role.LINGUIST,
    Action.REPLACE: Role.LINGUIST,
    Action.MANAGE: Role.ADMIN,
}


def actions_of(role: str) -> list[Action]:
    rank = Role.values.index
    return [action for action, least in LEAST_ROLE.items() if rank(role) >= rank(least)]


def membership_of(user: User, project_id: int) -> Membership:
    if not (found := _membership(user, project_id)):
        raise Http404
    return found[0]


@prepared
def _membership(user: User, project_id: int) -> QuerySet[Membership]:
    memberships = Membership.objects.filter(project__deleted=None).select_related("project")
    return memberships.filter(user=user, project_id=project_id)


def require(user: User, project: Project, action: Action) -> None:
    """Before a change, which a frozen project refuses."""
    membership = require_role(user, project, action)
    if membership.project.frozen and action not in (Action.READ, Action.EXPORT):
        raise ConflictError("frozen", "This project is frozen. An admin can unfreeze it.")


def require_role(user: User, project: Project, action: Action) -> Membership:
    """Before what goes on in a frozen project: reads, dry runs, and letting people in or out."""
    membership = membership_of(user, project.pk)
    check_role(membership.role, action)
    return membership


def check_role(role: str, action: Action) -> None:
    if action not in actions_of(role):
        raise PermissionDenied(
            f"This takes the role of {LEAST_ROLE[action]} in the project, and yours is {role}."
        )


def lock(project: Project) -> None:
    """Make other transactions that lock this project wait for the present one."""
    _locked(project.pk)


@prepared
def _locked(project_id: int) -> QuerySet[Project, tuple[int]]:
    return Project.objects.select_for_update(no_key=True).filter(pk=project_id).values_list("pk")
