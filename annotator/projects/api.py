from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.projects import services
from annotator.projects.access import actions_of
from annotator.projects.models import Membership, Role
from annotator.projects.views import ProjectView, UserView
from annotator.rest import validated
from treebank.scheme import BUILT_IN


class ProjectSerializer(serializers.Serializer[Membership]):
    """A project as one of its members sees it."""

    id = serializers.IntegerField(source="project.pk")
    name = serializers.CharField(source="project.name")
    language = serializers.CharField(source="project.language")
    scheme = serializers.DictField(source="project.scheme.to_json")
    scheme_settled = serializers.SerializerMethodField()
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


class RoleSerializer(serializers.Serializer[Any]):
    role = serializers.ChoiceField(Role.choices)


class MemberSerializer(RoleSerializer):
    id = serializers.IntegerField()
    username = serializers.CharField(source="user.username")


class NewMemberSerializer(RoleSerializer):
    username = serializers.CharField(max_length=150)
    password = serializers.CharField(
        required=False,
        allow_blank=True,
        trim_whitespace=False,
        help_text="Given only to create a new account.",
    )


class ProjectList(UserView, ListAPIView[Membership]):
    serializer_class = ProjectSerializer

    def get_queryset(self) -> QuerySet[Membership]:
        return self.user.memberships.select_related("project").order_by("-project_id")

    @extend_schema(request=NewProjectSerializer, responses={201: ProjectSerializer})
    def post(self, request: Request) -> Response:
        fields = validated(NewProjectSerializer, request.data)
        project = services.create_project(user=self.user, **fields)
        return Response(ProjectSerializer(project.memberships.get()).data, 201)


class ProjectDetail(ProjectView):
    serializer_class = ProjectSerializer

    def get(self, request: Request, project_id: int) -> Response:
        return Response(ProjectSerializer(self.membership).data)


class MemberList(ProjectView, ListAPIView[Membership]):
    serializer_class = MemberSerializer

    def get_queryset(self) -> QuerySet[Membership]:
        return self.project.memberships.select_related("user").order_by("user__username")

    @extend_schema(request=NewMemberSerializer, responses={201: MemberSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        fields = validated(NewMemberSerializer, request.data)
        member = services.add_member(user=self.user, project=self.project, **fields)
        return Response(MemberSerializer(member).data, 201)


class MemberDetail(ProjectView):
    serializer_class = MemberSerializer

    @extend_schema(request=RoleSerializer)
    def put(self, request: Request, project_id: int, member_id: int) -> Response:
        member = get_object_or_404(self.project.memberships, pk=member_id)
        fields = validated(RoleSerializer, request.data)
        member = services.change_role(user=self.user, membership=member, **fields)
        return Response(MemberSerializer(member).data)

    def delete(self, request: Request, project_id: int, member_id: int) -> Response:
        member = get_object_or_404(self.project.memberships, pk=member_id)
        services.remove_member(user=self.user, membership=member)
        return Response(status=204)


urlpatterns = [
    path("", ProjectDetail.as_view()),
    path("members/", MemberList.as_view()),
    path("members/<int:member_id>/", MemberDetail.as_view()),
]
