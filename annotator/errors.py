"""What a service raises when it will not do as asked."""

from typing import Any


class RefusedError(Exception):
    """A refusal in words for the user, with a code and details for programs."""

    status = 400

    def __init__(self, code: str, message: str, **details: Any) -> None:
        super().__init__(message)
        self.code = code
        self.details = details


class ConflictError(RefusedError):
    """The request was made against a state that has since changed."""

    status = 409


class ThrottledError(RefusedError):
    """Its `seconds` say how long to wait before asking again."""

    status = 429
