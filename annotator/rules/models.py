from django.conf import settings
from django.db import models

from annotator.corpus.models import Sentence
from annotator.projects.models import Project


class GrammarKind(models.TextChoices):
    CONSTRAINTS = "constraints"


class Version(models.Model):
    """A grammar's text as it was saved, errors and all. Never changed once written."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="grammar_versions")
    kind = models.CharField(max_length=20, choices=GrammarKind)
    number = models.PositiveIntegerField()
    text = models.TextField(help_text="If it is blank, the grammar is off.")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["project", "kind", "number"], name="one_version_each")
        ]

    def __str__(self) -> str:
        return f"Version {self.number}"


class Check(models.Model):
    """A finished tree's last check. It holds while the revision and the grammar are the same."""

    sentence = models.OneToOneField(Sentence, models.CASCADE, related_name="constraint_check")
    revision = models.PositiveIntegerField()
    basis = models.CharField(max_length=64, help_text="Names the grammar's text and the scheme.")
    skipped = models.BooleanField(help_text="The tree is past a limit of size or time.")

    def __str__(self) -> str:
        return f"Check of sentence {self.sentence_id}"


class Breach(models.Model):
    """A `parser.cdg.Violation`."""

    found_by = models.ForeignKey(Check, models.CASCADE, related_name="breaches")
    constraint = models.TextField()
    word = models.PositiveIntegerField()
    other = models.PositiveIntegerField(null=True)

    def __str__(self) -> str:
        return self.constraint
