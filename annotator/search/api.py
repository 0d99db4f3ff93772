from typing import Any

from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.corpus.models import Sentence
from annotator.corpus.packing import unpack
from annotator.corpus.serializers import SentenceSerializer, SentenceTreeSerializer
from annotator.projects.views import ProjectView
from annotator.rest import validated
from annotator.search import replace_api
from annotator.search.finding import Found, Match
from annotator.search.models import SavedSearch
from annotator.search.parameters import SearchSerializer
from annotator.search.saving import forget_search, save_search
from annotator.search.table import table_of
from annotator.throttling import CostlyView

MOST_GROUPS = 1_000


class MatchSerializer(SentenceTreeSerializer):
    key = serializers.CharField(help_text="Names this match until its sentence changes.")
    nodes = serializers.DictField(child=serializers.IntegerField(), help_text="Word ids by name.")
    matches = serializers.ListField(
        child=serializers.IntegerField(), help_text="The ids of the words to highlight."
    )

    class Meta(SentenceTreeSerializer.Meta):
        fields = [*SentenceTreeSerializer.Meta.fields, "key", "nodes", "matches"]


class ResultSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField(help_text="Of matches.")
    sentences = serializers.IntegerField(help_text="How many sentences have one.")
    request = serializers.CharField(help_text="The Grew request that was matched.")
    names = serializers.ListField(child=serializers.CharField())
    edges = serializers.ListField(child=serializers.CharField())
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)
    results = MatchSerializer(many=True)


class PageSerializer(SearchSerializer):
    page = serializers.IntegerField(required=False)
    page_size = serializers.IntegerField(required=False)


class Search(CostlyView):
    @extend_schema(parameters=[PageSerializer], responses=ResultSerializer)
    def get(self, request: Request, project_id: int) -> Response:
        """The matches of a Grew `request` or of the attribute form, in reading order."""
        found = Found(self.project, **validated(SearchSerializer, request.query_params))
        page: Any = self.paginate_queryset(found)  # type: ignore[arg-type]
        response = self.get_paginated_response(_rows(found, page))
        response.data |= {
            "sentences": found.sentence_count,
            "request": found.request,
            "names": found.matches.names,
            "edges": list(found.matches.edges),
        }
        return response


def _rows(found: Found, page: list[Match]) -> list[dict[str, Any]]:
    stored = Sentence.objects.select_related("document").order_by()
    by_id = stored.in_bulk({match.sentence for match in page})
    sentences = [by_id[match.sentence] for match in page]
    asked_for = found.asked_for(sentence.tree for sentence in sentences)
    rows: Any = SentenceSerializer(sentences, many=True).data
    return [
        rows[place]
        | {
            "tree": unpack(sentences[place].packed_tree),
            "key": match.key,
            "nodes": match.nodes,
            "matches": sorted(asked_for.get(place) or set(match.nodes.values()) - {0}),
        }
        for place, match in enumerate(page)
    ]


class GroupSerializer(serializers.Serializer[Any]):
    cell = serializers.ListField(child=serializers.CharField(allow_null=True))
    count = serializers.IntegerField()


class GroupsSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField(help_text="Of groups.")
    groups = GroupSerializer(many=True, help_text=f"The {MOST_GROUPS} largest.")


class Groups(CostlyView):
    @extend_schema(parameters=[SearchSerializer], responses=GroupsSerializer)
    def get(self, request: Request, project_id: int) -> Response:
        """How many matches have each value of the keys `by`."""
        fields = validated(SearchSerializer, request.query_params)
        if not fields.get("by"):
            raise serializers.ValidationError({"by": "Give one or two keys, such as X.upos."})
        groups = Found(self.project, **fields).matches.groups(fields["by"])
        largest = [{"cell": cell, "count": n} for cell, n in groups.most_common(MOST_GROUPS)]
        return Response({"count": len(groups), "groups": largest})


class Table(CostlyView):
    @extend_schema(parameters=[SearchSerializer], responses={(200, "text/csv"): str})
    def get(self, request: Request, project_id: int) -> StreamingHttpResponse:
        """A row for each match."""
        found = Found(self.project, **validated(SearchSerializer, request.query_params))
        return StreamingHttpResponse(
            table_of(found),
            content_type="text/csv; charset=utf-8",
            headers={"Content-Disposition": 'attachment; filename="matches.csv"'},
        )

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force=True)


class SavedSearchSerializer(serializers.ModelSerializer[SavedSearch]):
    author = serializers.CharField(source="author.username", read_only=True)

    class Meta:
        model = SavedSearch
        fields = ["id", "name", "query", "author"]


class SavedSearches(ProjectView, ListAPIView[SavedSearch]):
    """The project's saved searches."""

    serializer_class = SavedSearchSerializer

    def get_queryset(self) -> QuerySet[SavedSearch]:
        saved = SavedSearch.objects.filter(project=self.project)
        return saved.select_related("author").order_by("name", "pk")

    def post(self, request: Request, project_id: int) -> Response:
        """Save the search page's `query` under a name."""
        fields = validated(SavedSearchSerializer, request.data)
        saved = save_search(user=self.user, project=self.project, **fields)
        return Response(SavedSearchSerializer(saved).data, 201)


class OneSavedSearch(ProjectView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, project_id: int, search_id: int) -> Response:
        """Delete a search that you saved. An admin may delete any."""
        saved = get_object_or_404(SavedSearch, project=self.project, pk=search_id)
        forget_search(user=self.user, saved=saved)
        return Response(status=204)


urlpatterns = [
    path("search/", Search.as_view()),
    path("search/groups/", Groups.as_view()),
    path("search/table/", Table.as_view()),
    path("searches/", SavedSearches.as_view()),
    path("searches/<int:search_id>/", OneSavedSearch.as_view()),
    *replace_api.urlpatterns,
]
