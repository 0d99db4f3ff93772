from typing import Any

from rest_framework import serializers

from annotator.corpus.serializers import SentenceSerializer, TreeField
from annotator.jobs.api import JobSerializer
from annotator.rest import IdField
from annotator.rules.models import Breach, Version


class GrammarTextSerializer(serializers.Serializer[Any]):
    # Longer than a grammar may be, so that such a text can be kept and is told why.
    text = serializers.CharField(allow_blank=True, trim_whitespace=False, max_length=400_000)


class GrammarSaveSerializer(GrammarTextSerializer):
    parent = IdField(help_text="The version edited; 0 for none.")  # type: ignore[assignment]


class GrammarFaultSerializer(serializers.Serializer[Any]):
    line = serializers.IntegerField(allow_null=True)
    column = serializers.IntegerField(help_text="In code points, from 1.")
    cause = serializers.CharField()


class ProofreadingSerializer(serializers.Serializer[Any]):
    fault = GrammarFaultSerializer(allow_null=True, help_text="The first error in the text.")
    doubts = GrammarFaultSerializer(many=True, help_text="Up to 50 warnings about phrase rules.")
    rules = serializers.IntegerField(allow_null=True, help_text="How many those expand into.")


class WrittenGrammarSerializer(GrammarTextSerializer, ProofreadingSerializer):
    number = serializers.IntegerField(help_text="Of the newest version; 0 for none.")
    in_force = serializers.IntegerField(
        allow_null=True, help_text="The newest version that has no error, unless it is blank."
    )
    starter = serializers.CharField(allow_null=True, help_text="A grammar for the scheme.")


class GrammarVersionSerializer(serializers.ModelSerializer[Version]):
    author = serializers.CharField()

    class Meta:
        model = Version
        fields = ["number", "author", "created"]


class WholeGrammarVersionSerializer(GrammarVersionSerializer):
    class Meta(GrammarVersionSerializer.Meta):
        fields = [*GrammarVersionSerializer.Meta.fields, "text"]


class ConstraintCountSerializer(serializers.Serializer[Any]):
    index = serializers.IntegerField(help_text="What the list of breaches takes.")
    text = serializers.CharField()
    line = serializers.IntegerField(allow_null=True, help_text="Null for the table of labels.")
    trees = serializers.IntegerField(help_text="The finished trees that break it.")


class TallySerializer(serializers.Serializer[Any]):
    in_force = serializers.IntegerField(allow_null=True)
    trees = serializers.IntegerField(help_text="How many are finished.")
    waiting = serializers.IntegerField(default=0, help_text="Not checked yet, so not counted.")
    skipped = serializers.IntegerField(default=0, help_text="Past a limit of size or time.")
    broken = serializers.IntegerField(default=0, help_text="Those that break any constraint.")
    constraints = ConstraintCountSerializer(many=True, default=list)
    job = JobSerializer(allow_null=True, help_text="The one that checks those that wait.")


class BreachFilterSerializer(serializers.Serializer[Any]):
    constraint = IdField(required=False, help_text="Its `index` in the counts.")


class BreachSerializer(serializers.ModelSerializer[Breach]):
    sentence = SentenceSerializer(source="found_by.sentence")
    forms = serializers.SerializerMethodField(help_text="Of the word, and of any other.")

    class Meta:
        model = Breach
        fields = ["constraint", "sentence", "word", "other", "forms"]

    def get_forms(self, breach: Breach) -> list[str]:
        words = breach.found_by.sentence.tree.words
        return [words[each - 1].form for each in (breach.word, breach.other) if each]


class TrialRequestSerializer(GrammarTextSerializer):
    words = serializers.CharField(
        required=False, max_length=20_000, help_text="As word/tag, word/tag|tag or word/tag[A=b]."
    )
    sentence = IdField(required=False, help_text="Or a sentence, for its words and tags.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("words" in attrs) == ("sentence" in attrs):
            raise serializers.ValidationError("Give either words or a sentence.")
        return attrs


class TrialStepSerializer(serializers.Serializer[Any]):
    constraint = serializers.CharField(allow_null=True, help_text="Null for a pass of filtering.")
    line = serializers.IntegerField(allow_null=True, help_text="Null unless it is the grammar's.")
    removed = serializers.IntegerField()


class TrialRoleSerializer(serializers.Serializer[Any]):
    word = serializers.IntegerField()
    form = serializers.CharField()
    tag = serializers.CharField()
    role = serializers.CharField()
    until = serializers.JSONField(
        help_text="By label, then by modifiee (0 is nil): the step, from 1, that removed the "
        "value. It is 0 if there never was one, and past the last step if it remains."
    )


class TrialFailureSerializer(serializers.Serializer[Any]):
    constraint = serializers.CharField()
    word = serializers.IntegerField()
    form = serializers.CharField()
    emptied = serializers.BooleanField(help_text="Otherwise none of its values fits all others.")


class TrialReadingSerializer(serializers.Serializer[Any]):
    tree = TreeField()
    needs = serializers.ListField(child=serializers.CharField(), help_text="Those that are filled.")


class TrialSerializer(serializers.Serializer[Any]):
    steps = TrialStepSerializer(many=True)
    roles = TrialRoleSerializer(many=True)
    count = serializers.CharField(allow_null=True, help_text="Of readings, in digits of any size.")
    exact = serializers.BooleanField(help_text="Otherwise there are at least as many.")
    readings = TrialReadingSerializer(many=True, help_text="The first few.")
    failure = TrialFailureSerializer(allow_null=True)
    stopped = serializers.CharField(allow_null=True, help_text="The limit that cut it short.")
