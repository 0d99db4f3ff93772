"""The health check, and the answers to requests that no view could serve."""

import sys

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import (
    DisallowedHost,
    RequestDataTooBig,
    TooManyFieldsSent,
    TooManyFilesSent,
)
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from annotator import disk
from annotator.jobs.models import Job
from annotator.rest import error_body


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    try:
        Job.objects.exists()
    except DatabaseError:
        return JsonResponse(error_body("unavailable", "The database is not ready."), status=503)
    return JsonResponse({"status": "ok"})


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    match exception:
        case _ if disk.is_full(exception):  # Django takes a session it cannot save for a lost one
            return server_error(request)
        case DisallowedHost():
            message = (
                "The server could not accept this request. If it is reached by a new host name, "
                "that name must be listed in ESPALIER_HOSTS."
            )
        case RequestDataTooBig():
            megabytes = (settings.DATA_UPLOAD_MAX_MEMORY_SIZE or 0) >> 20
            message = f"Apart from its files, a request may hold at most {megabytes} MB."
            return refusal(request, 413, "too_large", message)
        case TooManyFilesSent():
            most = settings.DATA_UPLOAD_MAX_NUMBER_FILES
            message = f"Upload at most {most} files at a time, or put them in a zip."
            return refusal(request, 413, "too_large", message)
        case TooManyFieldsSent():
            most = settings.DATA_UPLOAD_MAX_NUMBER_FIELDS
            message = f"A request may have at most {most} parameters."
            return refusal(request, 413, "too_large", message)
        case _:
            message = "The server could not read this request."
    return refusal(request, 400, "bad_request", message)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = "This form has expired, or came from another site. Reload its page and try again."
    return refusal(request, 403, "permission_denied", message)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 403, "permission_denied", str(exception))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = "There is nothing at this address, or it is in a project that you are not part of."
    return refusal(request, 404, "not_found", message)


def server_error(request: HttpRequest) -> HttpResponse:
    if disk.is_full(sys.exception()):
        return refusal(request, 507, "disk_full", disk.FULL)
    return refusal(request, 500, "server_error", "The server failed. Its log has the cause.")


def refusal(request: HttpRequest, status: int, code: str, message: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse(error_body(code, message), status=status)
    # After a failure, asking the database who is signed in might fail too.
    asker = request if status in (403, 404) else None
    page = render_to_string("error.html", {"status": status, "message": message}, asker)
    return HttpResponse(page, status=status)
