"""What every API route shares: one error shape, and one way to page."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404
from rest_framework import exceptions, serializers
from rest_framework.pagination import PageNumberPagination
from rest_framework.response import Response

from annotator import disk
from annotator.bodies import LARGEST_INTEGER
from annotator.errors import RefusedError, ThrottledError
from treebank import TreebankError


class Pagination(PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 200


class IdField(serializers.IntegerField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(min_value=0, max_value=LARGEST_INTEGER, **kwargs)


def validated(serializer: type[serializers.Serializer[Any]], data: Any) -> dict[str, Any]:
    checked = serializer(data=data)
    checked.is_valid(raise_exception=True)
    return dict(checked.validated_data)


def file_name(text: str) -> str:
    """Fit for a download's header, and for every file system."""
    return re.sub(r'[\x00-\x1f\x7f/\\:*?"<>|]', "_", text)


def error_body(code: str, message: str, **details: Any) -> dict[str, Any]:
    return {"error": {"code": code, "message": message, "details": details}}


def error_response(error: Exception, context: Mapping[str, Any]) -> Response | None:
    match error:
        case _ if disk.is_full(error):
            return Response(error_body("disk_full", disk.FULL), 507)
        case ThrottledError():
            wait = {"Retry-After": str(error.details["seconds"])}
            return Response(error_body(error.code, str(error), **error.details), 429, headers=wait)
        case RefusedError():
            return Response(error_body(error.code, str(error), **error.details), error.status)
        case TreebankError():
            return Response(error_body("invalid", str(error)), 400)
        case Http404():
            return Response(error_body("not_found", "There is nothing at this address."), 404)
        case PermissionDenied():
            return Response(error_body("permission_denied", str(error)), 403)
        case exceptions.ValidationError():
            message = " ".join(_messages(error.detail))
            return Response(error_body("invalid", message, fields=error.detail), 400)
        case exceptions.NotAuthenticated() | exceptions.AuthenticationFailed():
            # Naming Basic here would make browsers open their own password box.
            challenge = {"WWW-Authenticate": "Session"}
            body = error_body("not_authenticated", "Please sign in.")
            return Response(body, 401, headers=challenge)
        case exceptions.APIException():
            return Response(error_body(error.default_code, str(error.detail)), error.status_code)
    return None


def _messages(detail: Any, field: str = "") -> Iterator[str]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _messages(inner, field or str(name))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _messages(inner, field)
    else:
        yield f"{field}: {detail}" if field not in ("", "non_field_errors") else str(detail)
