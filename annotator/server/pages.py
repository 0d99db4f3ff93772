"""The health check, and the answers to requests that no view could serve."""

from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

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
    message = (
        "The server could not accept this request. If it is reached by a new host name, "
        "that name must be listed in ESPALIER_HOSTS."
    )
    return _error(request, 400, "bad_request", message)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _error(request, 403, "permission_denied", str(exception))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = "There is nothing at this address, or it is in a project that you are not part of."
    return _error(request, 404, "not_found", message)


def server_error(request: HttpRequest) -> HttpResponse:
    return _error(request, 500, "server_error", "The server failed. Its log has the cause.")


def _error(request: HttpRequest, status: int, code: str, message: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse(error_body(code, message), status=status)
    page = render_to_string("error.html", {"status": status, "message": message})
    return HttpResponse(page, status=status)
