from django.db import models

from annotator.corpus.models import Sentence
from annotator.projects.models import Project


class ParserModel(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="parser_models")
    preset = models.CharField(max_length=20)
    trained_on = models.PositiveIntegerField(help_text="Sentences that it learnt from.")
    scored_on = models.PositiveIntegerField(help_text="Held-out sentences that it was scored on.")
    scores = models.JSONField(help_text="Percentages by measure, for `raw` and `tagged` input.")
    created = models.DateTimeField(auto_now_add=True)
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"Model {self.pk}"


class CandidateList(models.Model):
    """The parser's best trees for a sentence, each with its score and confidences."""

    sentence = models.OneToOneField(Sentence, models.CASCADE, primary_key=True)
    model = models.ForeignKey(ParserModel, models.CASCADE, related_name="+")
    packed = models.BinaryField()

    def __str__(self) -> str:
        return f"Candidates for sentence {self.pk}"


def models_of(project: Project) -> models.QuerySet[ParserModel]:
    """The first is the one in use."""
    return project.parser_models.defer("data").order_by("-pk")
