"""The routes of review and of practice."""

from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.corpus.models import Cause, Revision, Sentence, Status
from annotator.corpus.queries import sentences_of
from annotator.corpus.serializers import SentenceSerializer, SentenceTreeSerializer, TreeField
from annotator.corpus.views import SentenceView
from annotator.editing.api import ChangeSerializer, OpenSentenceSerializer, ParentSerializer
from annotator.projects.access import Action, actions_of, check_role
from annotator.projects.views import ProjectView
from annotator.rest import IdField, validated
from annotator.work import practice, reviewing
from annotator.work.models import Assignment
from treebank.diff import changes
from treebank.formats import tree_to_json


class ReviewedSerializer(SentenceTreeSerializer):
    annotator = serializers.CharField(allow_null=True, help_text="Who last edited it.")

    class Meta(SentenceTreeSerializer.Meta):
        fields = [*SentenceTreeSerializer.Meta.fields, "annotator"]


class ReviewFilterSerializer(serializers.Serializer[Any]):
    annotator = serializers.CharField(required=False, help_text="A username.")
    imported = serializers.BooleanField(default=False, help_text="Also trees that nobody edited.")


class SendBackSerializer(ParentSerializer):
    comment = serializers.CharField(max_length=10_000, help_text="It starts a thread.")


class NewPracticeSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField(min_value=1, max_value=100, default=5)
    learner = IdField(required=False, help_text="A user's id. A linguist may name another.")


class PracticeCopiesSerializer(serializers.Serializer[Any]):
    copies = serializers.ListField(child=serializers.IntegerField(), help_text="Sentence ids.")


class PracticeFilterSerializer(serializers.Serializer[Any]):
    everyone = serializers.BooleanField(default=False, help_text="For a linguist.")
    copy = IdField(required=False)


class PracticeResultSerializer(serializers.Serializer[Assignment]):
    username = serializers.CharField(source="user.username")
    sentence = SentenceSerializer()
    copy = serializers.IntegerField(source="copy_id")
    tree = TreeField(source="copy.tree")
    answer = serializers.SerializerMethodField()
    scores = serializers.SerializerMethodField(help_text="Null if the text was altered.")
    changes = serializers.SerializerMethodField(help_text="From the tree to the answer.")

    @extend_schema_field(TreeField)
    def get_answer(self, result: Assignment) -> dict[str, Any]:
        return tree_to_json(practice.answer_of(result))

    def get_scores(self, result: Any) -> dict[str, float] | None:
        scheme = self.context["view"].project.scheme
        return practice.scores(practice.answer_of(result), result.copy.tree, scheme)

    @extend_schema_field(ChangeSerializer(many=True))
    def get_changes(self, result: Any) -> list[dict[str, Any]]:
        scored = ("words", "head", "relation", self.context["view"].project.scheme.tag_column)
        found = changes(result.copy.tree, practice.answer_of(result))
        return [change._asdict() for change in found if change.field in scored]


@extend_schema_view(get=extend_schema(parameters=[ReviewFilterSerializer]))
class Reviews(ProjectView, ListAPIView[Sentence]):
    """The trees that are done and await a verdict, in reading order."""

    serializer_class = ReviewedSerializer

    def get_queryset(self) -> QuerySet[Sentence]:
        check_role(self.membership.role, Action.JUDGE)
        asked = validated(ReviewFilterSerializer, self.request.query_params)
        edits = Revision.objects.filter(
            sentence=OuterRef("pk"), cause__in=(Cause.EDIT, Cause.SPLIT, Cause.JOIN)
        )
        last = Subquery(edits.order_by("-number").values("author__username")[:1])
        rows = sentences_of(self.project).filter(status=Status.DONE).annotate(annotator=last)
        if "annotator" in asked:
            rows = rows.filter(annotator=asked["annotator"])
        elif not asked["imported"]:
            rows = rows.filter(annotator__isnull=False)
        return rows.prefetch_related("document")


class Approve(SentenceView):
    serializer_class = OpenSentenceSerializer

    @extend_schema(request=ParentSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Approve a tree that is done. Annotators can then no longer change it."""
        fields = validated(ParentSerializer, request.data)
        sentence = reviewing.approve(user=self.user, sentence=self.get_object(), **fields)
        return Response(self.get_serializer(sentence).data)


class SendBack(SentenceView):
    serializer_class = OpenSentenceSerializer

    @extend_schema(request=SendBackSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Put a finished tree at the head of its annotator's queue, with a comment."""
        fields = validated(SendBackSerializer, request.data)
        sentence = reviewing.send_back(user=self.user, sentence=self.get_object(), **fields)
        return Response(self.get_serializer(sentence).data)


@extend_schema_view(get=extend_schema(parameters=[PracticeFilterSerializer]))
class Practice(ProjectView, ListAPIView[Assignment]):
    """Finished practice trees with their scores, the newest first."""

    serializer_class = PracticeResultSerializer

    def get_queryset(self) -> QuerySet[Assignment]:
        check_role(self.membership.role, Action.ANNOTATE)
        asked = validated(PracticeFilterSerializer, self.request.query_params)
        rows = practice.results(self.project, self.user)
        if not (asked["everyone"] and Action.JUDGE in actions_of(self.membership.role)):
            rows = rows.filter(user=self.user)
        return rows.filter(copy=asked["copy"]) if "copy" in asked else rows

    @extend_schema(request=NewPracticeSerializer, responses={201: PracticeCopiesSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Put the bare text of some approved sentences in a person's queue."""
        fields = validated(NewPracticeSerializer, request.data)
        copies = practice.start(user=self.user, project=self.project, **fields)
        return Response({"copies": copies}, 201)


urlpatterns = [
    path("reviews/", Reviews.as_view()),
    path("sentences/<int:sentence_id>/approve/", Approve.as_view()),
    path("sentences/<int:sentence_id>/send-back/", SendBack.as_view()),
    path("practice/", Practice.as_view()),
]
