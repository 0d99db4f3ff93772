from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.exchange import services
from annotator.exchange.models import UploadedFile
from annotator.jobs.api import JobSerializer
from annotator.jobs.models import Job
from annotator.projects.views import ProjectView
from annotator.rest import validated
from treebank.formats import READ_FORMATS


class ReadAsSerializer(serializers.Serializer[Any]):
    format = serializers.ChoiceField(READ_FORMATS, default="", allow_blank=True)
    encoding = serializers.CharField(default="", allow_blank=True, max_length=40)


class ConfirmSerializer(serializers.Serializer[Any]):
    skip_unreadable = serializers.BooleanField(
        default=False, help_text="Import the rest, without unreadable sentences and files."
    )


class UploadSerializer(ReadAsSerializer, ConfirmSerializer):
    file = serializers.ListField(
        child=serializers.FileField(max_length=255, allow_empty_file=True), allow_empty=False
    )
    preview = serializers.BooleanField(default=False, help_text="Stop at the preview.")


class RereadSerializer(ReadAsSerializer):
    split = serializers.CharField(
        default="", allow_blank=True, help_text="The preview's `split`, corrected."
    )


class UnreadableSerializer(serializers.Serializer[Any]):
    file = serializers.CharField()
    line = serializers.IntegerField(allow_null=True)
    text = serializers.CharField()
    cause = serializers.CharField()


class PreviewSerializer(serializers.Serializer[Any]):
    format = serializers.CharField()
    encoding = serializers.CharField()
    kind = serializers.CharField()
    sentences = serializers.IntegerField()
    words = serializers.IntegerField(help_text="0 for raw text.")
    flagged = serializers.IntegerField()
    unreadable = serializers.IntegerField(help_text="How many lines.")
    error = UnreadableSerializer(allow_null=True, help_text="Why none of the file can be imported.")
    faults = UnreadableSerializer(many=True, help_text="The unreadable lines.")
    flags = serializers.ListField(child=serializers.CharField())
    warnings = serializers.ListField(child=serializers.CharField())
    first = serializers.ListField(child=serializers.CharField())
    split = serializers.CharField(
        allow_null=True, help_text="Of paragraphs: a sentence a line, a blank line between them."
    )


class UploadedFileSerializer(serializers.ModelSerializer[UploadedFile]):
    preview = PreviewSerializer(allow_null=True)

    class Meta:
        model = UploadedFile
        fields = ["id", "name", "format", "encoding", "preview"]


class PendingUploadSerializer(serializers.Serializer[Any]):
    job = JobSerializer()
    files = UploadedFileSerializer(many=True)


class Uploads(ProjectView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=UploadSerializer, responses={202: JobSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Import or preview files and zips. Format and encoding are recognised unless given."""
        fields = validated(UploadSerializer, request.data)
        files = fields.pop("file")
        return _queued(services.upload(user=self.user, project=self.project, files=files, **fields))


class UploadView(ProjectView):
    def get_object(self) -> Job:
        waiting = self.project.jobs.filter(pk__in=UploadedFile.objects.values("job"))
        return get_object_or_404(waiting, pk=self.kwargs["job_id"])


class UploadDetail(UploadView):
    serializer_class = PendingUploadSerializer

    def get(self, request: Request, **ids: int) -> Response:
        """An upload that is not yet imported, with the preview of each file."""
        job = self.get_object()
        files = services.files_of(user=self.user, job=job)
        return Response(PendingUploadSerializer({"job": job, "files": files}).data)


class UploadImport(UploadView):
    @extend_schema(request=ConfirmSerializer, responses={202: JobSerializer})
    def post(self, request: Request, **ids: int) -> Response:
        """Import the files that were previewed."""
        fields = validated(ConfirmSerializer, request.data)
        return _queued(services.confirm(user=self.user, job=self.get_object(), **fields))


class UploadFile(UploadView):
    @extend_schema(request=RereadSerializer, responses={202: JobSerializer})
    def put(self, request: Request, **ids: int) -> Response:
        """Read a file in another way, and preview the upload again."""
        fields = validated(RereadSerializer, request.data)
        return _queued(services.reread(user=self.user, file=self._file(), **fields))

    @extend_schema(responses={202: JobSerializer})
    def delete(self, request: Request, **ids: int) -> Response:
        """Leave a file out, and preview the others again."""
        return _queued(services.leave_out(user=self.user, file=self._file()))

    def _file(self) -> UploadedFile:
        files = services.files_of(user=self.user, job=self.get_object())
        return get_object_or_404(files, pk=self.kwargs["file_id"])


def _queued(job: Job) -> Response:
    return Response(JobSerializer(job).data, 202)
