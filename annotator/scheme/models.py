from datetime import datetime
from typing import cast

from django.conf import settings
from django.db import models

from annotator.database import OrderedJSONField
from annotator.jobs.models import ACTIVE, Job
from annotator.projects.models import Project
from treebank.relabelling import LabelKind, Rename


class Guidelines(models.Model):
    """One version. Never changed once written."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="guidelines")
    number = models.PositiveIntegerField()
    text = models.TextField(help_text="In Markdown.")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_version")]

    def __str__(self) -> str:
        return f"Version {self.number}"


class Phase(models.TextChoices):
    APPLYING = "applying"
    APPLIED = "applied"
    UNDOING = "undoing"
    UNDONE = "undone"


UNDER_WAY = (Phase.APPLYING, Phase.UNDOING)


class Relabelling(models.Model):
    """A rename or merge throughout a project, which can be undone as one."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="relabellings")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    label = models.CharField(max_length=20, choices=[("tag", "tag"), ("relation", "relation")])
    old = models.TextField()
    new = models.TextField()
    merge = models.BooleanField(help_text="Whether the new label was valid or in use already.")
    former_scheme = OrderedJSONField()
    phase = models.CharField(max_length=20, choices=Phase, default=Phase.APPLYING)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    size = models.PositiveIntegerField(default=0, help_text="The sentences that it changed.")
    spared = models.JSONField(
        default=list, help_text="The first sentences where its undo left later work alone."
    )
    spared_count = models.PositiveIntegerField(default=0)
    created = models.DateTimeField(auto_now_add=True)
    undone = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.old} → {self.new}"

    @property
    def rename(self) -> Rename:
        return Rename(cast(LabelKind, self.label), self.old, self.new)

    def came_between(self, start: datetime, end: datetime) -> bool:
        """Whether a tree of the first time needs it to be read with the labels of the second."""
        return start < self.created < end and (self.undone is None or self.undone > end)

    @property
    def running(self) -> bool:
        return self.job is not None and self.job.state in ACTIVE


class Relabelled(models.Model):
    """What a row held before. It is deleted as that is put back, so an undo can be resumed."""

    relabelling = models.ForeignKey(
        Relabelling, models.CASCADE, related_name="rows", db_index=False
    )
    table = models.CharField(max_length=20, help_text="sentence, lexiconentry or taggedsentence.")
    row = models.PositiveBigIntegerField()
    former = models.BinaryField()
    was_flagged = models.BooleanField(default=False)

    class Meta:
        indexes = [models.Index(fields=["relabelling", "table", "row"], name="relabelled_row")]

    def __str__(self) -> str:
        return f"Before {self.table} {self.row}"
