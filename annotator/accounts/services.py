from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.crypto import constant_time_compare, salted_hmac

from annotator.accounts.models import User
from annotator.errors import RefusedError


def needs_first_admin() -> bool:
    return not User.objects.exists()


def setup_token() -> str:
    return salted_hmac("first-admin", "", algorithm="sha256").hexdigest()[:32]


def may_set_up(token: str) -> bool:
    """The link dies as soon as there is an account."""
    return constant_time_compare(token, setup_token()) and needs_first_admin()


@transaction.atomic
def create_first_admin(*, token: str, username: str, password: str) -> User:
    if not may_set_up(token):
        raise RefusedError("link_used", "This link has been used already.")
    return create_account(username=username, password=password, is_superuser=True)


def create_account(*, username: str, password: str, is_superuser: bool = False) -> User:
    """For services that have already checked who is asking."""
    user = User(username=username, is_superuser=is_superuser)
    try:
        validate_password(password, user)
        user.set_password(password)
        user.full_clean()
    except ValidationError as error:
        raise RefusedError("invalid", " ".join(error.messages)) from error
    user.save()
    return user
