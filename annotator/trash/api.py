from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.corpus.api import DocumentSerializer
from annotator.corpus.models import Document
from annotator.corpus.queries import documents_of
from annotator.projects.access import Action, check_role
from annotator.projects.api import ProjectSerializer
from annotator.projects.models import Membership, Role
from annotator.projects.views import ProjectView, UserView
from annotator.trash import services


class DeletedDocumentSerializer(DocumentSerializer):
    class Meta(DocumentSerializer.Meta):
        fields = [*DocumentSerializer.Meta.fields, "deleted"]


class DeletedProjectSerializer(serializers.Serializer[Membership]):
    id = serializers.IntegerField(source="project.pk")
    name = serializers.CharField(source="project.name")
    deleted = serializers.DateTimeField(source="project.deleted")


class DocumentDeletion(ProjectView):
    serializer_class = DocumentSerializer

    def delete(self, request: Request, document_id: int, **ids: int) -> Response:
        """Put a document in the trash."""
        document = get_object_or_404(documents_of(self.project), pk=document_id)
        services.delete_document(user=self.user, document=document)
        return Response(status=204)


class TrashView(ProjectView):
    serializer_class = DeletedDocumentSerializer

    def get_queryset(self) -> QuerySet[Document]:
        check_role(self.membership.role, Action.MANAGE)
        return self.project.documents.exclude(deleted=None).order_by("-deleted", "pk")


class DeletedDocuments(TrashView, ListAPIView[Document]):
    """The documents in the trash, the latest first."""


class DocumentRestoration(TrashView):
    @extend_schema(request=None, responses=DocumentSerializer)
    def post(self, request: Request, document_id: int, **ids: int) -> Response:
        """Bring a document back, with its history, comments and assignments."""
        document = get_object_or_404(self.get_queryset(), pk=document_id)
        services.restore_document(user=self.user, document=document)
        return Response(DocumentSerializer(document).data)


@extend_schema_view(get=extend_schema(operation_id="deleted_projects_list"))
class DeletedProjects(UserView, ListAPIView[Membership]):
    """The deleted projects of which you are an admin, the latest first."""

    serializer_class = DeletedProjectSerializer

    def get_queryset(self) -> QuerySet[Membership]:
        managed = services.deleted_projects(self.user).filter(role=Role.ADMIN)
        return managed.order_by("-project__deleted", "pk")


class ProjectRestoration(UserView):
    @extend_schema(
        operation_id="deleted_projects_restore", request=None, responses=ProjectSerializer
    )
    def post(self, request: Request, project_id: int) -> Response:
        """Bring a project back. The jobs that its deletion stopped can be retried."""
        membership = get_object_or_404(services.deleted_projects(self.user), project=project_id)
        services.restore_project(membership=membership)
        return Response(ProjectSerializer(membership).data)


urlpatterns = [
    path("documents/<int:document_id>/", DocumentDeletion.as_view()),
    path("trash/", DeletedDocuments.as_view()),
    path("trash/<int:document_id>/restore/", DocumentRestoration.as_view()),
]
site_urlpatterns = [
    path("trash/", DeletedProjects.as_view()),
    path("trash/<int:project_id>/restore/", ProjectRestoration.as_view()),
]
