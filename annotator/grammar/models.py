from django.db import models

from annotator.corpus.models import Sentence
from annotator.projects.models import Project


class Rule(models.Model):
    """An elementary tree, without its word order. It stays when its last use has gone."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="rules")
    head = models.TextField(help_text="The head's tag.")
    type = models.CharField(max_length=3, help_text="I, II or III.")
    text = models.TextField()

    def __str__(self) -> str:
        return self.text


class Order(models.Model):
    """One word order of a rule."""

    rule = models.ForeignKey(Rule, models.CASCADE, related_name="orders")
    text = models.TextField()
    nodes = models.JSONField()
    count = models.IntegerField(default=0)  # of its uses, so that browsing need not count them

    def __str__(self) -> str:
        return self.text


class Use(models.Model):
    """There is one for every word of every finished sentence."""

    order = models.ForeignKey(Order, models.CASCADE, related_name="+")
    # Restricted, since a use must not vanish without its order's count going down.
    sentence = models.ForeignKey(Sentence, models.RESTRICT, related_name="+")
    word = models.PositiveIntegerField(help_text="The id of the head in the sentence.")

    def __str__(self) -> str:
        return f"Word {self.word} of sentence {self.sentence_id}"
