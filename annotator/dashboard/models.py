from django.db import models

from annotator.corpus.models import Sentence


class Corrections(models.Model):
    """How a sentence's first finished tree differs from the parser's offer. Counted once."""

    sentence = models.OneToOneField(Sentence, models.CASCADE, primary_key=True, related_name="+")
    day = models.DateField()
    words = models.PositiveIntegerField(help_text="0 if the two trees are not of the same text.")
    boundaries = models.PositiveIntegerField(default=0)
    tags = models.PositiveIntegerField(default=0)
    heads = models.PositiveIntegerField(default=0)
    relations = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"Corrections to sentence {self.pk}"
