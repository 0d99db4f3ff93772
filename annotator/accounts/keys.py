"""The secrets in links and tokens. Each is shown once, and only its digest is stored."""

import secrets
from hashlib import sha256


def new_key() -> str:
    return secrets.token_urlsafe(32)


def digest_of(key: str) -> str:
    return sha256(key.encode(errors="replace")).hexdigest()
