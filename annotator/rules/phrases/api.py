from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.generics import ListAPIView
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.bodies import JSONParser
from annotator.corpus.queries import sentences_of
from annotator.jobs.api import JobSerializer
from annotator.jobs.models import Kind
from annotator.projects.views import ProjectView
from annotator.rest import validated
from annotator.rules.current import read
from annotator.rules.models import Coverage, GrammarKind, Miss
from annotator.rules.phrases import serializers, services
from annotator.rules.phrases.current import chart_parser, filter_of, phrase_rules
from annotator.rules.serializers import GrammarTextSerializer
from annotator.throttling import CostlyView


class Expansion(CostlyView):
    serializer_class = serializers.ExpansionSerializer

    @extend_schema(request=GrammarTextSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Translate a text's ID/LP rules into a DCG. Nothing is saved."""
        text = validated(GrammarTextSerializer, request.data)["text"]
        lines = read(text, self.project.scheme, GrammarKind.PHRASES).dcg()
        return Response({"dcg": "".join(f"{line}\n" for line in lines)})


class PhraseTrial(CostlyView):
    serializer_class = serializers.PhraseTrialSerializer

    @extend_schema(request=serializers.PhraseTrialRequestSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Parse a sentence with a grammar's text and the valency filter. Nothing is saved."""
        fields = validated(serializers.PhraseTrialRequestSerializer, request.data)
        from annotator.rules.phrases.trial import trial  # loads numba

        project, sentence = self.project, None
        if "sentence" in fields:
            sentence = get_object_or_404(sentences_of(project), pk=fields["sentence"])
        parser = chart_parser(project, read(fields["text"], project.scheme, GrammarKind.PHRASES))
        given = sentence.tree if sentence else fields["words"]
        found = trial(parser, given, project.scheme, fields["n"])
        found |= {"sentence": sentence, "revision": sentence and sentence.revision}
        return Response(self.serializer_class(found).data)


class Valencies(ProjectView):
    serializer_class = serializers.ValencyFilterSerializer
    parser_classes = [JSONParser, MultiPartParser]

    def get(self, request: Request, **ids: int) -> Response:
        """Where the valency filter's frames come from."""
        return Response(self.serializer_class(filter_of(self.project)).data)

    @extend_schema(request=serializers.ValencyChoiceSerializer)
    def put(self, request: Request, **ids: int) -> Response:
        """Turn the filter off, or take its frames from the finished trees or from a file."""
        fields = validated(serializers.ValencyChoiceSerializer, request.data)
        services.set_valencies(user=self.user, project=self.project, **fields)
        return self.get(request)


class CoverageView(ProjectView):
    def report(self) -> Coverage | None:
        rules = phrase_rules(self.project)
        reports = Coverage.objects.defer("probabilities")
        return reports.filter(version=rules.version).first() if rules else None


class CoverageReport(CoverageView):
    serializer_class = serializers.CoverageSerializer

    def get(self, request: Request, **ids: int) -> Response:
        """How the version in force did on the finished trees."""
        job = self.project.jobs.filter(kind=Kind.COVERAGE).order_by("pk").last()
        rules, report = phrase_rules(self.project), self.report()
        state = {
            "in_force": rules and rules.number,
            "figures": report and report.figures,
            "stale": report is not None and report.basis != services.basis_of(self.project),
            "job": job,
        }
        return Response(self.serializer_class(state).data)

    @extend_schema(request=None, responses={202: JobSerializer})
    def post(self, request: Request, **ids: int) -> Response:
        """Measure again, and estimate the rules' probabilities again."""
        job = services.measure(user=self.user, project=self.project)
        return Response(JobSerializer(job).data, 202)


@extend_schema_view(get=extend_schema(parameters=[serializers.MissFilterSerializer]))
class Misses(CoverageView, ListAPIView[Miss]):
    """The sentences whose annotated tree the grammar did not find, in reading order."""

    serializer_class = serializers.MissSerializer

    def get_queryset(self) -> QuerySet[Miss]:
        filters = validated(serializers.MissFilterSerializer, self.request.query_params)
        if not (report := self.report()):
            return Miss.objects.none()
        rows = report.misses.filter(sentence__in=sentences_of(self.project).order_by())
        if kind := filters.get("miss"):
            rows = rows.filter(kind=kind)
        return rows.select_related("sentence__document").order_by("sentence")


urlpatterns = [
    path("expansion/", Expansion.as_view()),
    path("trial/", PhraseTrial.as_view()),
    path("valencies/", Valencies.as_view()),
    path("coverage/", CoverageReport.as_view()),
    path("misses/", Misses.as_view()),
]
