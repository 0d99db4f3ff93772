from django.conf import settings
from django.db import models

from annotator.corpus.models import Revision, Status
from annotator.projects.models import Project


class SavedSearch(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    query = models.TextField(max_length=100_000, help_text="The search page's query string.")

    def __str__(self) -> str:
        return self.name


class Replacement(models.Model):
    """A batch of revisions, which can be undone as one."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    description = models.CharField(max_length=500)
    size = models.PositiveIntegerField(default=0, help_text="The sentences that it changed.")
    undone = models.BooleanField(default=False)
    spared = models.JSONField(default=list, help_text="What its undo left alone.")
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.description


class Replaced(models.Model):
    """A revision of a batch, and what came before it, which may have been the parser's tree."""

    replacement = models.ForeignKey(Replacement, models.CASCADE, related_name="replaced")
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="+")
    former_status = models.CharField(max_length=20, choices=Status)
    former_pins = models.JSONField()
    former_tree = models.BinaryField()
    was_flagged = models.BooleanField()

    def __str__(self) -> str:
        return f"Before {self.revision}"
