"""Fetching a model by its name on the Hugging Face hub. The files are kept in the hub's cache."""

import io
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from huggingface_hub import errors, hf_hub_download, try_to_load_from_cache
from tqdm import tqdm

from parser.encoder.errors import EncoderError, NotDownloadedError
from parser.encoder.folder import ModelFolder, gather

Report = Callable[[float, str], None]
_SMALL_FILE = 30e6  # bytes; only the weights are larger, so only they move the bar


def from_hub(name: str, revision: str | None, download: bool, report: Report) -> ModelFolder:
    """What is in the cache is used as it is, with no request. The folder's name is its revision."""

    def cached(file: str) -> Path | None:
        path = try_to_load_from_cache(name, file, revision=revision)
        return Path(path) if isinstance(path, str) else None

    def fetched(file: str) -> Path | None:
        nonlocal revision
        try:
            path = Path(hf_hub_download(name, file, revision=revision, tqdm_class=bar))
        except errors.RemoteEntryNotFoundError:
            return None
        revision = path.parent.name  # so that all the files are of one commit
        return path

    with suppress(EncoderError):
        return gather(cached)
    if not download:
        raise NotDownloadedError("it has not been downloaded to this machine")
    bar = _bar(name, report)
    try:
        return gather(fetched)
    except errors.GatedRepoError:
        cause = "the hub asks you to accept its terms, and to set HF_TOKEN"
    except (errors.RepositoryNotFoundError, errors.RevisionNotFoundError):
        cause = "there is no such folder, and the hub has no such model"
    except (errors.LocalEntryNotFoundError, errors.HfHubHTTPError, ConnectionError) as error:
        reason = str(error.__cause__ or error).strip().partition("\n")[0]
        cause = (
            f"it could not be downloaded ({reason}). Check its name and the network. On an offline "
            f"machine, copy its files to a folder {name} in the folder that ESPALIER_ENCODERS names"
        )
    raise EncoderError(cause)


def _bar(name: str, report: Report) -> Any:
    """The hub's client reports to a tqdm bar. This one draws nothing, and passes the count on."""

    class Bar(tqdm):  # type: ignore[type-arg]
        def __init__(self, *, total: int | None = None, initial: int = 0, **_: Any) -> None:
            super().__init__(total=total, initial=initial, file=io.StringIO(), disable=False)

        def display(self, *_: Any, **__: Any) -> None:
            pass

        def update(self, n: float | None = 1) -> None:
            super().update(n)
            if self.total and self.total > _SMALL_FILE:
                amount = f"{self.n / 1e6:,.0f} of {self.total / 1e6:,.0f} MB"
                report(min(1, self.n / self.total), f"Downloading {name}: {amount}")

    return Bar
