"""Limits on the routes that parse or search, so that they never crowd out a save.

Each web process counts for itself, in memory: what is rationed is its own threads.
"""

import threading
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from math import ceil
from time import monotonic
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase, StreamingHttpResponse
from rest_framework.request import Request

from annotator.errors import ThrottledError
from annotator.projects.views import ProjectView

AT_ONCE = 6  # a web process needs more threads than this
AT_ONCE_FOR_ONE = 4
BUSY = "The server is busy with other parses and searches. Try again in a moment."
TOO_OFTEN = "You have asked for too many parses and searches. Try again in a moment."


class Gate:
    """Refuses rather than queues, since a request that waits holds a thread too."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._running: Counter[int] = Counter()
        self._paid_until: dict[int, float] = {}

    @contextmanager
    def admitting(self, person: int) -> Iterator[None]:
        with ExitStack() as turn:
            with self._lock:
                if self._running.total() >= AT_ONCE or self._running[person] >= AT_ONCE_FOR_ONE:
                    raise ThrottledError("busy", BUSY, seconds=1)
                self._charge(person)
                turn.enter_context(self._counting(person))
            yield

    def streaming(self, person: int, pieces: Iterable[bytes]) -> Iterator[bytes]:
        """A download that was admitted goes on counting while it is written."""
        with self._counting(person):
            yield from pieces

    def _charge(self, person: int) -> None:
        """A request costs its share of a minute, and a person may owe one minute."""
        now = monotonic()
        owed = max(self._paid_until.get(person, now) - now, 0)
        cost = 60 / settings.COSTLY_PER_MINUTE
        if owed + cost > 60:
            raise ThrottledError("throttled", TOO_OFTEN, seconds=ceil(owed + cost - 60))
        self._paid_until[person] = now + owed + cost

    @contextmanager
    def _counting(self, person: int) -> Iterator[None]:
        with self._lock:
            self._running[person] += 1
        try:
            yield
        finally:
            with self._lock:
                self._running[person] -= 1


gate = Gate()


class CostlyView(ProjectView):
    # No docstring: the OpenAPI document would give it to every route that lacks its own.

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with ExitStack() as self._turn:
            response = super().dispatch(request, *args, **kwargs)
        if isinstance(response, StreamingHttpResponse):
            pieces: Any = response.streaming_content
            response.streaming_content = gate.streaming(self.user.pk, pieces)
        return response

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self._turn.enter_context(gate.admitting(self.user.pk))
