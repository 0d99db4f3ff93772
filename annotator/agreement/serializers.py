from typing import Any

from rest_framework import serializers

from annotator.agreement.cases import Case
from annotator.corpus.serializers import SentenceSerializer, TreeField
from annotator.editing.api import ProblemSerializer
from treebank.adjudication import KINDS


class ConfusionSerializer(serializers.Serializer[Any]):
    labels = serializers.ListField(child=serializers.CharField())
    count = serializers.IntegerField()
    examples = serializers.ListField(child=serializers.IntegerField(), help_text="Sentence ids.")


class AgreementSerializer(serializers.Serializer[Any]):
    users = serializers.ListField(child=serializers.CharField())
    sentences = serializers.IntegerField()
    word_f1 = serializers.FloatField(allow_null=True, help_text="In percent, as are UAS and LAS.")
    uas = serializers.FloatField(allow_null=True)
    las = serializers.FloatField(allow_null=True)
    tag_kappa = serializers.FloatField(allow_null=True, help_text="Null where it is undefined.")
    relation_kappa = serializers.FloatField(allow_null=True)
    tag_confusions = ConfusionSerializer(many=True)
    relation_confusions = ConfusionSerializer(many=True)


class CaseRowSerializer(serializers.Serializer[Any]):
    sentence = SentenceSerializer()
    annotators = serializers.ListField(child=serializers.CharField())
    disagreements = serializers.SerializerMethodField()

    def get_disagreements(self, case: Case) -> int:
        return len(case.disagreements)


class DisagreementOptionSerializer(serializers.Serializer[Any]):
    trees = serializers.ListField(
        child=serializers.IntegerField(), help_text="Indices into `trees` and `annotators`."
    )
    words = serializers.ListField(
        child=serializers.IntegerField(), help_text="Ids in the first of those trees."
    )
    head = serializers.IntegerField(allow_null=True, help_text="For a head or a relation.")
    value = serializers.CharField()


class DisagreementSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(help_text=f"One of: {', '.join(KINDS)}.")
    options = DisagreementOptionSerializer(many=True)


class CaseSerializer(serializers.Serializer[Any]):
    sentence = SentenceSerializer()
    annotators = serializers.ListField(child=serializers.CharField())
    trees = serializers.ListField(child=TreeField(), source="adjudication.trees")
    disagreements = DisagreementSerializer(many=True)
    version = serializers.CharField(help_text="To send back with the choices.")
    settled = serializers.BooleanField()
    ready = serializers.SerializerMethodField(help_text="Whether it can be adjudicated now.")
    next = serializers.SerializerMethodField(help_text="The next ready sentence, going round.")

    def get_ready(self, case: Case) -> bool:
        return case.sentence.pk in self.context["ready"]

    def get_next(self, case: Case) -> int | None:
        ready: list[int] = self.context["ready"]
        if case.sentence.pk in ready:
            place = ready.index(case.sentence.pk)
            ready = ready[place + 1 :] + ready[:place]
        return next(iter(ready), None)


class ChoicesSerializer(serializers.Serializer[Any]):
    version = serializers.CharField()
    choices = serializers.ListField(
        child=serializers.IntegerField(),
        default=list,
        help_text="For each disagreement, the index of the tree to follow.",
    )


class VerdictSerializer(ChoicesSerializer):
    approve = serializers.BooleanField(
        default=True, help_text="If false, the tree is saved in progress, even with problems."
    )


class MergedSerializer(serializers.Serializer[Any]):
    tree = TreeField()
    problems = ProblemSerializer(many=True, help_text="Those that keep it from being approved.")


class UnanimousSerializer(serializers.Serializer[Any]):
    sentences = serializers.IntegerField()
