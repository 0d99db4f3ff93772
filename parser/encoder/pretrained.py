"""A pretrained encoder, found by hub name or folder: from texts to a vector for each subword.

The modules that need the optional packages are imported only when an encoder is opened.
"""

import hashlib
import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np

from parser.core.kernel import Floats, Ints
from parser.core.progress import Progress
from parser.core.threads import in_threads
from parser.core.vectors import Vectors
from parser.encoder.cache import FolderCache, VectorCache
from parser.encoder.errors import EncoderError
from parser.encoder.folder import ModelFolder, gather

PACKAGES = ("huggingface_hub", "ml_dtypes", "safetensors", "tokenizers")
BATCH = 400  # subwords that are multiplied together
_HUB_NAME = re.compile(r"\w[\w.-]*(/\w[\w.-]*)?", re.ASCII)


class EncoderIdentity(NamedTuple):
    """What a model file says of the encoder that it was trained with."""

    name: str  # on the hub, or a folder's whole path
    revision: str | None  # the hub's commit
    fingerprint: str  # a hash of its files


class Encoder:
    """Opening one downloads it if need be, and checks it. Its layers are loaded at first use.

    `cache` keeps training sentences' vectors; by default, in the user's cache folder.
    """

    def __init__(
        self,
        source: str | os.PathLike[str],
        *,
        revision: str | None = None,
        download: bool = True,
        cache: VectorCache | None = None,
        progress: Callable[[float, str], None] | None = None,
    ) -> None:
        self._name, self.cache = os.fspath(source), cache or FolderCache()
        with self._naming_faults():
            if missing := [package for package in PACKAGES if not find_spec(package)]:
                raise EncoderError(
                    f"its packages are not installed ({', '.join(missing)}). Install them with "
                    "`pip install -r requirements-encoder.txt`, or as the extra `encoder`"
                )
            folder, revision = self._find(revision, download, progress or (lambda *_: None))
        with self._naming_faults(), _reading():
            from parser.encoder.loaded import load

            self._loaded = load(folder)
            self._loaded.tokenizer()
        self.identity = EncoderIdentity(self._name, revision, self._loaded.fingerprint)
        self.width = self._loaded.width

    def _find(
        self, revision: str | None, download: bool, report: Callable[[float, str], None]
    ) -> tuple[ModelFolder, str | None]:
        if (path := Path(self._name).expanduser()).is_dir() and self._name:
            self._name = str(path.absolute())
        elif not _HUB_NAME.fullmatch(self._name):
            raise EncoderError("there is no such folder on this machine")
        elif (copies := os.environ.get("ESPALIER_ENCODERS")) and Path(copies, path).is_dir():
            path = Path(copies, path)
        else:
            from parser.encoder.hub import from_hub

            folder = from_hub(self._name, revision, download, report)
            return folder, folder.path.name
        return gather(lambda name: path / name if (path / name).is_file() else None), None

    @property
    def is_unchanged(self) -> bool:
        """Whether its files are still as they were when it was opened."""
        return self._loaded.is_unchanged

    def encode(self, texts: Sequence[str]) -> list[Vectors]:
        """Their `first` and `last` subwords are given for each character."""
        cut = self._cut(texts)
        found = (each for batch in _batches(cut) for each in self._run([cut[i][0] for i in batch]))
        return [Vectors(ids, next(found), *owners.T) for ids, owners in cut]

    def encode_for_training(self, texts: Sequence[str], progress: Progress) -> list[Vectors]:
        """The same, through the cache and on all cores. It then unloads, to leave room to train."""
        fingerprint = self.identity.fingerprint
        keys = [hashlib.sha256(f"{fingerprint}{text!a}".encode()).hexdigest() for text in texts]
        cut = dict(zip(keys, self._cut(texts), strict=True))
        found: dict[str, Floats] = {
            key: np.frombuffer(bytearray(data), "<f2").reshape(-1, self.width)
            for key, data in self.cache.read(list(cut))
            if len(data) == 2 * self.width * len(cut[key][0])
        }
        new = [key for key in cut if key not in found]
        batches = [[new[i] for i in batch] for batch in _batches([cut[key] for key in new])]
        if batches:
            with self._naming_faults(), _reading():
                self._loaded.transformer()  # memory that another thread allocates is seldom reused
        results = in_threads(lambda batch: self._run([cut[key][0] for key in batch]), batches)
        for batch, vectors in zip(progress.over(batches), results, strict=True):
            found.update(zip(batch, vectors, strict=True))
            self.cache.write({key: found[key].astype("<f2").tobytes() for key in batch})
        self._loaded.unload()
        return [Vectors(cut[key][0], found[key], *cut[key][1].T) for key in keys]

    def _cut(self, texts: Sequence[str]) -> list[tuple[Ints, Ints]]:
        with self._naming_faults(), _reading():
            return list(map(self._loaded.tokenizer(), texts))

    def _run(self, sentences: Sequence[Ints]) -> list[Floats]:
        with self._naming_faults(), _reading():
            return self._loaded.vectors(sentences)

    @contextmanager
    def _naming_faults(self) -> Iterator[None]:
        try:
            yield
        except EncoderError as error:
            raise type(error)(f"the encoder {self._name} cannot be used: {error.cause}") from error


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (EncoderError, MemoryError):
        raise
    except KeyError as error:
        raise EncoderError(f"its files lack {error}") from error
    except Exception as error:  # weights and tokenizers that are damaged fail in many ways
        raise EncoderError(f"its files are damaged, or do not fit together ({error})") from error


def _batches(cut: Sequence[tuple[Ints, Ints]]) -> Iterator[range]:
    start = size = 0
    for stop, (ids, _) in enumerate(cut, 1):
        size += len(ids)
        if size >= BATCH or stop == len(cut):
            yield range(start, stop)
            start, size = stop, 0
