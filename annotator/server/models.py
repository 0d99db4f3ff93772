from django.db import models


class SecretKey(models.Model):
    """The one row lets processes that share only the database accept each other's sessions."""

    value = models.TextField()

    def __str__(self) -> str:
        return "The secret key"
