from django.db import models

from annotator.jobs.models import Job


class UploadedFile(models.Model):
    """A file on its way in. It is kept until it is imported or its job is dismissed."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="files")
    name = models.CharField(max_length=255)
    format = models.CharField(max_length=20, help_text="As chosen; empty to recognise it.")
    encoding = models.CharField(max_length=40, help_text="As chosen; empty to recognise it.")
    split = models.TextField(
        default="", help_text="Corrected paragraphs: a sentence a line, a blank line between them."
    )
    preview = models.JSONField(null=True)
    data = models.BinaryField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
