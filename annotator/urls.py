"""Every address. A feature's `api.urlpatterns` are relative to its project."""

from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView

from annotator.backup.api import OpenArchive
from annotator.language.pages import catalogue_script
from annotator.parsing import transfer_api
from annotator.parsing.pages import encoders_page
from annotator.projects import api as projects
from annotator.projects import invitation_api as invitations
from annotator.projects.pages import LISTED, project_list, project_page
from annotator.sample.api import SampleProject
from annotator.server import pages as server
from annotator.trash import api as trash

project_api = [
    path("", include(f"annotator.{feature}.api"))
    for feature in (
        "projects",
        "jobs",
        "corpus",
        "editing",
        "comments",
        "exchange",
        "parsing",
        "search",
        "grammar",
        "suspects",
        "rules",
        "trash",
        "work",
        "agreement",
        "scheme",
        "dashboard",
        "backup",
    )
]

project_pages = [
    path("", project_page, {"page": "overview"}, name="overview"),
    path("sentences/<int:sentence_id>/", project_page, {"page": "editor"}, name="editor"),
    path("uploads/<int:job_id>/", project_page, {"page": "upload"}, name="upload"),
    *(
        path(f"{page}/", project_page, {"page": page}, name=page)
        for page in LISTED
        if page != "overview"
    ),
]

urlpatterns = [
    path("", project_list, name="projects"),
    path("", include("annotator.accounts.pages")),
    path("encoders/", encoders_page, name="encoders"),
    path("projects/<int:project_id>/", include(project_pages)),
    path("api/schema/", SpectacularAPIView.as_view(authentication_classes=[]), name="schema"),
    path("api/projects/", projects.ProjectList.as_view()),
    path("api/projects/sample/", SampleProject.as_view()),
    path("api/projects/archive/", OpenArchive.as_view()),
    path("api/projects/<int:project_id>/", include(project_api)),
    path("api/projects/<int:project_id>/", include(invitations)),
    path("api/join/", invitations.Join.as_view()),
    path("api/", include("annotator.accounts.api")),
    path("api/", include(trash.site_urlpatterns)),
    path("api/", include(transfer_api.site_urlpatterns)),
    path("catalogues/<slug:language>.js", catalogue_script, name="catalogue"),
    path("healthz", server.health),
]

handler400 = server.bad_request
handler403 = server.forbidden
handler404 = server.not_found
handler500 = server.server_error
