"""Pages are frames: their scripts fill them from the API."""

from typing import cast

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annotator.accounts.models import User
from annotator.projects.access import Action, actions_of, membership_of, require


def project_list(request: HttpRequest) -> HttpResponse:
    return render(request, "projects.html")


def project_page(request: HttpRequest, page: str, project_id: int, **ids: int) -> HttpResponse:
    user = cast(User, request.user)
    membership = membership_of(user, project_id)
    if page == "export":
        require(user, membership.project, Action.EXPORT)
    context = {"page": page, "project": membership.project, "may": actions_of(membership.role)}
    return render(request, f"project/{page}.html", context | ids)
