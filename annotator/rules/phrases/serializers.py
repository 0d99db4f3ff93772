from typing import Any

from rest_framework import serializers

from annotator.corpus.serializers import SentenceSerializer, TreeField
from annotator.jobs.api import JobSerializer
from annotator.rules.models import Miss, MissKind, ValencyFilter, ValencyOrigin
from annotator.rules.serializers import TrialRequestSerializer


class ExpansionSerializer(serializers.Serializer[Any]):
    dcg = serializers.CharField(help_text="Prolog text, with a line for each ordered rule.")


class PhraseTrialRequestSerializer(TrialRequestSerializer):
    n = serializers.IntegerField(min_value=1, max_value=50, default=3, help_text="Trees wanted.")


class ConstituentSerializer(serializers.Serializer[Any]):
    category = serializers.CharField()
    form = serializers.CharField(help_text="Blank for a phrase.")
    mother = serializers.IntegerField(allow_null=True, help_text="Her index in the list.")
    is_head = serializers.BooleanField()


class PhraseTreeSerializer(serializers.Serializer[Any]):
    phrases = ConstituentSerializer(many=True, help_text="Mothers first, and from left to right.")
    tree = TreeField(help_text="A full parse of a project's sentence keeps its other columns.")
    score = serializers.FloatField(help_text="Its log probability.")


class PhraseTrialSerializer(serializers.Serializer[Any]):
    count = serializers.CharField(help_text="Of trees, in digits of any size.")
    trees = PhraseTreeSerializer(many=True, help_text="The best; with none, the partial trees.")
    with_values = serializers.CharField(help_text="The grammar with values, up to 500 rules.")
    rules_with_values = serializers.IntegerField(help_text="0 with no tree, or past a limit.")
    sentence = SentenceSerializer(allow_null=True)
    revision = serializers.IntegerField(allow_null=True, help_text="To save a tree after.")


class ValencyChoiceSerializer(serializers.Serializer[Any]):
    origin = serializers.ChoiceField(ValencyOrigin.choices)
    file = serializers.FileField(required=False, max_length=255, help_text="For `lexicon`.")


class ValencyFilterSerializer(serializers.ModelSerializer[ValencyFilter]):
    words = serializers.SerializerMethodField(help_text="That have frames.")

    class Meta:
        model = ValencyFilter
        fields = ["origin", "file_name", "words"]

    def get_words(self, stored: ValencyFilter) -> int:
        return len(stored.frames)


class CoverageFiguresSerializer(serializers.Serializer[Any]):
    sentences = serializers.IntegerField(help_text="The finished ones.")
    parsed = serializers.IntegerField()
    labelled = serializers.IntegerField(help_text="With the annotated tree in the forest.")
    heads = serializers.IntegerField(help_text="With the annotated heads in it.")
    limited = serializers.IntegerField(help_text="Past a limit of size or time.")
    median = serializers.CharField(help_text="Trees of a parsed sentence, in digits of any size.")
    most = serializers.CharField()


class CoverageSerializer(serializers.Serializer[Any]):
    in_force = serializers.IntegerField(allow_null=True)
    figures = CoverageFiguresSerializer(allow_null=True, help_text="Of the version in force.")
    stale = serializers.BooleanField(help_text="Trees or valencies have changed since.")
    job = JobSerializer(allow_null=True)


class MissFilterSerializer(serializers.Serializer[Any]):
    miss = serializers.ChoiceField(MissKind.choices, required=False)


class MissSerializer(serializers.ModelSerializer[Miss]):
    sentence = SentenceSerializer()
    miss = serializers.ChoiceField(MissKind.choices, source="kind")

    class Meta:
        model = Miss
        fields = ["sentence", "miss"]
