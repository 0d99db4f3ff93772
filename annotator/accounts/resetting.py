"""Links that let a person choose a new password."""

from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from annotator.accounts.keys import digest_of, new_key
from annotator.accounts.models import ResetLink, User
from annotator.accounts.services import DeadLinkError, set_password
from annotator.errors import ConflictError
from annotator.projects.models import Role

LIFETIME = timedelta(days=2)


def may_reset(author: User, person: User) -> bool:
    """Whoever holds a link can become that person, so it must give its author no new right."""
    if author.is_superuser:
        return True
    managed = author.memberships.filter(role=Role.ADMIN).values("project")
    return (
        not person.is_superuser
        and person.memberships.exists()
        and not person.memberships.exclude(project__in=managed).exists()
    )


def make_link(*, user: User, person: User) -> tuple[ResetLink, str]:
    """With its key. It replaces any earlier link for that person."""
    if not may_reset(user, person):
        raise PermissionDenied(
            "This person has rights outside your projects. Ask the site’s admin for the link."
        )
    if not person.is_active:
        raise ConflictError("deactivated", "This account is deactivated.")
    key = new_key()
    fields = {
        "author": user,
        "digest": digest_of(key),
        "account_digest": digest_of(person.get_session_auth_hash()),
        "expires": timezone.now() + LIFETIME,
    }
    return ResetLink.objects.update_or_create(user=person, defaults=fields)[0], key


def person_to_reset(key: str) -> User:
    links = ResetLink.objects.filter(expires__gt=timezone.now(), author__is_active=True)
    link = links.filter(digest=digest_of(key)).first()
    if (
        link is None
        or link.account_digest != digest_of(link.user.get_session_auth_hash())
        or not may_reset(link.author, link.user)  # either's rights may have changed since
    ):
        raise DeadLinkError
    return link.user


@transaction.atomic
def reset_password(*, key: str, password: str) -> User:
    """Also ends the person's sessions and tokens."""
    person = person_to_reset(key)
    if not ResetLink.objects.filter(digest=digest_of(key)).delete()[0]:
        raise DeadLinkError
    set_password(person, password)
    person.tokens.all().delete()
    return person
