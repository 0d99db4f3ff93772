import re
from typing import Any

from django.http import StreamingHttpResponse
from django.urls import path
from django.utils.http import content_disposition_header
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.exchange import services
from annotator.exchange.exporting import EXTENSIONS, Export
from annotator.jobs.api import JobSerializer
from annotator.projects.views import ProjectView
from annotator.rest import IdField, validated
from treebank.formats import READ_FORMATS


class UploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(max_length=255)
    format = serializers.ChoiceField(READ_FORMATS, required=False, allow_blank=True)
    encoding = serializers.CharField(required=False, allow_blank=True, max_length=40)


class ExportSerializer(serializers.Serializer[Any]):
    to = serializers.ChoiceField(list(EXTENSIONS), default="conllu")
    unfinished = serializers.BooleanField(default=False, help_text="Include unfinished sentences.")
    document = IdField(required=False)


class DownloadSerializer(ExportSerializer):
    leave_out = serializers.BooleanField(
        default=False, help_text="Leave out what the format cannot hold, rather than refuse."
    )


class ExportReportSerializer(serializers.Serializer[Export]):
    sentences = serializers.IntegerField(help_text="How many will be written.")
    unfinished = serializers.IntegerField(help_text="How many of those chosen are not finished.")
    left_out = serializers.SerializerMethodField(help_text="How many the format cannot hold.")
    reasons = serializers.SerializerMethodField(help_text="For the first ten of those.")

    def get_left_out(self, export: Export) -> int:
        return len(export.obstacles)

    def get_reasons(self, export: Export) -> list[str]:
        return export.obstacles[:10]


class Uploads(ProjectView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=UploadSerializer, responses={202: JobSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Import a file. Its format and encoding are recognised unless they are given."""
        fields = validated(UploadSerializer, request.data)
        job = services.upload(user=self.user, project=self.project, **fields)
        return Response(JobSerializer(job).data, 202)


class Download(ProjectView):
    @extend_schema(parameters=[DownloadSerializer], responses={(200, "text/plain"): str})
    def get(self, request: Request, project_id: int) -> StreamingHttpResponse:
        fields = validated(DownloadSerializer, request.query_params)
        leave_out = fields.pop("leave_out")
        export = Export(user=self.user, project=self.project, **fields)
        name = re.sub(r'[\x00-\x1f\x7f/\\:*?"<>|]', "_", export.file_name)
        return StreamingHttpResponse(
            export.text(leave_out=leave_out),
            content_type="text/plain; charset=utf-8",
            headers={"Content-Disposition": content_disposition_header(True, name)},
        )

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """Whatever is accepted, the answer is the file, or an error in JSON."""
        return super().perform_content_negotiation(request, force=True)


class ExportReport(ProjectView):
    @extend_schema(parameters=[ExportSerializer], responses=ExportReportSerializer)
    def get(self, request: Request, project_id: int) -> Response:
        """What an export would hold."""
        fields = validated(ExportSerializer, request.query_params)
        export = Export(user=self.user, project=self.project, **fields)
        return Response(ExportReportSerializer(export).data)


urlpatterns = [
    path("uploads/", Uploads.as_view()),
    path("export/", Download.as_view()),
    path("export/report/", ExportReport.as_view()),
]
