from django.conf import settings
from django.db import models

from annotator.corpus.models import Sentence
from annotator.projects.models import Project
from treebank.diff import follow, forms_of
from treebank.tree import Tree


class Thread(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="threads")
    sentence = models.ForeignKey(Sentence, models.CASCADE, related_name="threads")
    # The word is kept as its writer saw it and found afresh on reading, so no edit need move it,
    # and a deleted word that comes back has its thread again.
    forms = models.JSONField(default=list)
    anchor = models.PositiveIntegerField(null=True, help_text="An id among `forms`.")
    resolved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )

    def __str__(self) -> str:
        return f"Thread {self.pk}"

    def word_in(self, tree: Tree) -> int | None:
        return follow(self.anchor, self.forms, forms_of(tree)) if self.anchor else None

    def attach(self, tree: Tree, word: int) -> None:
        self.forms, self.anchor = forms_of(tree), word


class Comment(models.Model):
    thread = models.ForeignKey(Thread, models.CASCADE, related_name="comments")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    text = models.TextField()
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text
