from collections import Counter
from typing import Any, get_args

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.corpus.serializers import SentenceTreeSerializer
from annotator.corpus.views import SentenceView
from annotator.jobs.api import JobSerializer
from annotator.jobs.models import Kind as JobKind
from annotator.projects.views import ProjectView
from annotator.rest import validated
from annotator.rules.problems import CONSTRAINT
from annotator.rules.services import keep_checked
from annotator.suspects import services
from annotator.suspects.models import Survey, Suspect
from annotator.suspects.queue import describe, queue_of
from annotator.suspects.surveying import summary_of_trees
from parser.spotting.findings import Kind


class FixSerializer(serializers.Serializer[Any]):
    word = serializers.IntegerField()
    change = serializers.CharField(help_text="tag, head, relation, merge or split.")
    value = serializers.JSONField(help_text="The label, the head, or the first part's length.")


class ExampleSerializer(serializers.Serializer[Any]):
    sentence = SentenceTreeSerializer()
    word = serializers.IntegerField()


class EntrySerializer(ExampleSerializer):
    score = serializers.FloatField(allow_null=True, help_text="Null if it only breaks a rule.")
    kinds = serializers.ListField(child=serializers.CharField())
    reasons = serializers.ListField(child=serializers.CharField())
    constraints = serializers.ListField(
        child=serializers.CharField(), help_text="Those of the reasons that a linguist wrote."
    )
    fix = FixSerializer(allow_null=True)
    usual = serializers.CharField()
    examples = ExampleSerializer(many=True)


class QueueFilterSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField([*get_args(Kind), CONSTRAINT], required=False)


class SurveySerializer(serializers.Serializer[Any]):
    created = serializers.DateTimeField(allow_null=True)
    outdated = serializers.BooleanField(help_text="Whether finished trees have changed since.")
    trees = serializers.IntegerField(help_text="How many are finished now.")
    job = JobSerializer(allow_null=True)
    checking = JobSerializer(allow_null=True, help_text="While constraints have trees to check.")


class ConfirmationSerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField()
    word = serializers.IntegerField(min_value=1, max_value=10**9)
    correct = serializers.BooleanField(default=True)


class Queue(ProjectView, ListAPIView[Suspect]):
    serializer_class = EntrySerializer

    @extend_schema(parameters=[QueueFilterSerializer])
    def get(self, request: Request, **ids: int) -> Response:
        """The words to check, most suspect first. `kinds` counts the whole queue by kind."""
        kind = validated(QueueFilterSerializer, request.query_params).get("kind")
        keep_checked(self.project)
        queue = queue_of(self.project)
        page = self.paginate_queryset([each for each in queue if not kind or kind in each.kinds])
        entries = EntrySerializer(describe(self.project, page or []), many=True)
        response = self.get_paginated_response(entries.data)
        response.data["kinds"] = Counter(kind for each in queue for kind in each.kinds)
        return response


class LatestSurvey(ProjectView):
    serializer_class = SurveySerializer

    def get(self, request: Request, **ids: int) -> Response:
        """When errors were last looked for, and whether that is `outdated`."""
        survey = Survey.objects.filter(project=self.project).first()
        trees = summary_of_trees(self.project)
        state = {
            "created": survey and survey.created,
            "outdated": bool(survey and survey.trees != trees),
            "trees": trees["count"],
            "job": self.project.jobs.filter(kind=JobKind.SUSPECTS).order_by("pk").last(),
            "checking": keep_checked(self.project),
        }
        return Response(SurveySerializer(state).data)

    @extend_schema(request=None, responses={202: JobSerializer})
    def post(self, request: Request, **ids: int) -> Response:
        """Look for errors in the finished trees."""
        job = services.request_survey(user=self.user, project=self.project)
        return Response(JobSerializer(job).data, 202)


class Confirm(SentenceView):
    @extend_schema(request=ConfirmationSerializer, responses={204: None})
    def post(self, request: Request, **ids: int) -> Response:
        """Keep a word out of the queue until its tree changes."""
        fields = validated(ConfirmationSerializer, request.data)
        services.confirm(user=self.user, sentence=self.get_object(), **fields)
        return Response(status=204)


urlpatterns = [
    path("suspects/", Queue.as_view()),
    path("suspects/survey/", LatestSurvey.as_view()),
    path("sentences/<int:sentence_id>/confirm/", Confirm.as_view()),
]
