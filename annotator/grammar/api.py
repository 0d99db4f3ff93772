from typing import Any

from django.db.models import Count, F, QuerySet, Sum
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.grammar import serializers, services
from annotator.grammar.browsing import GrammarView
from annotator.grammar.models import Rule, Use, Verdict
from annotator.grammar.queries import verdicts_of
from annotator.projects.views import ProjectView
from annotator.rest import validated


class HeadList(ProjectView, ListAPIView[Rule]):
    """The tags that head elementary trees, with counts."""

    serializer_class = serializers.HeadSerializer

    def get_queryset(self) -> QuerySet[Rule, Any]:
        heads = self.project.rules.filter(orders__count__gt=0).values("head")
        counted = heads.annotate(rules=Count("pk", distinct=True), count=Sum("orders__count"))
        return counted.order_by("-count", "head")


@extend_schema_view(get=extend_schema(parameters=[serializers.WordFilterSerializer]))
class WordList(ProjectView, ListAPIView[Use]):
    """The heads of the lexicalised grammar."""

    serializer_class = serializers.HeadWordSerializer

    def get_queryset(self) -> QuerySet[Use, Any]:
        asked = validated(serializers.WordFilterSerializer, self.request.query_params)
        uses = Use.objects.filter(order__rule__project=self.project)
        if asked["starts"]:
            uses = uses.filter(form__istartswith=asked["starts"])
        if "head" in asked:
            uses = uses.filter(order__rule__head=asked["head"])
        words = uses.values("form", head=F("order__rule__head"))
        by_count = "count" if asked["rarest_first"] else "-count"
        return words.annotate(count=Count("pk")).order_by(by_count, "form", "order__rule__head")


class RuleList(ProjectView, ListAPIView[Rule]):
    serializer_class = serializers.RuleSerializer

    @extend_schema(parameters=[serializers.RuleFilterSerializer])
    def get(self, request: Request, **ids: int) -> Response:
        """Elementary trees with their word orders, counts and probabilities."""
        asked = validated(serializers.RuleFilterSerializer, request.query_params)
        grammar = GrammarView(self.project, asked.pop("form"), asked.pop("exact"))
        page = self.paginate_queryset(grammar.rule_ids(**asked)) or []
        rules = self.project.rules.prefetch_related("verdicts").in_bulk(page)
        return self.get_paginated_response(grammar.describe([rules[each] for each in page]))


class RuleView(ProjectView):
    def get_object(self) -> Rule:
        return get_object_or_404(self.project.rules, pk=self.kwargs["rule_id"])


class RuleDetail(RuleView):
    serializer_class = serializers.RuleSerializer

    @extend_schema(parameters=[serializers.GrammarChoiceSerializer])
    def get(self, request: Request, **ids: int) -> Response:
        """One elementary tree, with its word orders."""
        asked = validated(serializers.GrammarChoiceSerializer, request.query_params)
        return Response(GrammarView(self.project, **asked).describe([self.get_object()])[0])

    @extend_schema(request=serializers.MarkSerializer)
    def put(self, request: Request, **ids: int) -> Response:
        """Mark the rule right or wrong."""
        rule, mark = self.get_object(), validated(serializers.MarkSerializer, request.data)
        services.mark_rule(user=self.user, rule=rule, **mark)
        return Response(GrammarView(self.project, mark["form"]).describe([rule])[0])


@extend_schema_view(get=extend_schema(parameters=[serializers.UseFilterSerializer]))
class UseList(RuleView, ListAPIView[Use]):
    """Where a rule was extracted from. A sentence saved since then is left out."""

    serializer_class = serializers.UseSerializer

    def get_queryset(self) -> QuerySet[Use]:
        asked = validated(serializers.UseFilterSerializer, self.request.query_params)
        grammar = GrammarView(self.project, asked["form"], asked["exact"])
        uses = grammar.uses(self.get_object().pk, asked["order"])
        return uses.order_by("sentence__document_id", "sentence__position", "word")


class VerdictList(ProjectView, ListAPIView[Verdict]):
    """The rules that have been marked, the latest first."""

    serializer_class = serializers.VerdictSerializer

    def get_queryset(self) -> QuerySet[Verdict]:
        return verdicts_of(self.project).select_related("author").order_by("-pk")


urlpatterns = [
    path("grammar/heads/", HeadList.as_view()),
    path("grammar/words/", WordList.as_view()),
    path("grammar/rules/", RuleList.as_view()),
    path("grammar/rules/<int:rule_id>/", RuleDetail.as_view()),
    path("grammar/rules/<int:rule_id>/uses/", UseList.as_view()),
    path("grammar/marks/", VerdictList.as_view()),
]
