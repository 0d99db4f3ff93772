"""Stored models made ready to parse, and kept so in each process.

Every machine fetches its own copy of an encoder, and the model checks that copy's hash.
"""

import threading
import time
from collections.abc import Callable
from datetime import datetime
from typing import TYPE_CHECKING, NamedTuple

from annotator.errors import ConflictError, RefusedError
from annotator.parsing.encoders import require_allowed
from annotator.parsing.models import ParserModel, models_of
from annotator.parsing.project_cache import latest_per_project
from annotator.parsing.shelf import loaded
from annotator.projects.models import Project

if TYPE_CHECKING:
    from parser import Encoder, Model

Report = Callable[[float, str], None]
ENCODERS_KEPT = 2
RETRY_SECONDS = 60  # after a download has failed


class EncoderUnavailableError(ConflictError):
    def __init__(self, cause: object) -> None:
        message = (
            f"The parser is not available: {str(cause).rstrip('.')}. Editing goes on without it."
        )
        super().__init__("encoder_unavailable", message)


class ModelKey(NamedTuple):
    """`created` tells apart two models that had the same id, in a database that was replaced."""

    pk: int
    created: datetime
    encoder: str

    @classmethod
    def of(cls, stored: ParserModel) -> "ModelKey":
        return cls(stored.pk, stored.created, stored.encoder)


def model_in_use(project: Project) -> ModelKey | None:
    found = models_of(project).values_list(*ModelKey._fields).first()
    return ModelKey._make(found) if found else None


def ready(project: Project, key: ModelKey, report: Report | None = None) -> "Model":
    """A job gives `report`, and waits for a download. A request only starts one, and is refused."""
    if not key.encoder:
        return _read(project, key)
    from parser import EncoderError  # loads numba, which other requests should not wait for

    try:
        require_allowed(key.encoder)
        identity = _read(project, key).encoder
        assert identity
        return _with_encoder(project, key, _copies.open(key.encoder, identity.revision, report))
    except EncoderUnavailableError:
        raise
    except RefusedError as error:
        raise EncoderUnavailableError(str(error)[0].lower() + str(error)[1:]) from error
    except EncoderError as error:
        raise EncoderUnavailableError(error) from error


@latest_per_project
def _read(project: Project, key: ModelKey) -> "Model":
    return loaded(ParserModel.objects.get(pk=key.pk))


@latest_per_project
def _with_encoder(project: Project, key: ModelKey, encoder: "Encoder") -> "Model":
    return _read(project, key).with_encoder(encoder)


class _Copies:
    """The encoders that this process has open, and those that it is downloading."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._open: dict[tuple[str, str | None], Encoder] = {}
        self._downloads: dict[tuple[str, str | None], _Download] = {}

    def open(self, name: str, revision: str | None, report: Report | None) -> "Encoder":
        from parser import Encoder
        from parser.encoder.errors import NotDownloadedError

        key = name, revision
        with self._lock:
            encoder = self._open.pop(key, None)
            if not (encoder and encoder.is_unchanged):
                try:
                    encoder = Encoder(
                        name, revision=revision, download=bool(report), progress=report
                    )
                except NotDownloadedError:
                    if key not in self._downloads or self._downloads[key].is_over:
                        self._downloads[key] = _Download(name, revision)
                    raise EncoderUnavailableError(self._downloads[key].state) from None
            self._open = dict([*self._open.items(), (key, encoder)][-ENCODERS_KEPT:])
            return encoder


class _Download:
    def __init__(self, name: str, revision: str | None) -> None:
        self.state = f"this server is downloading the encoder {name}"
        self._ended = float("inf")
        threading.Thread(target=self._run, args=(name, revision), daemon=True).start()

    @property
    def is_over(self) -> bool:
        return time.monotonic() > self._ended + RETRY_SECONDS

    def _run(self, name: str, revision: str | None) -> None:
        from parser import Encoder

        def report(fraction: float, _: str) -> None:
            self.state = f"this server is downloading the encoder {name} ({fraction:.0%})"

        try:
            Encoder(name, revision=revision, progress=report)
        except Exception as error:  # the next request shows it
            self.state = str(error)
        self._ended = time.monotonic()


_copies = _Copies()
