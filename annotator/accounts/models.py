import unicodedata

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy


def validate_username(name: str) -> None:
    """Django's rule, but with combining marks, without which few Thai names can be spelt."""
    AbstractUser.username_validator("".join(c for c in name if unicodedata.category(c)[0] != "M"))


class User(AbstractUser):
    """A superuser runs the site. Inside a project only the member's role counts."""

    username = models.CharField(
        gettext_lazy("username"),
        max_length=150,
        unique=True,
        validators=[validate_username],
        error_messages={"unique": gettext_lazy("A user with that username already exists.")},
    )
    deactivations = models.PositiveIntegerField(default=0, db_default=0)

    def get_session_auth_hash(self) -> str:
        """Changes with the password and with each deactivation, which so end every session."""
        return super().get_session_auth_hash() + str(self.deactivations or "")


class Token(models.Model):
    """Lets a script act as its owner."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(auto_now_add=True)
    last_used = models.DateTimeField(null=True, help_text="To within a few minutes.")

    def __str__(self) -> str:
        return self.name


class ResetLink(models.Model):
    user = models.OneToOneField(User, models.CASCADE, related_name="+")
    author = models.ForeignKey(User, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    # Of the account's session hash, so that whatever ends its sessions ends the link too.
    account_digest = models.CharField(max_length=64)
    expires = models.DateTimeField()

    def __str__(self) -> str:
        return f"Reset link for {self.user}"


class FailedLogin(models.Model):
    """One row for each allowance that a wrong password counts against."""

    allowance = models.CharField(max_length=64, db_index=True)
    created = models.DateTimeField(auto_now_add=True, db_index=True)

    def __str__(self) -> str:
        return f"Failed at {self.created}"
