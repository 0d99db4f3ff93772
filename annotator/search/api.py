from typing import Any

from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.generics import ListAPIView

from annotator.corpus.models import Sentence, Status
from annotator.corpus.queries import sentences_of
from annotator.corpus.serializers import SentenceTreeSerializer
from annotator.projects.views import ProjectView
from annotator.rest import validated
from annotator.search.queries import matching
from treebank.attribute_query import AttributeQuery


def _terms() -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), required=False, max_length=20)


class SearchSerializer(serializers.Serializer[Any]):
    words = _terms()
    tags = _terms()
    relations = _terms()
    without_words = _terms()
    without_tags = _terms()
    without_relations = _terms()
    status = serializers.ChoiceField(Status.choices, required=False)


class MatchSerializer(SentenceTreeSerializer):
    matches = serializers.SerializerMethodField(help_text="The ids of the words asked for.")

    class Meta(SentenceTreeSerializer.Meta):
        fields = [*SentenceTreeSerializer.Meta.fields, "matches"]

    def get_matches(self, sentence: Sentence) -> list[int]:
        view: Search = self.context["view"]
        return view.query.matches(sentence.tree, view.project.scheme) or []


@extend_schema_view(get=extend_schema(parameters=[SearchSerializer]))
class Search(ProjectView, ListAPIView[Sentence]):
    """Trees with every included word, tag and relation, and none of the excluded ones."""

    serializer_class = MatchSerializer

    def get_queryset(self) -> QuerySet[Sentence]:
        fields = validated(SearchSerializer, self.request.query_params)
        sentences = sentences_of(self.project).prefetch_related("document")
        if status := fields.pop("status", None):
            sentences = sentences.filter(status=status)
        self.query = AttributeQuery(**fields)
        return matching(sentences, self.query)


urlpatterns = [path("search/", Search.as_view())]
