"""The headers of every response, and the checks that come before any view."""

import codecs
from collections.abc import Callable, Mapping
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from annotator.bodies import LARGEST_INTEGER
from annotator.server.pages import refusal

Handler = Callable[[HttpRequest], HttpResponse]

POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
HEADERS = {
    "Content-Security-Policy": POLICY,
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}
CHARSETS = ("utf-8", "ascii", "iso8859-1")


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        for name, value in HEADERS.items():
            response[name] = value
        if request.path.startswith("/api/"):
            response.setdefault("Cache-Control", "no-store")
        return response

    return middleware


class RequestChecks(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        # Django would decode with any of Python's codecs, and some of those do not give text.
        if request.encoding and codecs.lookup(request.encoding).name not in CHARSETS:
            return refusal(request, 415, "unsupported_media_type", "Send text as UTF-8.")
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return refusal(request, 400, "invalid", "An address may not hold a NUL character.")
        return None

    def process_view(
        self, request: HttpRequest, view: Any, args: Any, ids: Mapping[str, Any]
    ) -> None:
        if any(isinstance(each, int) and each > LARGEST_INTEGER for each in ids.values()):
            raise Http404
