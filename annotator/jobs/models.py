from django.conf import settings
from django.db import models

from annotator.projects.models import Project


class Kind(models.TextChoices):
    PREVIEW = "preview"
    IMPORT = "import"
    TRAIN = "train"
    PREANNOTATE = "preannotate"
    GRAMMAR = "grammar"
    SUSPECTS = "suspects"
    RELABEL = "relabel"
    SCORE = "score"
    CONSTRAINTS = "constraints"
    COVERAGE = "coverage"


class State(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


ACTIVE = (State.QUEUED, State.RUNNING)


class Job(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="jobs")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    # Set on a batch, which is a part of that job, and which users never see.
    parent = models.ForeignKey("self", models.CASCADE, null=True, related_name="batches")
    kind = models.CharField(max_length=20, choices=Kind)
    title = models.CharField(max_length=300)
    arguments = models.JSONField(default=dict)
    state = models.CharField(max_length=20, choices=State, default=State.QUEUED)
    progress = models.FloatField(default=0, help_text="From 0 to 1.")
    message = models.TextField(default="", help_text="The step, the outcome, or why it failed.")
    details = models.JSONField(default=dict, help_text="The outcome or the failure, for programs.")
    cancelling = models.BooleanField(default=False)
    crashes = models.PositiveSmallIntegerField(default=0)
    # Names the one run that may write to this row: host, process id and a random part.
    claim = models.CharField(max_length=300, default="")
    # When a queued job was last sent to the broker, or a running one last showed life.
    heartbeat = models.DateTimeField(null=True)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        indexes = [models.Index(fields=["state"])]

    def __str__(self) -> str:
        return self.title
