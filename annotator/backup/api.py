from contextlib import ExitStack
from tempfile import TemporaryFile
from typing import Any

from django.conf import settings
from django.http import FileResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.backup import archives
from annotator.projects.api import ProjectSerializer
from annotator.projects.views import UserView
from annotator.rest import file_name, validated
from annotator.throttling import CostlyView
from treebank.formats.limits import UNZIPPED_BYTES


class ArchiveSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()


class Archive(CostlyView):
    @extend_schema(responses={(200, "application/zip"): bytes})
    def get(self, request: Request, project_id: int) -> FileResponse:
        """The project with its history. Refused while you have an unfinished blind copy."""
        archives.require_download(self.user, self.project)
        with ExitStack() as on_failure:
            file = on_failure.enter_context(TemporaryFile(dir=settings.HOME))
            archives.write_archive(self.project, file)
            file.seek(0)
            on_failure.pop_all()
        name = file_name(self.project.name)
        return FileResponse(file, as_attachment=True, filename=f"{name}.espalier.zip")

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """Whatever is accepted, the answer is the file, or an error in JSON."""
        return super().perform_content_negotiation(request, force=True)


class OpenArchive(UserView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=ArchiveSerializer, responses={201: ProjectSerializer})
    def post(self, request: Request) -> Response:
        """Create a project from an archive, with you as its one member."""
        archives.require_opening(self.user)
        file = validated(ArchiveSerializer, request.data)["file"]
        membership = archives.open_archive(user=self.user, file=file, most_bytes=UNZIPPED_BYTES)
        return Response(ProjectSerializer(membership).data, 201)


urlpatterns = [path("archive/", Archive.as_view())]
