from datetime import datetime

from django.db import models

from annotator.corpus.models import Sentence
from annotator.projects.models import Project
from annotator.rules.models import Version
from treebank.scheme import Scheme


class ParserModel(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="parser_models")
    preset = models.CharField(max_length=20)
    encoder = models.CharField(max_length=255, default="", help_text="Its name on this site.")
    related = models.PositiveIntegerField(
        default=0, help_text="Other treebanks that it learnt from."
    )
    trained_on = models.PositiveIntegerField(help_text="Sentences that it learnt from.")
    scored_on = models.PositiveIntegerField(help_text="Held-out sentences that it was scored on.")
    scores = models.JSONField(help_text="Percentages by measure, for `raw` and `tagged` input.")
    words = models.PositiveIntegerField(default=0, help_text="In those sentences.")
    finished = models.PositiveIntegerField(default=0, help_text="The project's trees at the time.")
    file_name = models.CharField(max_length=255, default="", help_text="If it was uploaded.")
    tags = models.JSONField(default=list)
    relations = models.JSONField(default=list)
    rival_score = models.FloatField(
        null=True, help_text="The raw LAS of the model then in use, on the same held-out trees."
    )
    adopted = models.DateTimeField(null=True, help_text="When it was last put to use.")
    # The last lexicon entry that the untouched sentences were checked for.
    entries_through = models.PositiveBigIntegerField(default=0)
    created = models.DateTimeField(auto_now_add=True)
    size = models.PositiveBigIntegerField(default=0, help_text="Of its file; 0 once that is gone.")
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"Model {self.pk}"

    def foreign_labels(self, scheme: Scheme) -> list[str]:
        """Those that it gives and the scheme lacks, as after a label was renamed."""
        tags = [tag for tag in self.tags if tag not in scheme.tags]
        return tags + [each for each in self.relations if not scheme.has_relation(each)]


class EncoderPermission(models.Model):
    """A site admin's decision on whether projects may use an encoder."""

    name = models.CharField(max_length=255, unique=True)
    allowed = models.BooleanField()

    def __str__(self) -> str:
        return self.name


class EncodedSentence(models.Model):
    """Only saves time, so backups and archives leave it out."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=64, help_text="A hash of the encoder and the text.")
    vectors = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="encoded_once")]

    def __str__(self) -> str:
        return self.key


class RelatedTreebank(models.Model):
    """The parser learns from it. It is not annotated, searched or exported."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="related_treebanks")
    name = models.CharField(max_length=255)
    trees = models.PositiveIntegerField(help_text="That were kept of the file.")
    words = models.PositiveIntegerField()
    packed = models.BinaryField()
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class CandidateList(models.Model):
    """A sentence's best trees, with scores and confidences, by a model, a grammar or both."""

    sentence = models.OneToOneField(Sentence, models.CASCADE, primary_key=True)
    model = models.ForeignKey(ParserModel, models.CASCADE, null=True, related_name="+")
    grammar = models.ForeignKey(Version, models.CASCADE, null=True, related_name="+")
    # The phrase-structure grammar, which drafts only while there is no model.
    rules = models.ForeignKey(Version, models.CASCADE, null=True, related_name="+")
    # With no model to record it, the last lexicon entry that the sentence was parsed with.
    entries_through = models.PositiveBigIntegerField(default=0)
    packed = models.BinaryField()
    stale = models.BooleanField(default=False, help_text="A word in it has since been entered.")

    def __str__(self) -> str:
        return f"Candidates for sentence {self.pk}"

    @property
    def labelled(self) -> datetime:
        """When its labels were current. Load it from `dated_lists`."""
        maker = self.model or self.rules or self.grammar
        assert maker is not None
        return maker.created


def dated_lists() -> models.QuerySet[CandidateList]:
    lists = CandidateList.objects.select_related("model", "grammar", "rules")
    return lists.only("packed", "model__created", "grammar__created", "rules__created")


def models_of(project: Project) -> models.QuerySet[ParserModel]:
    """Those that have been in use. The first is now."""
    return project.parser_models.exclude(adopted=None).defer("data").order_by("-adopted", "-pk")
