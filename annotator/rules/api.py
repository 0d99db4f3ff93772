from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, include, path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.corpus.queries import finished_sentences, sentences_of
from annotator.projects.access import Action, require_role
from annotator.projects.views import ProjectView
from annotator.rest import validated
from annotator.rules import serializers, services
from annotator.rules.breaches import breaches_of, constraint_lines, tally
from annotator.rules.current import in_force, read
from annotator.rules.models import Breach, GrammarKind, Version
from annotator.rules.phrases import api as phrases
from annotator.throttling import CostlyView
from treebank import Scheme, TreebankError

MOST_WARNINGS = 50


def _placed(error: TreebankError) -> dict[str, Any]:
    return {"line": error.line, "column": getattr(error, "column", 1), "cause": error.cause}


def _proofread(text: str, scheme: Scheme, kind: str) -> dict[str, Any]:
    found: dict[str, Any] = {"fault": None, "doubts": [], "rules": None}
    try:
        grammar = read(text, scheme, kind) if text.strip() else None
    except TreebankError as error:
        return found | {"fault": _placed(error)}
    if grammar and kind == GrammarKind.PHRASES:
        found["doubts"] = [_placed(each) for each in grammar.warnings[:MOST_WARNINGS]]
        found["rules"] = len(grammar.rules)
    return found


class GrammarView(ProjectView):
    kind: str = GrammarKind.CONSTRAINTS

    def versions(self) -> QuerySet[Version]:
        return self.project.grammar_versions.filter(kind=self.kind).select_related("author")


class WrittenGrammar(GrammarView):
    serializer_class = serializers.WrittenGrammarSerializer

    def get(self, request: Request, **ids: int) -> Response:
        """The newest text, and which version is in force."""
        latest = services.latest_version(self.project, self.kind) or Version(number=0, text="")
        current = in_force(self.project, self.kind)
        state = {
            "number": latest.number,
            "text": latest.text,
            **_proofread(latest.text, self.project.scheme, self.kind),
            "in_force": current and current.number,
            "starter": services.starter_of(self.project, self.kind),
        }
        return Response(self.serializer_class(state).data)

    @extend_schema(request=serializers.GrammarSaveSerializer)
    def put(self, request: Request, **ids: int) -> Response:
        """Save a version. One with errors is a draft, and a blank one turns the grammar off."""
        fields = validated(serializers.GrammarSaveSerializer, request.data)
        services.save_grammar(user=self.user, project=self.project, kind=self.kind, **fields)
        return self.get(request)


class Proofreading(CostlyView, GrammarView):
    serializer_class = serializers.ProofreadingSerializer

    @extend_schema(request=serializers.GrammarTextSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Find the first error in a text, without saving it."""
        require_role(self.user, self.project, Action.JUDGE)
        text = validated(serializers.GrammarTextSerializer, request.data)["text"]
        return Response(_proofread(text, self.project.scheme, self.kind))


class Versions(GrammarView, ListAPIView[Version]):
    """The newest first."""

    serializer_class = serializers.GrammarVersionSerializer

    def get_queryset(self) -> QuerySet[Version]:
        return self.versions().defer("text").order_by("-number")


class OneVersion(GrammarView):
    serializer_class = serializers.WholeGrammarVersionSerializer

    def get(self, request: Request, version: int, **ids: int) -> Response:
        """To restore it, save its text."""
        found = get_object_or_404(self.versions(), number=version)
        return Response(self.serializer_class(found).data)


class Trial(CostlyView):
    serializer_class = serializers.TrialSerializer

    @extend_schema(request=serializers.TrialRequestSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Parse a sentence with a grammar's text, and give each step. Nothing is saved."""
        fields = validated(serializers.TrialRequestSerializer, request.data)
        from annotator.rules.trial import trial  # these load numba
        from parser.word_graph import nodes_of, read_sentence

        scheme = self.project.scheme
        if "words" in fields:
            nodes = read_sentence(fields["words"])
        else:
            sentence = get_object_or_404(sentences_of(self.project), pk=fields["sentence"])
            nodes = nodes_of(sentence.tree, scheme)
        found = trial(read(fields["text"], scheme), nodes, scheme)
        return Response(self.serializer_class(found).data)


class Counts(ProjectView):
    serializer_class = serializers.TallySerializer

    def get(self, request: Request, **ids: int) -> Response:
        """How many finished trees break each constraint. It starts a job for any that wait."""
        current = in_force(self.project)
        counts = tally(self.project, current) if current else {}
        counts |= {
            "in_force": current and current.number,
            "trees": finished_sentences(self.project).count(),
            "job": services.keep_checked(self.project),
        }
        return Response(self.serializer_class(counts).data)


@extend_schema_view(get=extend_schema(parameters=[serializers.BreachFilterSerializer]))
class Breaches(ProjectView, ListAPIView[Breach]):
    """The words at which checked, finished trees break a constraint, in reading order."""

    serializer_class = serializers.BreachSerializer

    def get_queryset(self) -> QuerySet[Breach]:
        filters = validated(serializers.BreachFilterSerializer, self.request.query_params)
        if not (current := in_force(self.project)):
            return Breach.objects.none()
        rows = breaches_of(self.project, current).select_related("found_by__sentence__document")
        if (index := filters.get("constraint")) is not None:
            rows = rows.filter(constraint__in=list(constraint_lines(current))[index:][:1])
        return rows.order_by("found_by__sentence", "word", "pk")


def _writing(kind: str) -> list[URLPattern]:
    return [
        path("", WrittenGrammar.as_view(kind=kind)),
        path("proofread/", Proofreading.as_view(kind=kind)),
        path("versions/", Versions.as_view(kind=kind)),
        path("versions/<int:version>/", OneVersion.as_view(kind=kind)),
    ]


_constraints = [
    *_writing(GrammarKind.CONSTRAINTS),
    path("trial/", Trial.as_view()),
    path("counts/", Counts.as_view()),
    path("breaches/", Breaches.as_view()),
]
urlpatterns = [
    path("rules/constraints/", include(_constraints)),
    path("rules/phrases/", include([*_writing(GrammarKind.PHRASES), *phrases.urlpatterns])),
]
