from typing import Any

from django.db.models import Case, QuerySet, When
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.errors import RefusedError
from annotator.jobs.api import JobSerializer
from annotator.parsing import services, shelf
from annotator.parsing.models import ParserModel, models_of
from annotator.projects.access import Action, check_role
from annotator.projects.views import ProjectView
from annotator.rest import validated
from treebank.formats.limits import FILE_BYTES


class ParserModelSerializer(serializers.ModelSerializer[ParserModel]):
    in_use = serializers.BooleanField()
    foreign_labels = serializers.SerializerMethodField(help_text="That the scheme now lacks.")

    class Meta:
        model = ParserModel
        fields = [
            *("id", "preset", "trained_on", "words", "file_name", "size", "created"),
            *("scored_on", "scores", "rival_score", "adopted", "in_use", "foreign_labels"),
            *("encoder", "related"),
        ]

    def get_foreign_labels(self, stored: ParserModel) -> list[str]:
        return stored.foreign_labels(stored.project.scheme)


class ModelFileSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(max_length=255)


class RetrainingSerializer(serializers.Serializer[Any]):
    trees_to_go = serializers.IntegerField(
        allow_null=True, help_text="Null if the project does not retrain by itself."
    )


class ModelView(ProjectView):
    def get_queryset(self) -> QuerySet[ParserModel]:
        current = models_of(self.project).values("pk")[:1]
        in_use = Case(When(pk__in=current, then=True), default=False)
        rows = self.project.parser_models.defer("data").annotate(in_use=in_use)
        return rows.order_by("-in_use", "-pk")

    def get_object(self) -> ParserModel:
        return get_object_or_404(self.get_queryset(), pk=self.kwargs["model_id"])


class ModelList(ModelView, ListAPIView[ParserModel]):
    """The model in use, and then the newest."""

    serializer_class = ParserModelSerializer

    @extend_schema(request=None, responses={202: JobSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Train a model on the finished trees. It is adopted if it is no worse."""
        job = services.request_training(user=self.user, project=self.project)
        return Response(JobSerializer(job).data, 202)


class Retraining(ProjectView):
    serializer_class = RetrainingSerializer

    def get(self, request: Request, project_id: int) -> Response:
        """How many trees must be finished before the next training starts."""
        return Response({"trees_to_go": services.trees_until_retraining(self.project)})


class ModelUpload(ProjectView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=ModelFileSerializer, responses={202: JobSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Add a model from a file. The job scores it, and adopts it if it is no worse."""
        file = validated(ModelFileSerializer, request.data)["file"]
        if file.size > FILE_BYTES:
            raise RefusedError("too_large", f"A model may have at most {FILE_BYTES >> 20} MB.")
        job = shelf.upload(user=self.user, project=self.project, name=file.name, data=file.read())
        return Response(JobSerializer(job).data, 202)


class ModelFile(ModelView):
    @extend_schema(responses={(200, "application/octet-stream"): bytes})
    def get(self, request: Request, **ids: int) -> HttpResponse:
        """The model, for another project or the command line."""
        check_role(self.membership.role, Action.EXPORT)
        stored = self.get_object()
        disposition = {"Content-Disposition": f'attachment; filename="espalier-{stored.pk}.model"'}
        return HttpResponse(shelf.file_of(stored), "application/octet-stream", headers=disposition)


class ModelUse(ModelView):
    @extend_schema(request=None, responses=ParserModelSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Put this model to use. Untouched sentences are parsed again."""
        shelf.use(user=self.user, stored=self.get_object())
        return Response(ParserModelSerializer(self.get_object()).data)


urlpatterns = [
    path("models/", ModelList.as_view()),
    path("models/retraining/", Retraining.as_view()),
    path("models/upload/", ModelUpload.as_view()),
    path("models/<int:model_id>/file/", ModelFile.as_view()),
    path("models/<int:model_id>/use/", ModelUse.as_view()),
]
