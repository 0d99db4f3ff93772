from typing import Any

from rest_framework import serializers

from annotator.corpus.serializers import SentenceTreeSerializer
from annotator.grammar.models import Use, Verdict
from treebank.dig import elementary_trees


class HeadSerializer(serializers.Serializer[Any]):
    head = serializers.CharField()
    rules = serializers.IntegerField()
    count = serializers.IntegerField()


class HeadWordSerializer(serializers.Serializer[Any]):
    form = serializers.CharField()
    head = serializers.CharField(help_text="Its tag.")
    count = serializers.IntegerField()


class NodeSerializer(serializers.Serializer[Any]):
    tag = serializers.CharField()
    head = serializers.IntegerField(help_text="The place of the node above, from 1; 0 at the top.")
    relation = serializers.CharField()
    anchor = serializers.BooleanField(help_text="Whether this is the rule's head.")


class OrderSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()
    count = serializers.IntegerField()
    probability = serializers.FloatField(help_text="Given the rule.")
    nodes = NodeSerializer(many=True)


class RuleSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    head = serializers.CharField()
    form = serializers.CharField()
    type = serializers.CharField()
    text = serializers.CharField()
    count = serializers.IntegerField()
    probability = serializers.FloatField(help_text="Given the head.")
    right = serializers.BooleanField(allow_null=True, help_text="A linguist's mark.")
    right_for_tag = serializers.BooleanField(allow_null=True, help_text="The mark without `form`.")
    orders = OrderSerializer(many=True)


class UseSerializer(serializers.ModelSerializer[Use]):
    sentence = SentenceTreeSerializer()
    words = serializers.SerializerMethodField(help_text="The ids of all the words it covers.")

    class Meta:
        model = Use
        fields = ["word", "words", "sentence"]

    def get_words(self, use: Use) -> list[int]:
        trees = elementary_trees(use.sentence.tree, self.context["view"].project.scheme)
        return trees[use.word - 1].words


class VerdictSerializer(serializers.ModelSerializer[Verdict]):
    head = serializers.CharField(source="rule.head")
    author = serializers.CharField()

    class Meta:
        model = Verdict
        fields = ["rule", "head", "form", "text", "right", "author", "created"]


class FormSerializer(serializers.Serializer[Any]):
    form = serializers.CharField(
        default="", allow_blank=True, trim_whitespace=False, help_text="The head's word."
    )


class MarkSerializer(FormSerializer):
    right = serializers.BooleanField(allow_null=True, help_text="Null takes the mark away.")


class GrammarChoiceSerializer(FormSerializer):
    exact = serializers.BooleanField(default=False, help_text="Positions, not only sides.")


class HeadFilterSerializer(serializers.Serializer[Any]):
    head = serializers.CharField(required=False, trim_whitespace=False)
    rarest_first = serializers.BooleanField(default=False)


class WordFilterSerializer(HeadFilterSerializer):
    starts = serializers.CharField(default="", allow_blank=True)


class RuleFilterSerializer(GrammarChoiceSerializer, HeadFilterSerializer):
    type = serializers.ChoiceField(["I", "II", "III"], required=False)
    relation = serializers.CharField(required=False)


class UseFilterSerializer(GrammarChoiceSerializer):
    order = serializers.CharField(default="", allow_blank=True, help_text="A word order's text.")
