from typing import TYPE_CHECKING, Any

from django.urls import include, path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from annotator.corpus.serializers import ParsableTreeField, PinsField
from annotator.corpus.views import SentenceView
from annotator.parsing.assistance import assistant, drafter, grammar_parser, rule_parser
from annotator.parsing.candidates import CANDIDATES, RULES, SOURCES, candidate_to_json, on_offer
from annotator.parsing.drafting import rule_candidates
from annotator.parsing.models import dated_lists
from annotator.rest import validated
from annotator.throttling import CostlyView

if TYPE_CHECKING:
    from parser import Model


class ConfidenceSerializer(serializers.Serializer[Any]):
    boundary = serializers.FloatField()
    tag = serializers.FloatField()
    head = serializers.FloatField()
    relation = serializers.FloatField()


class CandidateSerializer(serializers.Serializer[Any]):
    tree = serializers.DictField()
    score = serializers.FloatField()
    confidence = ConfidenceSerializer(many=True, help_text="One for each word.")

    def get_fields(self) -> dict[str, Any]:
        # A field has a `source` of its own, so this one cannot be a class attribute.
        source = serializers.CharField(help_text=f"What made it: {' or '.join(SOURCES)}.")
        return {**super().get_fields(), "source": source}


class CandidateListSerializer(serializers.Serializer[Any]):
    model = serializers.IntegerField(allow_null=True)
    candidates = CandidateSerializer(many=True, help_text="Up to ten, the best first.")


class TreeSerializer(serializers.Serializer[Any]):
    tree = ParsableTreeField()


class PinnedTreeSerializer(TreeSerializer):
    pins = PinsField(default=dict)


class ReparseSerializer(PinnedTreeSerializer):
    k = serializers.IntegerField(min_value=1, max_value=CANDIDATES, default=1)


class ReparsedSerializer(serializers.Serializer[Any]):
    candidates = CandidateSerializer(many=True)


class RemainingArcsSerializer(serializers.Serializer[Any]):
    head = serializers.IntegerField()
    relations = serializers.ListField(child=serializers.CharField())


class RemainingWordSerializer(serializers.Serializer[Any]):
    tags = serializers.ListField(child=serializers.CharField())
    arcs = RemainingArcsSerializer(many=True)


class DeadEndSerializer(serializers.Serializer[Any]):
    constraint = serializers.CharField()
    word = serializers.IntegerField()
    emptied = serializers.BooleanField(help_text="Otherwise no value of it fits the other words.")
    as_root = serializers.BooleanField(help_text="It was the last word that could be the root.")


class RemainingSerializer(serializers.Serializer[Any]):
    readings = serializers.IntegerField()
    exact = serializers.BooleanField(help_text="Otherwise there are at least that many.")
    words = RemainingWordSerializer(many=True, help_text="What filtering leaves to each.")
    failure = DeadEndSerializer(allow_null=True, help_text="Why no reading is left.")


class WordChoicesSerializer(serializers.Serializer[Any]):
    heads = serializers.ListField(help_text="Pairs of an id and a probability, likeliest first.")
    tags = serializers.ListField()
    relations = serializers.ListField()


class ChoicesSerializer(serializers.Serializer[Any]):
    words = WordChoicesSerializer(many=True)


class LatticeNodeSerializer(serializers.Serializer[Any]):
    start = serializers.IntegerField(help_text="In the words' characters, without white space.")
    end = serializers.IntegerField()
    form = serializers.CharField()
    tag = serializers.CharField()
    probability = serializers.FloatField()


class LatticeSerializer(serializers.Serializer[Any]):
    nodes = LatticeNodeSerializer(many=True)


class Candidates(SentenceView):
    serializer_class = CandidateListSerializer

    def get(self, request: Request, **ids: int) -> Response:
        """The parser's best trees, with scores and confidences."""
        stored = dated_lists().filter(sentence=self.get_object()).first()
        if stored is None:
            return Response({"model": None, "candidates": []})
        return Response({"model": stored.model_id, "candidates": on_offer(stored, self.project)})


class AssistedView(CostlyView, SentenceView):
    """The tree comes with the request, since it may not have been saved. Nothing is stored."""

    def model(self) -> "Model":
        return assistant(user=self.user, project=self.get_object().project)


class Reparse(AssistedView):
    @extend_schema(request=ReparseSerializer, responses=ReparsedSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Keep what is pinned, and decide the rest again, segmentation included."""
        model, source = drafter(user=self.user, project=self.get_object().project)
        fields = validated(ReparseSerializer, request.data)
        pins = {int(word): pinned for word, pinned in fields["pins"].items()}
        candidates = model.reparse(fields["tree"], pins, k=fields["k"])
        return Response({"candidates": [candidate_to_json(each, source) for each in candidates]})


class RuleCandidates(AssistedView):
    @extend_schema(request=ReparseSerializer, responses=ReparsedSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """The phrase-structure grammar's trees that keep the pins. There may be none."""
        model = rule_parser(user=self.user, project=self.get_object().project)
        fields = validated(ReparseSerializer, request.data)
        pins = {int(word): pinned for word, pinned in fields["pins"].items()}
        candidates = rule_candidates(model, fields["tree"], pins, fields["k"])
        return Response({"candidates": [candidate_to_json(each, RULES) for each in candidates]})


class Remaining(AssistedView):
    @extend_schema(request=PinnedTreeSerializer, responses=RemainingSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """What the constraint grammar leaves to the tree's words, with each pin as a constraint."""
        parser = grammar_parser(user=self.user, project=self.get_object().project)
        fields = validated(PinnedTreeSerializer, request.data)
        pins = {int(word): pinned for word, pinned in fields["pins"].items()}
        words, (readings, exact), failure = parser.remaining(fields["tree"], pins)
        left = [
            {
                "tags": tags,
                "arcs": [{"head": head, "relations": arcs[head]} for head in sorted(arcs)],
            }
            for tags, arcs in words
        ]
        why = failure and {**failure._asdict(), "word": failure.node.start + 1}
        answer = {"readings": readings, "exact": exact, "words": left, "failure": why}
        return Response(RemainingSerializer(answer).data)


class Choices(AssistedView):
    @extend_schema(request=TreeSerializer, responses=ChoicesSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Each word's likely heads, tags and relations."""
        words = self.model().choices(validated(TreeSerializer, request.data)["tree"])
        return Response({"words": [word._asdict() for word in words]})


class Lattice(AssistedView):
    @extend_schema(request=TreeSerializer, responses=LatticeSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """The words and tags that the tree's text could have."""
        nodes = self.model().lattice(validated(TreeSerializer, request.data)["tree"])
        return Response({"nodes": [node._asdict() for node in nodes]})


urlpatterns = [
    path("", include("annotator.parsing.model_api")),
    path("", include("annotator.parsing.transfer_api")),
    path("sentences/<int:sentence_id>/candidates/", Candidates.as_view()),
    path("sentences/<int:sentence_id>/reparse/", Reparse.as_view()),
    path("sentences/<int:sentence_id>/rule-candidates/", RuleCandidates.as_view()),
    path("sentences/<int:sentence_id>/remaining/", Remaining.as_view()),
    path("sentences/<int:sentence_id>/choices/", Choices.as_view()),
    path("sentences/<int:sentence_id>/lattice/", Lattice.as_view()),
]
