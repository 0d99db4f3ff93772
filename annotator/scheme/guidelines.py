"""The guidelines and their versions."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.accounts.models import User
from annotator.errors import ConflictError
from annotator.projects.access import Action, lock, require, require_role
from annotator.projects.models import Project
from annotator.projects.views import ProjectView
from annotator.rest import IdField, validated
from annotator.scheme.markup import markup_of
from annotator.scheme.models import Guidelines


@transaction.atomic
def save_guidelines(*, user: User, project: Project, parent: int, text: str) -> Guidelines:
    require(user, project, Action.JUDGE)
    lock(project)
    latest = project.guidelines.first()
    if parent != (number := latest.number if latest else 0):
        message = "The guidelines have been saved elsewhere since you opened them."
        raise ConflictError("stale_guidelines", message, number=number)
    if latest and latest.text == text:
        return latest
    return project.guidelines.create(number=number + 1, text=text, author=user)


class MarkdownSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(max_length=300_000, allow_blank=True, trim_whitespace=False)


class NewGuidelinesSerializer(MarkdownSerializer):
    parent = IdField(help_text="The version that was edited, or 0.")  # type: ignore[assignment]


class MarkupSerializer(serializers.Serializer[Any]):
    content = serializers.SerializerMethodField(
        help_text="Each item is text, or {tag, attributes, children}."
    )

    def get_content(self, guidelines: Guidelines) -> list[Any]:
        return markup_of(guidelines.text)


class GuidelinesVersionSerializer(serializers.Serializer[Any]):
    number = serializers.IntegerField(help_text="0 while there are none.")
    author = serializers.CharField(allow_null=True)
    created = serializers.DateTimeField(allow_null=True)


class GuidelinesSerializer(GuidelinesVersionSerializer, MarkdownSerializer, MarkupSerializer):
    pass


class CurrentGuidelines(ProjectView):
    serializer_class = GuidelinesSerializer

    def get(self, request: Request, project_id: int) -> Response:
        """The newest version of the guidelines."""
        latest = self.project.guidelines.first() or Guidelines(number=0)
        return Response(GuidelinesSerializer(latest).data)

    @extend_schema(request=NewGuidelinesSerializer)
    def put(self, request: Request, project_id: int) -> Response:
        """Save a new version."""
        fields = validated(NewGuidelinesSerializer, request.data)
        saved = save_guidelines(user=self.user, project=self.project, **fields)
        return Response(GuidelinesSerializer(saved).data)


class GuidelinesPreview(ProjectView):
    @extend_schema(request=MarkdownSerializer, responses=MarkupSerializer)
    def post(self, request: Request, project_id: int) -> Response:
        """How that text would look."""
        require_role(self.user, self.project, Action.JUDGE)
        draft = Guidelines(**validated(MarkdownSerializer, request.data))
        return Response(MarkupSerializer(draft).data)


class GuidelinesVersions(ProjectView, ListAPIView[Guidelines]):
    """The newest first."""

    serializer_class = GuidelinesVersionSerializer

    def get_queryset(self) -> QuerySet[Guidelines]:
        return self.project.guidelines.select_related("author").defer("text")


class GuidelinesVersion(ProjectView):
    serializer_class = GuidelinesSerializer

    def get(self, request: Request, project_id: int, version: int) -> Response:
        """One version. To restore it, save its text."""
        found = get_object_or_404(self.project.guidelines, number=version)
        return Response(GuidelinesSerializer(found).data)


urlpatterns = [
    path("guidelines/", CurrentGuidelines.as_view()),
    path("guidelines/preview/", GuidelinesPreview.as_view()),
    path("guidelines/versions/", GuidelinesVersions.as_view()),
    path("guidelines/versions/<int:version>/", GuidelinesVersion.as_view()),
]
