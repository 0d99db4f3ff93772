"""How a script says who it is."""

from datetime import timedelta
from typing import Any

from django.utils import timezone
from drf_spectacular.authentication import BasicScheme
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication, BasicAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from annotator.accounts import throttling
from annotator.accounts.keys import digest_of
from annotator.accounts.models import Token, User

LAST_USE_PRECISION = timedelta(minutes=5)  # spares most requests a write


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        scheme, _, key = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        tokens = Token.objects.filter(digest=digest_of(key.strip()))
        token = tokens.filter(user__is_active=True).select_related("user").first()
        if token is None:
            raise AuthenticationFailed
        now = timezone.now()
        if not token.last_used or now - token.last_used > LAST_USE_PRECISION:
            tokens.update(last_used=now)
        return token.user, token


class ThrottledBasicAuthentication(BasicAuthentication):
    def authenticate_credentials(self, userid: str, password: str, request: Any = None) -> Any:
        if "\0" in userid:  # PostgreSQL cannot even look for it
            raise AuthenticationFailed
        userid = User.normalize_username(userid)  # as it is stored, and as the sign-in page does
        throttling.refuse_if_throttled(request, userid)
        try:
            return super().authenticate_credentials(userid, password, request)
        except AuthenticationFailed:
            throttling.record_failure(request, userid)
            raise


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = BearerAuthentication
    name = "bearerAuth"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class ThrottledBasicScheme(BasicScheme):  # type: ignore[no-untyped-call]
    target_class = f"{__name__}.ThrottledBasicAuthentication"
