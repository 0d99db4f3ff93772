from typing import Any

from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.corpus.faults import problems_of
from annotator.corpus.models import Revision, Sentence
from annotator.corpus.queries import next_unfinished, sentences_of
from annotator.corpus.serializers import SentenceTreeSerializer, TreeField
from annotator.corpus.views import SentenceView
from annotator.editing import services
from annotator.rest import validated


class ProblemSerializer(serializers.Serializer[Any]):
    word = serializers.IntegerField(allow_null=True)
    code = serializers.CharField()
    message = serializers.CharField()
    blocking = serializers.BooleanField()


class OpenSentenceSerializer(SentenceTreeSerializer):
    problems = serializers.SerializerMethodField()
    previous = serializers.SerializerMethodField()
    next = serializers.SerializerMethodField()
    next_unfinished = serializers.SerializerMethodField()

    class Meta(SentenceTreeSerializer.Meta):
        fields = [
            *SentenceTreeSerializer.Meta.fields,
            *("problems", "previous", "next", "next_unfinished"),
        ]

    @extend_schema_field(ProblemSerializer(many=True))
    def get_problems(self, sentence: Sentence) -> list[dict[str, Any]]:
        return [problem._asdict() for problem in problems_of(sentence)]

    def get_previous(self, sentence: Sentence) -> int | None:
        return _ids(sentence).filter(pk__lt=sentence.pk).last()

    def get_next(self, sentence: Sentence) -> int | None:
        return _ids(sentence).filter(pk__gt=sentence.pk).first()

    def get_next_unfinished(self, sentence: Sentence) -> int | None:
        return next_unfinished(sentence.project, after=sentence.pk)


def _ids(sentence: Sentence) -> QuerySet[Sentence, int]:
    return sentences_of(sentence.project).values_list("pk", flat=True)


class RevisionSerializer(serializers.ModelSerializer[Revision]):
    author = serializers.CharField(allow_null=True, help_text="Null for an import.")
    tree = TreeField()

    class Meta:
        model = Revision
        fields = ["number", "parent", "author", "status", "created", "tree"]


class SaveSerializer(serializers.Serializer[Any]):
    parent = serializers.IntegerField(  # type: ignore[assignment]
        help_text="The sentence's `revision` at the time when it was read."
    )
    tree = TreeField()
    done = serializers.BooleanField(
        required=False, help_text="Left out, a finished tree stays so while it is valid."
    )


class SentenceDetail(SentenceView):
    serializer_class = OpenSentenceSerializer

    def get(self, request: Request, **ids: int) -> Response:
        return Response(OpenSentenceSerializer(self.get_object()).data)


class RevisionList(SentenceView, ListAPIView[Revision]):
    serializer_class = RevisionSerializer

    def get_queryset(self) -> QuerySet[Revision]:
        return self.get_object().revisions.select_related("author").order_by("-number")

    @extend_schema(request=SaveSerializer, responses={201: OpenSentenceSerializer})
    def post(self, request: Request, **ids: int) -> Response:
        """Save a tree. A `parent` that is no longer the current revision gives 409."""
        fields = validated(SaveSerializer, request.data)
        sentence = services.save_tree(user=self.user, sentence=self.get_object(), **fields)
        return Response(OpenSentenceSerializer(sentence).data, 201)


urlpatterns = [
    path("sentences/<int:sentence_id>/", SentenceDetail.as_view()),
    path("sentences/<int:sentence_id>/revisions/", RevisionList.as_view()),
]
