"""Pages are frames: their scripts fill them from the API."""

from typing import cast

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from annotator.accounts.models import User
from annotator.projects.access import Action, actions_of, membership_of, require
from treebank.formats import limits

TITLES = {
    "overview": _("Overview"),
    "sentences": _("Sentences"),
    "editor": _("Editor"),
    "upload": _("Upload"),
    "search": _("Search"),
    "grammar": _("Grammar"),
    "errors": _("Errors"),
    "comments": _("Comments"),
    "export": _("Export"),
    "members": _("Members"),
}
NEEDS = {"export": Action.EXPORT, "upload": Action.MANAGE}
LIMITS = {
    "files": settings.DATA_UPLOAD_MAX_NUMBER_FILES,
    "megabytes": limits.FILE_BYTES >> 20,
    "unzipped": limits.UNZIPPED_BYTES >> 20,
    "line": f"{limits.LINE_CHARACTERS:,}",
    "words": f"{limits.SENTENCE_WORDS:,}",
}


def project_list(request: HttpRequest) -> HttpResponse:
    return render(request, "projects.html")


def project_page(request: HttpRequest, page: str, project_id: int, **ids: int) -> HttpResponse:
    user = cast(User, request.user)
    membership = membership_of(user, project_id)
    require(user, membership.project, NEEDS.get(page, Action.READ))
    context = {"page": page, "project": membership.project, "may": actions_of(membership.role)}
    return render(
        request, f"project/{page}.html", context | ids | {"title": TITLES[page], "limits": LIMITS}
    )
