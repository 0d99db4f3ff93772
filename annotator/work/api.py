from typing import Any

from django.db.models import Count, Exists, OuterRef, Q, QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.accounts.models import User
from annotator.corpus.models import FINISHED, Sentence, Status
from annotator.corpus.queries import sentences_of
from annotator.corpus.serializers import SentenceSerializer
from annotator.projects.access import Action, check_role
from annotator.projects.views import ProjectView
from annotator.rest import IdField, validated
from annotator.work import assigning, claiming, review_api
from annotator.work.models import Assignment, Purpose
from annotator.work.queries import assignments_of, own_copies, queue_of, unfinished, workers

MOST_IDS = 500


class AssignmentSerializer(serializers.ModelSerializer[Assignment]):
    username = serializers.CharField(source="user.username")
    sentence = SentenceSerializer()
    target = serializers.IntegerField(help_text="The id to open: the sentence's, or the copy's.")
    status = serializers.ChoiceField(Status.choices, help_text="Of the target.")

    class Meta:
        model = Assignment
        fields = [
            *("id", "user", "username", "purpose", "sentence"),
            *("target", "status", "sent_back", "settled"),
        ]


class AssignmentFilterSerializer(serializers.Serializer[Any]):
    user = IdField(required=False)
    unfinished = serializers.BooleanField(default=False)


class AssignSerializer(serializers.Serializer[Any]):
    users = serializers.ListField(child=IdField(), min_length=1, max_length=MOST_IDS)
    documents = serializers.ListField(child=IdField(), required=False, max_length=MOST_IDS)
    count = serializers.IntegerField(
        min_value=1, max_value=10**9, required=False, help_text="Sentences, for all together."
    )
    overlap = serializers.FloatField(default=0, help_text="The share that is blind, from 0 to 1.")
    copies = serializers.IntegerField(min_value=2, default=2, help_text="Of a blind sentence.")

    def validate_overlap(self, share: float) -> float:
        if not 0 <= share <= 1:  # unlike min_value and max_value, this refuses NaN
            raise serializers.ValidationError("Give a share from 0 to 1.")
        return share


class AssignedSerializer(serializers.Serializer[Any]):
    sentences = serializers.IntegerField()
    blind = serializers.IntegerField(help_text="How many of them went to several people.")


class TakeBackSerializer(serializers.Serializer[Any]):
    holder = IdField(help_text="A user's id.")
    to = IdField(required=False, allow_null=True, help_text="Left out, to the pool.")
    assignments = serializers.ListField(child=IdField(), required=False, max_length=MOST_IDS)


class TakenBackSerializer(serializers.Serializer[Any]):
    moved = serializers.IntegerField()


class WorkloadSerializer(serializers.Serializer[Any]):
    user = serializers.IntegerField()
    username = serializers.CharField()
    active = serializers.BooleanField(help_text="Whether they can be given work.")
    waiting = serializers.IntegerField(default=0)
    returned = serializers.IntegerField(default=0, help_text="Of those waiting: sent back.")
    blind = serializers.IntegerField(default=0, help_text="Of those waiting.")
    finished = serializers.IntegerField(default=0)


class AfterSerializer(serializers.Serializer[Any]):
    after = IdField(required=False, help_text="The open sentence, which is passed over.")


class NextSerializer(serializers.Serializer[Any]):
    sentence = serializers.IntegerField(allow_null=True)


def _whole(rows: QuerySet[Assignment]) -> QuerySet[Assignment]:
    return rows.prefetch_related("user", "sentence__document")


@extend_schema_view(get=extend_schema(parameters=[AssignmentFilterSerializer]))
class Assignments(ProjectView, ListAPIView[Assignment]):
    """The sentences that have been assigned, and to whom."""

    serializer_class = AssignmentSerializer

    def get_queryset(self) -> QuerySet[Assignment]:
        check_role(self.membership.role, Action.JUDGE)
        asked = validated(AssignmentFilterSerializer, self.request.query_params)
        rows = (unfinished if asked.pop("unfinished") else assignments_of)(self.project)
        return _whole(rows.filter(**asked).order_by("sentence_id", "pk"))

    @extend_schema(request=AssignSerializer, responses={201: AssignedSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Share out the unfinished sentences that nobody has: of some documents, or so many."""
        fields = validated(AssignSerializer, request.data)
        assigned = assigning.assign(user=self.user, project=self.project, **fields)
        return Response(assigned._asdict(), 201)


class TakeBack(ProjectView):
    @extend_schema(request=TakeBackSerializer, responses=TakenBackSerializer)
    def post(self, request: Request, project_id: int) -> Response:
        """Take back or reassign a person's unfinished work, or some of it. No tree is lost."""
        fields = validated(TakeBackSerializer, request.data)
        moved = assigning.take_back(user=self.user, project=self.project, **fields)
        return Response({"moved": moved})


class Workloads(ProjectView, ListAPIView[Any]):
    """Everyone who may annotate or has had work, with how much. Practice is not counted."""

    serializer_class = WorkloadSerializer

    def get_queryset(self) -> QuerySet[Any]:
        check_role(self.membership.role, Action.JUDGE)
        active = Exists(workers(self.project).filter(pk=OuterRef("pk")))
        people = User.objects.annotate(active=active).order_by("username")
        return people.filter(Q(active=True) | Q(pk__in=self.project.assignments.values("user")))

    def paginate_queryset(self, queryset: Any) -> list[Any]:
        people = super().paginate_queryset(queryset) or []
        rows = assignments_of(self.project).filter(purpose__in=(Purpose.SINGLE, Purpose.BLIND))
        done = Q(status__in=FINISHED)
        counts = rows.values("user").annotate(
            waiting=Count("pk", filter=~done),
            returned=Count("pk", filter=~done & Q(sent_back=True)),
            blind=Count("pk", filter=~done & Q(purpose=Purpose.BLIND)),
            finished=Count("pk", filter=done),
        )
        by_user = {row["user"]: row for row in counts}
        return [
            {"user": one.pk, "username": one.username, "active": one.active}
            | dict(by_user.get(one.pk, {}))
            for one in people
        ]


class Queue(ProjectView, ListAPIView[Assignment]):
    """Your unfinished work: what was sent back, then what is in progress, then the rest."""

    serializer_class = AssignmentSerializer

    def get_queryset(self) -> QuerySet[Assignment]:
        check_role(self.membership.role, Action.ANNOTATE)
        return _whole(queue_of(self.project, self.user))


class Next(ProjectView):
    serializer_class = NextSerializer

    def after(self, data: Any) -> Sentence | None:
        pk = validated(AfterSerializer, data).get("after", 0)
        listed, copies = sentences_of(self.project), own_copies(self.project, self.user)
        return listed.filter(pk=pk).first() or copies.filter(pk=pk).first()

    @extend_schema(parameters=[AfterSerializer])
    def get(self, request: Request, project_id: int) -> Response:
        """The sentence that you would most likely be handed next. It is not reserved."""
        check_role(self.membership.role, Action.ANNOTATE)
        after = self.after(request.query_params)
        return Response({"sentence": claiming.peek(self.project, self.user, after)})

    @extend_schema(request=AfterSerializer)
    def post(self, request: Request, project_id: int) -> Response:
        """The first sentence of your queue. If that is empty, a free one, which becomes yours."""
        after = self.after(request.data)
        claimed = claiming.claim(user=self.user, project=self.project, after=after)
        return Response({"sentence": claimed})


urlpatterns = [
    path("assignments/", Assignments.as_view()),
    path("assignments/take-back/", TakeBack.as_view()),
    path("workloads/", Workloads.as_view()),
    path("queue/", Queue.as_view()),
    path("next/", Next.as_view()),
    *review_api.urlpatterns,
]
