from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.corpus.faults import problems_of
from annotator.corpus.models import FINISHED, Revision, Sentence
from annotator.corpus.queries import neighbour, next_unfinished
from annotator.corpus.serializers import PinsField, SentenceTreeSerializer, TreeField
from annotator.corpus.views import SentenceView
from annotator.editing import history, regrouping, services
from annotator.rest import validated
from annotator.work.guards import assignment_for
from annotator.work.standing import StandingSerializer, standing_of
from treebank.diff import changes
from treebank.formats import tree_to_json


class ProblemSerializer(serializers.Serializer[Any]):
    word = serializers.IntegerField(allow_null=True)
    code = serializers.CharField()
    message = serializers.CharField()
    blocking = serializers.BooleanField()


class OpenSentenceSerializer(SentenceTreeSerializer):
    problems = serializers.SerializerMethodField()
    pins = PinsField()
    was_finished = serializers.SerializerMethodField(help_text="In any of its revisions.")
    previous = serializers.SerializerMethodField()
    next = serializers.SerializerMethodField()
    next_unfinished = serializers.SerializerMethodField()
    standing = serializers.SerializerMethodField()

    class Meta(SentenceTreeSerializer.Meta):
        fields = [
            *SentenceTreeSerializer.Meta.fields,
            *(
                "pins",
                "imported",
                "was_finished",
                "problems",
                "previous",
                "next",
                "next_unfinished",
                "standing",
            ),
        ]

    def to_representation(self, sentence: Sentence) -> dict[str, Any]:
        # A private copy has the place and the neighbours of its original.
        private = assignment_for(sentence)
        self._placed = placed = private.sentence if private else sentence
        return super().to_representation(sentence) | {
            "document": placed.document_id,
            "document_name": placed.document.name,
            "position": placed.position,
        }

    @extend_schema_field(StandingSerializer)
    def get_standing(self, sentence: Sentence) -> dict[str, Any]:
        return standing_of(sentence, self.context["view"].membership)

    @extend_schema_field(ProblemSerializer(many=True))
    def get_problems(self, sentence: Sentence) -> list[dict[str, Any]]:
        return [problem._asdict() for problem in problems_of(sentence, sentence.tree)]

    def get_was_finished(self, sentence: Sentence) -> bool:
        return sentence.revisions.filter(status__in=FINISHED).exists()

    def get_previous(self, sentence: Sentence) -> int | None:
        return neighbour(self._placed, later=False)

    def get_next(self, sentence: Sentence) -> int | None:
        return neighbour(self._placed, later=True)

    def get_next_unfinished(self, sentence: Sentence) -> int | None:
        return next_unfinished(sentence.project, after=self._placed)


class ChangeSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    old_words = serializers.ListField(child=serializers.IntegerField())
    new_words = serializers.ListField(child=serializers.IntegerField())
    old = serializers.CharField()
    new = serializers.CharField()


class RevisionSerializer(serializers.ModelSerializer[Revision]):
    author = serializers.CharField(allow_null=True, help_text="Null for an import.")
    tree = TreeField()
    pins = PinsField()
    parent_tree = serializers.SerializerMethodField()
    changes = serializers.SerializerMethodField(help_text="From its parent, if it has one.")

    class Meta:
        model = Revision
        fields = [
            *("sentence", "number", "parent", "author", "cause", "status", "created"),
            *("tree", "pins", "parent_tree", "changes"),
        ]

    @extend_schema_field(ChangeSerializer(many=True))
    def get_changes(self, revision: Revision) -> list[dict[str, Any]]:
        parent = history.parent_tree(revision)
        return [change._asdict() for change in changes(parent, revision.tree)] if parent else []

    @extend_schema_field(TreeField(allow_null=True))
    def get_parent_tree(self, revision: Revision) -> dict[str, Any] | None:
        parent = history.parent_tree(revision)
        return tree_to_json(parent) if parent else None


class DraftSerializer(serializers.Serializer[Any]):
    tree = TreeField()


class ProblemsSerializer(serializers.Serializer[Any]):
    problems = ProblemSerializer(many=True)


class ParentSerializer(serializers.Serializer[Any]):
    parent = serializers.IntegerField(  # type: ignore[assignment]
        help_text="The sentence's `revision` at the time when it was read."
    )


class SplitSerializer(ParentSerializer):
    after = serializers.IntegerField(help_text="The id of the last word of the first half.")


class RevertSerializer(ParentSerializer):
    undo = serializers.CharField()


class RegroupedSerializer(serializers.Serializer[Any]):
    sentence = OpenSentenceSerializer()
    other = serializers.IntegerField(help_text="The sentence that was split off, or joined.")
    undo = serializers.CharField(help_text="For `regroup/`.")


class SaveSerializer(ParentSerializer, DraftSerializer):
    pins = PinsField(required=False)
    done = serializers.BooleanField(
        required=False, help_text="Left out, a finished tree stays so while it is valid."
    )


class SentenceDetail(SentenceView):
    serializer_class = OpenSentenceSerializer

    def get(self, request: Request, **ids: int) -> Response:
        """The current tree, with its pins and problems, and its neighbours' ids."""
        return Response(self.get_serializer(self.get_object()).data)


class RevisionList(SentenceView, ListAPIView[Revision]):
    """Revisions with their changes, the newest first, and those of sentences joined to it."""

    serializer_class = RevisionSerializer

    def get_queryset(self) -> QuerySet[Revision]:
        return history.history_of(self.get_object())

    @extend_schema(request=SaveSerializer, responses={201: OpenSentenceSerializer})
    def post(self, request: Request, **ids: int) -> Response:
        """Save a tree. A `parent` that is no longer the current revision gives 409."""
        fields = validated(SaveSerializer, request.data)
        sentence = services.save_tree(user=self.user, sentence=self.get_even_if_joined(), **fields)
        return Response(OpenSentenceSerializer(sentence, context={"view": self}).data, 201)


class Problems(SentenceView):
    @extend_schema(request=DraftSerializer, responses=ProblemsSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Validate a tree without saving it."""
        problems = problems_of(self.get_object(), **validated(DraftSerializer, request.data))
        return Response(ProblemsSerializer({"problems": problems}).data)


class RegroupView(SentenceView):
    serializer_class = RegroupedSerializer

    def answer(
        self, service: Callable[..., regrouping.Outcome], asked: type[ParentSerializer]
    ) -> Response:
        fields = validated(asked, self.request.data)
        outcome = service(user=self.user, sentence=self.get_object(), **fields)
        return Response(self.get_serializer(outcome).data)


class Split(RegroupView):
    @extend_schema(request=SplitSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Make the words after one a sentence of their own."""
        return self.answer(regrouping.split, SplitSerializer)


class Join(RegroupView):
    @extend_schema(request=ParentSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Join the next sentence of the document to this one."""
        return self.answer(regrouping.join, ParentSerializer)


class Regroup(RegroupView):
    @extend_schema(request=RevertSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Revert a split or a join. The answer's `undo` does it again."""
        return self.answer(regrouping.revert, RevertSerializer)


urlpatterns = [
    path("sentences/<int:sentence_id>/", SentenceDetail.as_view()),
    path("sentences/<int:sentence_id>/revisions/", RevisionList.as_view()),
    path("sentences/<int:sentence_id>/problems/", Problems.as_view()),
    path("sentences/<int:sentence_id>/split/", Split.as_view()),
    path("sentences/<int:sentence_id>/join/", Join.as_view()),
    path("sentences/<int:sentence_id>/regroup/", Regroup.as_view()),
]
