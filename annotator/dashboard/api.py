"""Each table has two routes: its rows, and a CSV file."""

from typing import Any

from django.http import HttpResponse
from django.urls import URLPattern, path
from drf_spectacular.utils import extend_schema
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.dashboard.tables import TABLES, Rows, Table
from annotator.projects.access import check_role
from annotator.projects.views import ProjectView
from annotator.spreadsheet import heading_line, lines


def _routes(name: str, table: Table) -> list[URLPattern]:
    def rows(view: ProjectView) -> Rows:
        check_role(view.membership.role, table.needs)
        return table.rows(view.project, view.user)

    class TableRows(ProjectView, ListAPIView[Any]):
        serializer_class = table.columns

        @extend_schema(description=table.rows.__doc__)
        def get(self, request: Request, *args: Any, **ids: Any) -> Response:
            page = self.paginate_queryset(rows(self))
            return self.get_paginated_response(table.columns(page, many=True).data)

    class TableFile(ProjectView):
        @extend_schema(description=table.rows.__doc__, responses={(200, "text/csv"): str})
        def get(self, request: Request, project_id: int) -> HttpResponse:
            cells = (row.values() for row in table.columns(rows(self), many=True).data)
            return HttpResponse(
                heading_line(table.columns().fields) + lines(cells),
                content_type="text/csv; charset=utf-8",
                headers={"Content-Disposition": f'attachment; filename="{name}.csv"'},
            )

        def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
            return super().perform_content_negotiation(request, force=True)

    return [
        path(f"dashboard/{name}/", TableRows.as_view()),
        path(f"dashboard/{name}/csv/", TableFile.as_view()),
    ]


urlpatterns = [route for name, table in TABLES.items() for route in _routes(name, table)]
