from typing import Any

from django.db.models import Count, Exists, OuterRef, QuerySet, Sum
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.corpus.models import Document, Sentence, Status
from annotator.corpus.queries import documents_of, next_unfinished, sentences_of
from annotator.corpus.serializers import SentenceSerializer
from annotator.grammar.queries import wrong_uses
from annotator.projects.views import ProjectView
from annotator.rest import IdField, validated


class DocumentSerializer(serializers.ModelSerializer[Document]):
    class Meta:
        model = Document
        fields = ["id", "name", "kind", "format", "encoding", "size", "created"]


class SentenceFilterSerializer(serializers.Serializer[Any]):
    document = IdField(required=False)
    status = serializers.ChoiceField(Status.choices, required=False)
    flagged = serializers.BooleanField(default=None, allow_null=True)
    wrong_rule = serializers.BooleanField(default=False, help_text="Only those that use one.")


class ListedSentenceSerializer(SentenceSerializer):
    wrong_rule = serializers.BooleanField(help_text="Whether it uses a rule marked wrong.")

    class Meta(SentenceSerializer.Meta):
        fields = [*SentenceSerializer.Meta.fields, "wrong_rule"]


class ProgressSerializer(serializers.Serializer[Any]):
    sentences = serializers.IntegerField()
    words = serializers.IntegerField()
    statuses = serializers.DictField(child=serializers.IntegerField())
    flagged = serializers.IntegerField()
    next_unfinished = serializers.IntegerField(allow_null=True)


class DocumentList(ProjectView, ListAPIView[Document]):
    """The files that have been imported."""

    serializer_class = DocumentSerializer

    def get_queryset(self) -> QuerySet[Document]:
        return documents_of(self.project).order_by("pk")


@extend_schema_view(get=extend_schema(parameters=[SentenceFilterSerializer]))
class SentenceList(ProjectView, ListAPIView[Sentence]):
    """Sentences, in reading order."""

    serializer_class = ListedSentenceSerializer

    def get_queryset(self) -> QuerySet[Sentence]:
        filters = validated(SentenceFilterSerializer, self.request.query_params)
        only_wrong, wrong = filters.pop("wrong_rule"), wrong_uses(self.project)
        given = {name: value for name, value in filters.items() if value is not None}
        sentences = sentences_of(self.project).filter(**given)
        if only_wrong:
            sentences = sentences.filter(pk__in=wrong.values("sentence"))
        sentences = sentences.annotate(wrong_rule=Exists(wrong.filter(sentence=OuterRef("pk"))))
        return sentences.prefetch_related("document").defer("packed_tree")


class Progress(ProjectView):
    serializer_class = ProgressSerializer

    def get(self, request: Request, project_id: int) -> Response:
        """How many sentences there are of each status, and the first that is not finished."""
        sentences = sentences_of(self.project)
        rows = sentences.order_by().values_list("status").annotate(Count("pk"), Sum("length"))
        progress = {
            "sentences": sum(count for _, count, _ in rows),
            "words": sum(words for _, _, words in rows),
            "statuses": dict.fromkeys(Status.values, 0) | {status: n for status, n, _ in rows},
            "flagged": sentences.filter(flagged=True).count(),
            "next_unfinished": next_unfinished(self.project),
        }
        return Response(ProgressSerializer(progress).data)


urlpatterns = [
    path("documents/", DocumentList.as_view()),
    path("sentences/", SentenceList.as_view()),
    path("progress/", Progress.as_view()),
]
