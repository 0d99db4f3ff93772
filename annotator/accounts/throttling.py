"""Limits the guessing of passwords.

A browser that has signed in to an account has an allowance of its own there, which no stranger
can use up. Other clients share allowances by account and by address.
"""

from datetime import timedelta
from math import ceil

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.crypto import salted_hmac

from annotator.accounts.keys import digest_of, new_key
from annotator.accounts.models import FailedLogin, User
from annotator.errors import ThrottledError

WINDOW = timedelta(minutes=15)
PER_CLIENT, PER_ACCOUNT, PER_ADDRESS = 10, 50, 100
COOKIE, COOKIE_AGE = "espalier_browser", timedelta(days=365)


def refuse_if_throttled(request: HttpRequest, username: str) -> None:
    now, waits = timezone.now(), []
    recent = FailedLogin.objects.filter(created__gt=now - WINDOW).order_by("-created")
    for allowance, most in _allowances(request, username).items():
        waits += [
            row.created + WINDOW - now
            for row in recent.filter(allowance=allowance)[most - 1 : most]
        ]
    if waits:
        seconds = ceil(max(waits).total_seconds())
        message = f"Too many wrong passwords. Try again in {ceil(seconds / 60)} min."
        raise ThrottledError("throttled", message, seconds=seconds)


def record_failure(request: HttpRequest, username: str) -> None:
    FailedLogin.objects.filter(created__lte=timezone.now() - WINDOW).delete()
    FailedLogin.objects.bulk_create(
        FailedLogin(allowance=allowance) for allowance in _allowances(request, username)
    )


def remember_browser(response: HttpResponse, user: User) -> None:
    response.set_signed_cookie(
        COOKIE,
        new_key(),
        digest_of(user.username),
        max_age=COOKIE_AGE,
        httponly=True,
        secure=settings.SESSION_COOKIE_SECURE,
        samesite="Lax",
    )


def _allowances(request: HttpRequest, username: str) -> dict[str, int]:
    account = digest_of(User.normalize_username(username))
    address = request.META.get("REMOTE_ADDR", "")
    if browser := request.get_signed_cookie(COOKIE, None, account, COOKIE_AGE):
        limits = {f"browser {browser}": PER_CLIENT}
    else:
        limits = {
            f"client {account} {address}": PER_CLIENT,
            f"account {account}": PER_ACCOUNT,
            f"address {address}": PER_ADDRESS,
        }
    # Keyed, since people do type their password in place of their name.
    return {
        salted_hmac("allowance", name, algorithm="sha256").hexdigest(): most
        for name, most in limits.items()
    }
