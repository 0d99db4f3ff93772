from django.contrib.auth.models import AbstractUser


class User(AbstractUser):
    """A superuser may create projects. Inside a project only the member's role counts."""
