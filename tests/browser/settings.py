"""The real settings, less the costs that every browser test would pay again."""

from annotator.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_MAX_AGE = 3600
WORKER_NICENESS = 0  # or other tests would starve the workers
