from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.projects.views import ProjectView
from annotator.rest import validated
from annotator.scheme.lexicon import Lexicon, add_word, added_words, remove_word


class LexiconFilterSerializer(serializers.Serializer[Any]):
    contains = serializers.CharField(required=False, max_length=200)
    tag = serializers.CharField(required=False)
    among = serializers.ChoiceField(
        ["trees", "dictionaries", "added"], required=False, source="source"
    )


class TagCountSerializer(serializers.Serializer[Any]):
    tag = serializers.CharField()
    count = serializers.IntegerField(help_text="0 if only a dictionary gives it.")


class LexiconWordSerializer(serializers.Serializer[Any]):
    word = serializers.CharField()
    count = serializers.IntegerField(help_text="In finished trees.")
    tags = TagCountSerializer(many=True)
    in_dictionary = serializers.BooleanField()
    entry = serializers.IntegerField(allow_null=True, help_text="Its id, if it was added here.")


class AddedWordSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(read_only=True)
    word = serializers.RegexField(
        r"^\S+( \S+)*\Z",
        max_length=200,
        error_messages={"invalid": "A word has no tabs, line breaks or double spaces."},
    )
    tags = serializers.ListField(child=serializers.CharField(), max_length=100, default=list)


class Words(ProjectView, ListAPIView[Any]):
    serializer_class = LexiconWordSerializer

    @extend_schema(parameters=[LexiconFilterSerializer])
    def get(self, request: Request, *args: Any, **ids: Any) -> Response:
        """The words of the finished trees and the dictionaries, the commonest first."""
        filters = validated(LexiconFilterSerializer, request.query_params)
        lexicon = Lexicon(self.project)
        page = self.paginate_queryset(lexicon.words(**filters)) or []
        return self.get_paginated_response([lexicon.row(word) for word in page])

    @extend_schema(request=AddedWordSerializer, responses={201: AddedWordSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Add a word, which the parser then knows without retraining."""
        fields = validated(AddedWordSerializer, request.data)
        entry = add_word(user=self.user, project=self.project, **fields)
        return Response(AddedWordSerializer(entry).data, 201)


class AddedWord(ProjectView):
    serializer_class = AddedWordSerializer

    def delete(self, request: Request, project_id: int, entry_id: int) -> Response:
        """Remove a word that was added."""
        entry = get_object_or_404(added_words(self.project), pk=entry_id)
        remove_word(user=self.user, entry=entry)
        return Response(status=204)


urlpatterns = [
    path("lexicon/", Words.as_view()),
    path("lexicon/<int:entry_id>/", AddedWord.as_view()),
]
