from django.conf import settings
from django.db import models

from annotator.corpus.models import Sentence
from annotator.projects.models import Project


class Purpose(models.TextChoices):
    SINGLE = "single"  # works on the sentence itself
    BLIND = "blind"  # on a copy, as others do on theirs
    PRACTICE = "practice"  # on a copy of an approved sentence's text
    WITHDRAWN = "withdrawn"  # a copy that was taken back, and is kept for its tree


class Assignment(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="assignments")
    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="assignments")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    purpose = models.CharField(max_length=20, choices=Purpose)
    # A person's private tree is a sentence of its own, so that it is edited as any other is.
    copy = models.OneToOneField(Sentence, models.CASCADE, null=True, related_name="copied_for")
    settled = models.BooleanField(default=False, help_text="Blind work that was adjudicated.")
    sent_back = models.BooleanField(default=False, help_text="Until it is finished again.")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["sentence"], condition=models.Q(purpose="single"), name="one_holder"
            )
        ]

    def __str__(self) -> str:
        return f"Sentence {self.sentence_id} for {self.user}"
