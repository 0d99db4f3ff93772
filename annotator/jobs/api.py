from django.db.models import Case, QuerySet, When
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.jobs import services
from annotator.jobs.models import ACTIVE, Job
from annotator.projects.views import ProjectView


class JobSerializer(serializers.ModelSerializer[Job]):
    class Meta:
        model = Job
        fields = [
            *("id", "kind", "title", "state", "progress"),
            *("message", "details", "cancelling", "created"),
        ]
        read_only_fields = fields


class JobList(ProjectView, ListAPIView[Job]):
    """Queued and running jobs first, then the newest."""

    serializer_class = JobSerializer

    def get_queryset(self) -> QuerySet[Job]:
        jobs = self.project.jobs.filter(parent=None)
        return jobs.order_by(Case(When(state__in=ACTIVE, then=0), default=1), "-pk")


class JobView(ProjectView):
    serializer_class = JobSerializer

    def get_object(self) -> Job:
        return get_object_or_404(self.project.jobs, parent=None, pk=self.kwargs["job_id"])


class JobDetail(JobView):
    def get(self, request: Request, **ids: int) -> Response:
        """A job. Poll it until it is done, failed or cancelled."""
        return Response(JobSerializer(self.get_object()).data)

    def delete(self, request: Request, **ids: int) -> Response:
        """Dismiss a job that has ended."""
        services.dismiss(user=self.user, job=self.get_object())
        return Response(status=204)


class JobCancel(JobView):
    @extend_schema(request=None)
    def post(self, request: Request, **ids: int) -> Response:
        """Stop a job, at its next report of progress."""
        return Response(JobSerializer(services.cancel(user=self.user, job=self.get_object())).data)


class JobRetry(JobView):
    @extend_schema(request=None)
    def post(self, request: Request, **ids: int) -> Response:
        """Run a failed or cancelled job again."""
        return Response(JobSerializer(services.retry(user=self.user, job=self.get_object())).data)


urlpatterns = [
    path("jobs/", JobList.as_view()),
    path("jobs/<int:job_id>/", JobDetail.as_view()),
    path("jobs/<int:job_id>/cancel/", JobCancel.as_view()),
    path("jobs/<int:job_id>/retry/", JobRetry.as_view()),
]
