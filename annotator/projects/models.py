from django.conf import settings
from django.db import models

from annotator.database import OrderedJSONField
from treebank.scheme import UD, Scheme


class Role(models.TextChoices):
    """Each role may do all that those before it may."""

    READER = "reader"
    ANNOTATOR = "annotator"
    LINGUIST = "linguist"
    ADMIN = "admin"


class QueueOrder(models.TextChoices):
    DOCUMENT = "document"
    PARSER = "parser"  # by what it would learn most from


class Project(models.Model):
    name = models.CharField(max_length=200)
    language = models.CharField(max_length=20)
    # The project's own copy, so that it can be edited. Null until the first treebank decides it.
    stored_scheme = OrderedJSONField(null=True)
    created = models.DateTimeField(auto_now_add=True)
    frozen = models.BooleanField(default=False, help_text="It can be read, and not changed.")
    deleted = models.DateTimeField(null=True, help_text="When it was put in the trash.")
    queue_order = models.CharField(max_length=20, choices=QueueOrder, default=QueueOrder.DOCUMENT)
    retrain_after = models.PositiveIntegerField(
        default=50, help_text="Newly finished trees that start a training; 0 for never."
    )
    encoder = models.CharField(max_length=255, default="", help_text="For the next training.")

    def __str__(self) -> str:
        return self.name

    @property
    def scheme(self) -> Scheme:
        return Scheme.from_json(self.stored_scheme) if self.stored_scheme else UD


class Membership(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_each")]

    def __str__(self) -> str:
        return f"{self.user} ({self.role})"


class Invitation(models.Model):
    """A link that makes one person a member. Using or revoking it deletes it."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="invitations")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    role = models.CharField(max_length=20, choices=Role)
    note = models.CharField(max_length=200, blank=True, help_text="Whom it is for.")
    digest = models.CharField(max_length=64, unique=True)
    expires = models.DateTimeField()

    def __str__(self) -> str:
        return f"Invitation as {self.role}"
