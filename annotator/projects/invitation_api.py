from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import GenericAPIView, ListAPIView
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.accounts.api import LinkSerializer, link_to
from annotator.projects import inviting
from annotator.projects.api import ProjectSerializer, RoleSerializer
from annotator.projects.models import Invitation
from annotator.projects.views import ProjectView
from annotator.rest import validated


class InvitationSerializer(RoleSerializer):
    id = serializers.IntegerField(read_only=True)
    note = serializers.CharField(
        max_length=200, allow_blank=True, default="", help_text="Whom it is for."
    )
    days = serializers.IntegerField(
        min_value=1, max_value=90, default=7, write_only=True, help_text="Until it expires."
    )
    author = serializers.CharField(read_only=True)
    expires = serializers.DateTimeField(read_only=True)


class InvitationLinkSerializer(InvitationSerializer, LinkSerializer):
    pass


class AcceptanceSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    username = serializers.CharField(required=False, help_text="For a new account.")
    password = serializers.CharField(required=False, trim_whitespace=False)


class InvitationView(ProjectView):
    serializer_class = InvitationSerializer

    def get_queryset(self) -> QuerySet[Invitation]:
        return inviting.invitations_of(user=self.user, project=self.project)


class InvitationList(InvitationView, ListAPIView[Invitation]):
    """The invitations that can still be used."""

    @extend_schema(responses={201: InvitationLinkSerializer})
    def post(self, request: Request, **ids: int) -> Response:
        """Make a link that lets one person join."""
        fields = validated(InvitationSerializer, request.data)
        invitation, key = inviting.invite(user=self.user, project=self.project, **fields)
        link = link_to(request, "invitation", key)
        return Response({**InvitationSerializer(invitation).data, **link}, 201)


class InvitationDetail(InvitationView):
    def delete(self, request: Request, invitation_id: int, **ids: int) -> Response:
        """Revoke an invitation."""
        get_object_or_404(self.get_queryset(), pk=invitation_id).delete()
        return Response(status=204)


class Join(GenericAPIView[Any]):
    permission_classes = [AllowAny]

    @extend_schema(request=AcceptanceSerializer, responses={201: ProjectSerializer})
    def post(self, request: Request) -> Response:
        """Use an invitation's key, as the person who is signed in, or else as a new account."""
        user = request.user if request.user.is_authenticated else None
        membership = inviting.accept(user=user, **validated(AcceptanceSerializer, request.data))
        return Response(ProjectSerializer(membership).data, 201)


urlpatterns = [
    path("invitations/", InvitationList.as_view()),
    path("invitations/<int:invitation_id>/", InvitationDetail.as_view()),
]
