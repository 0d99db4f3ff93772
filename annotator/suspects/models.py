from django.conf import settings
from django.db import models

from annotator.corpus.models import Sentence
from annotator.projects.models import Project


class Survey(models.Model):
    """A project's latest search for errors."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="+")
    trees = models.JSONField(help_text="The summary of the finished trees that it read.")
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Survey of {self.created}"


class Suspect(models.Model):
    """A `parser.Suspect`. Its word ids are those of the revision that it was found in."""

    survey = models.ForeignKey(Survey, models.CASCADE, related_name="suspects")
    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="+")
    revision = models.PositiveIntegerField()
    word = models.PositiveIntegerField()
    score = models.FloatField()
    kinds = models.JSONField()
    reasons = models.JSONField()
    rare_rules = models.JSONField(help_text="If its rule is rare: that, and the same lexicalised.")
    fix = models.JSONField(null=True)
    usual = models.TextField()
    examples = models.JSONField(help_text="A sentence, its revision and a word, for each.")

    def __str__(self) -> str:
        return f"Word {self.word} of sentence {self.sentence_id}"


class Confirmation(models.Model):
    """Someone found this word correct. That holds while the tree is as in that revision."""

    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="confirmations")
    revision = models.PositiveIntegerField()
    word = models.PositiveIntegerField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Word {self.word} of sentence {self.sentence_id}"
