"""The real settings, kept away from the user's own data."""

import os
from tempfile import TemporaryDirectory
from unittest.mock import patch

_home = TemporaryDirectory(prefix="espalier-tests-")
with patch.dict(
    os.environ,
    ESPALIER_HOME=_home.name,
    ESPALIER_URL="",
    ESPALIER_SECRET_KEY="for tests",
    DATABASE_URL=os.environ.get("ESPALIER_TEST_DATABASE_URL", ""),
    REDIS_URL=os.environ.get("ESPALIER_TEST_REDIS_URL", ""),
):
    from annotator.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
