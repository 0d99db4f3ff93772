"""Routes about accounts, relative to /api/."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import GenericAPIView, ListAPIView
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.accounts import resetting, services
from annotator.accounts.models import Token, User
from annotator.projects.views import UserView
from annotator.rest import validated


class TokenSerializer(serializers.ModelSerializer[Token]):
    class Meta:
        model = Token
        fields = ["id", "name", "created", "last_used"]
        read_only_fields = ["last_used"]


class NewTokenSerializer(TokenSerializer):
    key = serializers.CharField(read_only=True, help_text="Shown only this once.")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "key"]


class PersonSerializer(serializers.Serializer[User]):
    id = serializers.IntegerField(read_only=True)
    username = serializers.CharField(read_only=True)
    last_login = serializers.DateTimeField(read_only=True, allow_null=True)
    active = serializers.BooleanField(source="is_active", required=False)
    site_admin = serializers.BooleanField(source="is_superuser", required=False)


class LinkSerializer(serializers.Serializer[Any]):
    link = serializers.URLField(help_text="Shown only this once.")
    key = serializers.CharField(help_text="The secret part of the link.")
    expires = serializers.DateTimeField()


class ResetSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    password = serializers.CharField(trim_whitespace=False)


def link_to(request: Request, page: str, key: str) -> dict[str, str]:
    return {"link": request.build_absolute_uri(reverse(page, args=[key])), "key": key}


def new_reset_link(view: UserView, person: User) -> Response:
    link, key = resetting.make_link(user=view.user, person=person)
    fields = {**link_to(view.request, "reset", key), "expires": link.expires}
    return Response(LinkSerializer(fields).data, 201)


class TokenList(UserView, ListAPIView[Token]):
    """Your own API tokens."""

    serializer_class = TokenSerializer

    def get_queryset(self) -> QuerySet[Token]:
        return self.user.tokens.order_by("-pk")

    @extend_schema(responses={201: NewTokenSerializer})
    def post(self, request: Request) -> Response:
        """Make a token, to send as `Authorization: Bearer KEY`."""
        if isinstance(request.auth, Token):  # or revoking a leaked one would not be enough
            raise PermissionDenied("A token cannot make another. Sign in with your password.")
        token, key = services.create_token(
            user=self.user, **validated(TokenSerializer, request.data)
        )
        return Response({**TokenSerializer(token).data, "key": key}, 201)


class TokenDetail(UserView):
    serializer_class = TokenSerializer

    def delete(self, request: Request, token_id: int) -> Response:
        """Revoke one of your tokens."""
        get_object_or_404(self.user.tokens, pk=token_id).delete()
        return Response(status=204)


class PeopleView(UserView):
    serializer_class = PersonSerializer

    def get_queryset(self) -> QuerySet[User]:
        services.require_site_admin(self.user)
        return User.objects.order_by("username")

    def get_object(self) -> User:
        return get_object_or_404(self.get_queryset(), pk=self.kwargs["user_id"])


class PersonList(PeopleView, ListAPIView[User]):
    """Every account, for the site's admins."""


class PersonDetail(PeopleView):
    def patch(self, request: Request, user_id: int) -> Response:
        """Deactivate or reactivate an account, or say whether it runs the site."""
        person, fields = self.get_object(), validated(PersonSerializer, request.data)
        services.change_person(user=self.user, person=person, **fields)
        return Response(PersonSerializer(person).data)


class PersonReset(PeopleView):
    @extend_schema(request=None, responses={201: LinkSerializer})
    def post(self, request: Request, user_id: int) -> Response:
        """Make a link with which this person chooses a new password."""
        return new_reset_link(self, self.get_object())


class Reset(GenericAPIView[Any]):
    permission_classes = [AllowAny]

    @extend_schema(request=ResetSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        """Use a reset link's key. This ends the account's sessions and tokens."""
        resetting.reset_password(**validated(ResetSerializer, request.data))
        return Response(status=204)


urlpatterns = [
    path("tokens/", TokenList.as_view()),
    path("tokens/<int:token_id>/", TokenDetail.as_view()),
    path("people/", PersonList.as_view()),
    path("people/<int:user_id>/", PersonDetail.as_view()),
    path("people/<int:user_id>/reset/", PersonReset.as_view()),
    path("reset/", Reset.as_view()),
]
