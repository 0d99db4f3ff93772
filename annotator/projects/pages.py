"""Pages are frames: their scripts fill them from the API."""

from typing import TYPE_CHECKING, NamedTuple, cast

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from annotator.accounts.models import User
from annotator.projects.access import Action, actions_of, check_role, membership_of
from treebank.formats import limits

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class Page(NamedTuple):
    name: str
    title: "StrOrPromise"
    needs: Action = Action.READ
    listed: bool = True  # otherwise it is reached from another page, and has an id


# The tabs, each with its pages.
SECTIONS = [
    (
        _("Overview"),
        [
            Page("overview", _("Overview")),
            Page("dashboard", _("Dashboard")),
            Page("models", _("Parser")),
            Page("upload", _("Upload"), Action.MANAGE, listed=False),
        ],
    ),
    (
        _("Work"),
        [
            Page("work", _("My work"), Action.ANNOTATE),
            Page("assignments", _("Assignments"), Action.JUDGE),
            Page("review", _("Review"), Action.JUDGE),
            Page("adjudication", _("Adjudication"), Action.JUDGE),
            Page("agreement", _("Agreement"), Action.JUDGE),
        ],
    ),
    (
        _("Sentences"),
        [
            Page("sentences", _("Sentences")),
            Page("comments", _("Comments")),
            Page("editor", _("Editor"), listed=False),
        ],
    ),
    (_("Search"), [Page("search", _("Search"))]),
    (_("Errors"), [Page("errors", _("Errors"))]),
    (_("Grammar"), [Page("grammar", _("From the trees")), Page("rules", _("Written rules"))]),
    (
        _("Scheme"),
        [
            Page("scheme", _("Labels")),
            Page("guidelines", _("Guidelines")),
            Page("lexicon", _("Lexicon")),
        ],
    ),
    (_("Export"), [Page("export", _("Export"), Action.EXPORT)]),
    (
        _("Members"),
        [
            Page("members", _("Members")),
            Page("settings", _("Settings"), Action.MANAGE),
        ],
    ),
]
PAGES = {page.name: page for _title, pages in SECTIONS for page in pages}
LISTED = [name for name, page in PAGES.items() if page.listed]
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
    check_role(membership.role, PAGES[page].needs)
    may = actions_of(membership.role)
    tabs, siblings = [], []
    for title, pages in SECTIONS:
        offered = [each for each in pages if each.listed and each.needs in may]
        if current := PAGES[page] in pages:
            siblings = offered if PAGES[page].listed and len(offered) > 1 else []
        if offered:
            tabs.append({"title": title, "page": offered[0].name, "current": current})
    context: dict[str, object] = {
        "page": page,
        "title": PAGES[page].title,
        "tabs": tabs,
        "siblings": siblings,
    }
    context |= {"project": membership.project, "may": may, "limits": LIMITS}
    return render(request, f"project/{page}.html", context | ids)
