from django.conf import settings
from django.db import models

from annotator.corpus.models import Sentence
from annotator.projects.models import Project
from treebank.dig import lexicalise


class Rule(models.Model):
    """An elementary tree, without its word or word order. It stays when its last use has gone."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="rules")
    head = models.TextField(help_text="The head's tag.")
    type = models.CharField(max_length=3, help_text="I, II or III.")
    text = models.TextField()

    def __str__(self) -> str:
        return self.text

    def text_for(self, form: str) -> str:
        """Lexicalised, unless `form` is empty."""
        return lexicalise(self.text, self.type, form) if form else self.text


class Order(models.Model):
    """One exact word order of a rule."""

    rule = models.ForeignKey(Rule, models.CASCADE, related_name="orders")
    exact = models.TextField()
    relaxed = models.TextField()
    nodes = models.JSONField()
    count = models.IntegerField(default=0)  # of its uses, so that browsing need not count them

    def __str__(self) -> str:
        return self.exact


class Use(models.Model):
    """There is one for every word of every finished sentence."""

    order = models.ForeignKey(Order, models.CASCADE, related_name="uses")
    # Restricted, since a use must not vanish without its order's count going down.
    sentence = models.ForeignKey(Sentence, models.RESTRICT, related_name="+")
    word = models.PositiveIntegerField(help_text="The id of the head in the sentence.")
    form = models.TextField()

    def __str__(self) -> str:
        return f"Word {self.word} of sentence {self.sentence_id}"


class Verdict(models.Model):
    """A linguist's mark on a rule."""

    rule = models.ForeignKey(Rule, models.CASCADE, related_name="verdicts")
    form = models.TextField(blank=True, help_text="The head's word; empty for every word.")
    right = models.BooleanField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.text

    @property
    def text(self) -> str:
        return self.rule.text_for(self.form)
