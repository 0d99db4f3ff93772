from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.corpus.serializers import SentenceSerializer, TreeField
from annotator.projects.views import ProjectView
from annotator.rest import IdField, validated
from annotator.search.finding import Found
from annotator.search.models import Replacement
from annotator.search.parameters import SearchSerializer
from annotator.search.planning import MOST_SENTENCES, Edit, Plan, Step, plan
from annotator.search.replacing import Wanted, replace, undo
from annotator.throttling import CostlyView


def _label() -> serializers.RegexField:
    return serializers.RegexField(r"^\S+\Z", max_length=100, required=False, allow_null=True)


def _keys(help_text: str) -> serializers.ListField:
    key = serializers.RegexField(r"^[0-9]{1,18}(-[0-9]{1,18})+\Z")
    return serializers.ListField(child=key, required=False, help_text=help_text)


class IntentSerializer(serializers.Serializer[Any]):
    node = serializers.CharField(help_text="The name of the word to change.")
    tag = _label()
    relation = _label()
    head = serializers.CharField(required=False, help_text="The name of its new head.")
    only = _keys("The keys of the matches to change. Without it, all.")
    skip = _keys("The keys of matches to leave out.")


class WordEditSerializer(serializers.Serializer[Edit]):
    word = IdField()
    tag = _label()
    relation = _label()
    head = IdField(required=False, allow_null=True)


class WantedSerializer(serializers.Serializer[Any]):
    sentence = IdField()
    stamp = IdField()
    edits = WordEditSerializer(many=True)


class StepSerializer(serializers.Serializer[Step]):
    sentence = SentenceSerializer()
    stamp = serializers.IntegerField(source="sentence.stamp")
    edits = WordEditSerializer(many=True)
    before = TreeField(source="sentence.tree")


class RefusedStepSerializer(serializers.Serializer[Step]):
    sentence = SentenceSerializer()
    message = serializers.CharField()


class PlanSerializer(serializers.Serializer[Plan]):
    steps = StepSerializer(many=True)
    refused = RefusedStepSerializer(many=True)
    unchanged = serializers.IntegerField(help_text="Sentences that are so already.")
    more = serializers.BooleanField(help_text=f"Whether it stopped at {MOST_SENTENCES} steps.")


class BatchSerializer(serializers.Serializer[Any]):
    description = serializers.CharField(max_length=500)
    steps = serializers.ListField(child=WantedSerializer(), max_length=MOST_SENTENCES)


class ReplacementSerializer(serializers.ModelSerializer[Replacement]):
    author = serializers.CharField(source="author.username")

    class Meta:
        model = Replacement
        fields = ["id", "description", "author", "created", "size", "undone", "spared"]


class ReplacedSerializer(serializers.Serializer[Any]):
    replacement = ReplacementSerializer(allow_null=True, help_text="Null if nothing changed.")
    refused = RefusedStepSerializer(many=True)


class Preview(CostlyView):
    @extend_schema(
        parameters=[SearchSerializer], request=IntentSerializer, responses=PlanSerializer
    )
    def post(self, request: Request, project_id: int) -> Response:
        """What setting a tag, relation or head on this search's matches would do."""
        intent = validated(IntentSerializer, request.data)
        found = Found(self.project, **validated(SearchSerializer, request.query_params))
        return Response(PlanSerializer(plan(user=self.user, found=found, **intent)).data)


class Replacements(ProjectView, ListAPIView[Replacement]):
    """Batches of replacements, the newest first."""

    serializer_class = ReplacementSerializer

    def get_queryset(self) -> QuerySet[Replacement]:
        batches = Replacement.objects.filter(project=self.project)
        return batches.select_related("author").order_by("-pk")

    @extend_schema(request=BatchSerializer, responses=ReplacedSerializer)
    def post(self, request: Request, project_id: int) -> Response:
        """Carry out a preview's steps, but for those whose sentence has changed since."""
        fields = validated(BatchSerializer, request.data)
        wanted = [
            Wanted(step["sentence"], step["stamp"], [Edit(**edit) for edit in step["edits"]])
            for step in fields["steps"]
        ]
        batch, refused = replace(
            user=self.user, project=self.project, description=fields["description"], wanted=wanted
        )
        return Response(ReplacedSerializer({"replacement": batch, "refused": refused}).data)


class Undo(ProjectView):
    @extend_schema(request=None, responses=ReplacementSerializer)
    def post(self, request: Request, project_id: int, replacement_id: int) -> Response:
        """Undo a batch, except in the sentences that it lists as `spared`."""
        batch = get_object_or_404(Replacement, project=self.project, pk=replacement_id)
        return Response(ReplacementSerializer(undo(user=self.user, batch=batch)).data)


urlpatterns = [
    path("replacements/", Replacements.as_view()),
    path("replacements/preview/", Preview.as_view()),
    path("replacements/<int:replacement_id>/undo/", Undo.as_view()),
]
