from typing import Any

from django.db.models import Count, F, Prefetch, QuerySet, Sum
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.corpus.serializers import SentenceTreeSerializer
from annotator.grammar.models import Order, Rule, Use
from annotator.projects.views import ProjectView
from annotator.rest import IdField, validated
from treebank.dig import elementary_trees


class HeadSerializer(serializers.Serializer[Any]):
    head = serializers.CharField()
    rules = serializers.IntegerField()
    count = serializers.IntegerField()


class NodeSerializer(serializers.Serializer[Any]):
    tag = serializers.CharField()
    head = serializers.IntegerField(help_text="The place of the node above, from 1; 0 at the top.")
    relation = serializers.CharField()
    anchor = serializers.BooleanField(help_text="Whether this is the rule's head.")


class OrderSerializer(serializers.ModelSerializer[Order]):
    nodes = NodeSerializer(many=True)

    class Meta:
        model = Order
        fields = ["id", "text", "count", "nodes"]


class RuleSerializer(serializers.ModelSerializer[Rule]):
    count = serializers.IntegerField()
    orders = OrderSerializer(many=True)

    class Meta:
        model = Rule
        fields = ["id", "head", "type", "text", "count", "orders"]


class UseSerializer(serializers.ModelSerializer[Use]):
    sentence = SentenceTreeSerializer()
    words = serializers.SerializerMethodField(help_text="The ids of all the words it covers.")

    class Meta:
        model = Use
        fields = ["word", "words", "sentence"]

    def get_words(self, use: Use) -> list[int]:
        trees = elementary_trees(use.sentence.tree, self.context["view"].project.scheme)
        return trees[use.word - 1].words


class RuleFilterSerializer(serializers.Serializer[Any]):
    head = serializers.CharField(required=False, trim_whitespace=False)
    type = serializers.ChoiceField(["I", "II", "III"], required=False)
    rarest_first = serializers.BooleanField(default=False)


class UseFilterSerializer(serializers.Serializer[Any]):
    order = IdField(required=False)


class HeadList(ProjectView, ListAPIView[Rule]):
    serializer_class = HeadSerializer

    def get_queryset(self) -> QuerySet[Rule, Any]:
        heads = self.project.rules.filter(orders__count__gt=0).values("head")
        counted = heads.annotate(rules=Count("pk", distinct=True), count=Sum("orders__count"))
        return counted.order_by("-count", "head")


@extend_schema_view(get=extend_schema(parameters=[RuleFilterSerializer]))
class RuleList(ProjectView, ListAPIView[Rule]):
    serializer_class = RuleSerializer

    def get_queryset(self) -> QuerySet[Rule]:
        filters = validated(RuleFilterSerializer, self.request.query_params)
        by_count = "count" if filters.pop("rarest_first") else "-count"
        rules = _counted(self.project.rules.filter(**filters, orders__count__gt=0))
        return rules.order_by(by_count, "text")


class RuleDetail(ProjectView):
    serializer_class = RuleSerializer

    def get(self, request: Request, project_id: int, rule_id: int) -> Response:
        rule = get_object_or_404(_counted(self.project.rules.all()), pk=rule_id)
        return Response(RuleSerializer(rule).data)


def _counted(rules: QuerySet[Rule]) -> QuerySet[Rule]:
    orders = Order.objects.filter(count__gt=0).order_by("-count", "text")
    return rules.annotate(count=Sum("orders__count")).prefetch_related(Prefetch("orders", orders))


@extend_schema_view(get=extend_schema(parameters=[UseFilterSerializer]))
class UseList(ProjectView, ListAPIView[Use]):
    """Where a rule was extracted from. A sentence saved since then is left out."""

    serializer_class = UseSerializer

    def get_queryset(self) -> QuerySet[Use]:
        rule = get_object_or_404(self.project.rules, pk=self.kwargs["rule_id"])
        filters = validated(UseFilterSerializer, self.request.query_params)
        return (
            Use.objects.filter(**filters, order__rule=rule)
            .filter(sentence__extracted=F("sentence__revision"))
            .select_related("sentence")
            .prefetch_related("sentence__document")
            .order_by("sentence__document_id", "sentence__position", "word")
        )


urlpatterns = [
    path("grammar/heads/", HeadList.as_view()),
    path("grammar/rules/", RuleList.as_view()),
    path("grammar/rules/<int:rule_id>/", RuleDetail.as_view()),
    path("grammar/rules/<int:rule_id>/uses/", UseList.as_view()),
]
