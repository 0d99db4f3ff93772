from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, transaction
from django.utils.crypto import constant_time_compare, salted_hmac

from annotator.accounts.keys import digest_of, new_key
from annotator.accounts.models import Token, User
from annotator.database import one_at_a_time
from annotator.errors import ConflictError, RefusedError


class DeadLinkError(RefusedError):
    status = 410

    def __init__(self) -> None:
        super().__init__("dead_link", "This link has been used, has expired or was revoked.")


def needs_first_admin() -> bool:
    return not User.objects.exists()


def setup_token() -> str:
    return salted_hmac("first-admin", "", algorithm="sha256").hexdigest()[:32]


def may_set_up(token: str) -> bool:
    """The link dies as soon as there is an account."""
    return constant_time_compare(token, setup_token()) and needs_first_admin()


@one_at_a_time("first admin")
@transaction.atomic
def create_first_admin(*, token: str, username: str, password: str) -> User:
    if not may_set_up(token):
        raise RefusedError("link_used", "This link has been used already.")
    return create_account(username=username, password=password, is_superuser=True)


def create_account(*, username: str, password: str, is_superuser: bool = False) -> User:
    """For services that have already checked who is asking."""
    user = User(username=username, is_superuser=is_superuser)
    try:
        set_password(user, password)
    except IntegrityError:  # taken since it was checked
        raise RefusedError("invalid", "A user with that username already exists.") from None
    return user


def set_password(user: User, password: str) -> None:
    """For services that have already checked who is asking."""
    try:
        validate_password(password, user)
        user.set_password(password)
        user.full_clean()
    except ValidationError as error:
        raise RefusedError("invalid", " ".join(error.messages)) from error
    user.save()


def require_site_admin(user: User) -> None:
    if not user.is_superuser:
        raise PermissionDenied("Only the admin of this site may do this.")


@transaction.atomic
def change_person(
    *, user: User, person: User, is_active: bool | None = None, is_superuser: bool | None = None
) -> User:
    """Deactivation ends sessions, tokens and links. The person's work and roles stay."""
    require_site_admin(user)
    if person == user and False in (is_active, is_superuser):
        raise ConflictError("own_account", "Another admin of this site must do that for you.")
    if is_active is False:
        person.deactivations += 1
        person.tokens.all().delete()
    if is_active is not None:
        person.is_active = is_active
    if is_superuser is not None:
        person.is_superuser = is_superuser
    person.save(update_fields=["deactivations", "is_active", "is_superuser"])
    return person


def create_token(*, user: User, name: str) -> tuple[Token, str]:
    """With its key."""
    key = "esp_" + new_key()
    return user.tokens.create(name=name, digest=digest_of(key)), key
