from django.conf import settings
from django.db import models

from annotator.corpus.models import Sentence
from annotator.projects.models import Project


class GrammarKind(models.TextChoices):
    CONSTRAINTS = "constraints"
    PHRASES = "phrases"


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


class ValencyOrigin(models.TextChoices):
    OFF = "off"
    TREES = "trees"
    LEXICON = "lexicon"


class ValencyFilter(models.Model):
    """The `parser.chart.Valencies` that a project's phrase-structure trees must fit."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="+")
    origin = models.CharField(max_length=20, choices=ValencyOrigin, default=ValencyOrigin.OFF)
    file_name = models.CharField(max_length=255, default="")
    frames = models.JSONField(default=list, help_text="Rows of a form, a tag and its frames.")
    complements = models.JSONField(default=list)
    changed = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return self.origin


class Coverage(models.Model):
    """A phrase-structure grammar's last run over the finished trees."""

    version = models.OneToOneField(Version, models.CASCADE, related_name="+")
    basis = models.TextField(help_text="Names the state of the trees and of the valency filter.")
    figures = models.JSONField()
    probabilities = models.JSONField(help_text="By rule name.")
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Coverage {self.pk}"


class MissKind(models.TextChoices):
    UNPARSED = "unparsed"
    HEADS = "heads"
    RELATIONS = "relations"
    LIMIT = "limit"


class Miss(models.Model):
    """A sentence whose annotated tree is not in its forest. Only the newest run's are kept."""

    coverage = models.ForeignKey(Coverage, models.CASCADE, related_name="misses")
    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=20, choices=MissKind)

    def __str__(self) -> str:
        return self.kind
