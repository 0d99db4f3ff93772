from typing import Any

from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.corpus.packing import unpack
from annotator.corpus.views import SentenceView
from annotator.jobs.api import JobSerializer
from annotator.parsing import services
from annotator.parsing.models import CandidateList, ParserModel, models_of
from annotator.projects.views import ProjectView


class ParserModelSerializer(serializers.ModelSerializer[ParserModel]):
    class Meta:
        model = ParserModel
        fields = ["id", "preset", "trained_on", "scored_on", "scores", "created"]


class ConfidenceSerializer(serializers.Serializer[Any]):
    boundary = serializers.FloatField()
    tag = serializers.FloatField()
    head = serializers.FloatField()
    relation = serializers.FloatField()


class CandidateSerializer(serializers.Serializer[Any]):
    tree = serializers.DictField()
    score = serializers.FloatField()
    confidence = ConfidenceSerializer(many=True, help_text="One for each word.")


class CandidateListSerializer(serializers.Serializer[Any]):
    model = serializers.IntegerField(allow_null=True)
    candidates = CandidateSerializer(many=True, help_text="Up to ten, the best first.")


class ModelList(ProjectView, ListAPIView[ParserModel]):
    serializer_class = ParserModelSerializer

    def get_queryset(self) -> QuerySet[ParserModel]:
        return models_of(self.project)

    @extend_schema(request=None, responses={202: JobSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Train a model on the finished trees."""
        job = services.request_training(user=self.user, project=self.project)
        return Response(JobSerializer(job).data, 202)


class Candidates(SentenceView):
    serializer_class = CandidateListSerializer

    def get(self, request: Request, **ids: int) -> Response:
        stored = CandidateList.objects.filter(sentence=self.get_object()).first()
        if stored is None:
            return Response({"model": None, "candidates": []})
        return Response({"model": stored.model_id, "candidates": unpack(stored.packed)})


urlpatterns = [
    path("models/", ModelList.as_view()),
    path("sentences/<int:sentence_id>/candidates/", Candidates.as_view()),
]
