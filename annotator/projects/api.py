from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.accounts.api import LinkSerializer, new_reset_link
from annotator.projects import services
from annotator.projects.access import Action, actions_of, check_role
from annotator.projects.models import Membership, QueueOrder, Role
from annotator.projects.views import ProjectView, UserView
from annotator.rest import validated
from annotator.trash.services import delete_project
from treebank.scheme import BUILT_IN


class ProjectSerializer(serializers.Serializer[Membership]):
    """A project as one of its members sees it."""

    id = serializers.IntegerField(source="project.pk")
    name = serializers.CharField(source="project.name")
    language = serializers.CharField(source="project.language")
    scheme = serializers.DictField(source="project.scheme.to_json")
    scheme_settled = serializers.SerializerMethodField()
    frozen = serializers.BooleanField(source="project.frozen")
    queue_order = serializers.ChoiceField(QueueOrder.choices, source="project.queue_order")
    retrain_after = serializers.IntegerField(source="project.retrain_after")
    role = serializers.ChoiceField(Role.choices)
    may = serializers.SerializerMethodField()

    def get_scheme_settled(self, membership: Membership) -> bool:
        return membership.project.stored_scheme is not None

    def get_may(self, membership: Membership) -> list[str]:
        return list(actions_of(membership.role))


class NewProjectSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=200)
    language = serializers.RegexField(
        r"^[a-z]{2,3}(-[A-Za-z0-9]{1,8})*$",
        max_length=20,
        error_messages={"invalid": "Give a language code, such as th, vi or grc."},
    )
    scheme = serializers.ChoiceField(
        list(BUILT_IN),
        required=False,
        allow_null=True,
        help_text="Left out, it is inferred from the first treebank uploaded.",
    )


class SettingsSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=200, required=False)
    frozen = serializers.BooleanField(required=False)
    queue_order = serializers.ChoiceField(QueueOrder.choices, required=False)
    retrain_after = serializers.IntegerField(
        min_value=0,
        max_value=1_000_000,
        required=False,
        help_text="Newly finished trees that start a training; 0 for never.",
    )


class RoleSerializer(serializers.Serializer[Any]):
    role = serializers.ChoiceField(Role.choices)


class MemberSerializer(RoleSerializer):
    id = serializers.IntegerField()
    user = serializers.IntegerField(source="user_id", help_text="The account's id.")
    username = serializers.CharField(source="user.username")
    active = serializers.BooleanField(source="user.is_active")


class NewMemberSerializer(RoleSerializer):
    username = serializers.CharField(max_length=150)
    password = serializers.CharField(
        required=False,
        allow_blank=True,
        trim_whitespace=False,
        help_text="Given only to create a new account.",
    )


class ProjectList(UserView, ListAPIView[Membership]):
    """The projects of which you are a member."""

    serializer_class = ProjectSerializer

    def get_queryset(self) -> QuerySet[Membership]:
        memberships = self.user.memberships.filter(project__deleted=None)
        return memberships.select_related("project").order_by("-project_id")

    @extend_schema(request=NewProjectSerializer, responses={201: ProjectSerializer})
    def post(self, request: Request) -> Response:
        """Create a project. For site admins."""
        fields = validated(NewProjectSerializer, request.data)
        project = services.create_project(user=self.user, **fields)
        return Response(ProjectSerializer(project.memberships.get()).data, 201)


class ProjectDetail(ProjectView):
    serializer_class = ProjectSerializer

    def get(self, request: Request, project_id: int) -> Response:
        """The project with its scheme, your role, and what you `may` do."""
        return Response(ProjectSerializer(self.membership).data)

    @extend_schema(request=SettingsSerializer)
    def patch(self, request: Request, project_id: int) -> Response:
        """Change the settings that are given."""
        settings = validated(SettingsSerializer, request.data)
        services.change_settings(user=self.user, project=self.project, **settings)
        return Response(ProjectSerializer(self.membership).data)

    def delete(self, request: Request, project_id: int) -> Response:
        """Put the project in the trash, and stop its jobs."""
        delete_project(user=self.user, project=self.project)
        return Response(status=204)


class MemberList(ProjectView, ListAPIView[Membership]):
    """The project's members."""

    serializer_class = MemberSerializer

    def get_queryset(self) -> QuerySet[Membership]:
        return self.project.memberships.select_related("user").order_by("user__username")

    @extend_schema(request=NewMemberSerializer, responses={201: MemberSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Add a member. With a `password`, make their account too."""
        fields = validated(NewMemberSerializer, request.data)
        member = services.add_member(user=self.user, project=self.project, **fields)
        return Response(MemberSerializer(member).data, 201)


class MemberDetail(ProjectView):
    serializer_class = MemberSerializer

    @extend_schema(request=RoleSerializer)
    def put(self, request: Request, project_id: int, member_id: int) -> Response:
        """Change a member's role."""
        member = get_object_or_404(self.project.memberships, pk=member_id)
        fields = validated(RoleSerializer, request.data)
        member = services.change_role(user=self.user, membership=member, **fields)
        return Response(MemberSerializer(member).data)

    def delete(self, request: Request, project_id: int, member_id: int) -> Response:
        """Remove a member. Their revisions and comments stay."""
        member = get_object_or_404(self.project.memberships, pk=member_id)
        services.remove_member(user=self.user, membership=member)
        return Response(status=204)


class MemberReset(ProjectView):
    @extend_schema(request=None, responses={201: LinkSerializer})
    def post(self, request: Request, project_id: int, member_id: int) -> Response:
        """Make a reset link, unless the member has rights outside the projects that you manage."""
        member = get_object_or_404(self.project.memberships, pk=member_id)
        check_role(self.membership.role, Action.MANAGE)
        return new_reset_link(self, member.user)


urlpatterns = [
    path("", ProjectDetail.as_view()),
    path("members/", MemberList.as_view()),
    path("members/<int:member_id>/", MemberDetail.as_view()),
    path("members/<int:member_id>/reset/", MemberReset.as_view()),
]
