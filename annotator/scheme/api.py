from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.jobs.api import JobSerializer
from annotator.projects.views import ProjectView
from annotator.rest import validated
from annotator.scheme import guidelines, lexicon_api
from annotator.scheme.batches import request_relabelling, request_undo
from annotator.scheme.labels import describe_scheme, edit_scheme
from annotator.scheme.models import Relabelling

MOST_LABELS = 5_000


class SchemeLabelSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=100, trim_whitespace=False)
    description = serializers.CharField(max_length=1000, allow_blank=True, default="")
    fixed = serializers.BooleanField(read_only=True, help_text="It marks the root or a space.")
    uses = serializers.IntegerField(read_only=True, help_text="Words, in trees of any status.")
    entries = serializers.IntegerField(read_only=True, help_text="Words, in dictionaries.")


class SchemeTagSerializer(SchemeLabelSerializer):
    general = serializers.RegexField(
        r"^\S*\Z", max_length=100, allow_blank=True, default="", help_text="Its generalised tag."
    )


class SchemeRelationSerializer(SchemeLabelSerializer):
    complement = serializers.BooleanField(default=False)


class UnlistedLabelSerializer(SchemeLabelSerializer):
    kind = serializers.CharField(source="label", help_text="tag or relation.")
    valid = serializers.BooleanField(help_text="Whether it is a subtype of a listed relation.")


class LabelsSerializer(serializers.Serializer[Any]):
    fingerprint = serializers.CharField(help_text="Send back the one that you read.")
    tags = serializers.ListField(child=SchemeTagSerializer(), max_length=MOST_LABELS)
    relations = serializers.ListField(child=SchemeRelationSerializer(), max_length=MOST_LABELS)
    unlisted = UnlistedLabelSerializer(many=True, read_only=True)


class RelabellingSerializer(serializers.ModelSerializer[Relabelling]):
    author = serializers.CharField(read_only=True)
    job = JobSerializer(read_only=True, allow_null=True)
    old = serializers.CharField(max_length=100, trim_whitespace=False)
    new = serializers.CharField(max_length=100)

    class Meta:
        model = Relabelling
        read_only_fields = ["id", "merge", "phase", "size", "spared", "spared_count", "created"]
        fields = ["label", "old", "new", "author", "job", *read_only_fields]


class Labels(ProjectView):
    serializer_class = LabelsSerializer

    def get(self, request: Request, project_id: int) -> Response:
        """The scheme's labels with their counts, and those in use that it does not list."""
        return Response(LabelsSerializer(describe_scheme(self.project)).data)

    def put(self, request: Request, project_id: int) -> Response:
        """Replace the labels. One that is in use cannot be left out."""
        fields = validated(LabelsSerializer, request.data)
        parent = fields.pop("fingerprint")
        edit_scheme(user=self.user, project=self.project, parent=parent, **fields)
        return self.get(request, project_id)


class Relabellings(ProjectView, ListAPIView[Relabelling]):
    """Renames and merges, the newest first."""

    serializer_class = RelabellingSerializer

    def get_queryset(self) -> QuerySet[Relabelling]:
        return self.project.relabellings.select_related("author", "job").order_by("-pk")

    @extend_schema(responses={202: RelabellingSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Rename a label throughout the project, or merge it into one that is there."""
        fields = validated(RelabellingSerializer, request.data)
        batch = request_relabelling(user=self.user, project=self.project, **fields)
        return Response(RelabellingSerializer(batch).data, 202)


class UndoRelabelling(ProjectView):
    @extend_schema(request=None, responses={202: RelabellingSerializer})
    def post(self, request: Request, project_id: int, relabelling_id: int) -> Response:
        """Put the old label back, but not over later work."""
        batch = get_object_or_404(self.project.relabellings, pk=relabelling_id)
        return Response(RelabellingSerializer(request_undo(user=self.user, batch=batch)).data, 202)


urlpatterns = [
    path("scheme/", Labels.as_view()),
    path("relabellings/", Relabellings.as_view()),
    path("relabellings/<int:relabelling_id>/undo/", UndoRelabelling.as_view()),
    *guidelines.urlpatterns,
    *lexicon_api.urlpatterns,
]
