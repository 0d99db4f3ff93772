from django.db import models

from annotator.jobs.models import Job


class Upload(models.Model):
    """A file on its way to a worker. It is kept until it is imported or its job is dismissed."""

    job = models.OneToOneField(Job, models.CASCADE, primary_key=True)
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"Upload {self.pk}"
