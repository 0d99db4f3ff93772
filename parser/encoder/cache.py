"""Where the vectors of training sentences are kept, so that retraining need not encode them."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Protocol

import platformdirs

FOLDER = platformdirs.user_cache_path("espalier") / "vectors"
MOST_BYTES = 1 << 30


class VectorCache(Protocol):
    """A key is a hash of the encoder and the sentence. A cache may forget any of them."""

    def read(self, keys: Sequence[str]) -> Iterator[tuple[str, bytes]]:
        """Those that it has. Each training asks once, for all that it needs."""

    def write(self, vectors: Mapping[str, bytes]) -> None: ...


class FolderCache:
    """A file for each sentence. Past MOST_BYTES, those that were last used longest ago go."""

    def __init__(self, folder: Path | None = None) -> None:
        self._folder = folder or FOLDER

    def read(self, keys: Sequence[str]) -> Iterator[tuple[str, bytes]]:
        for key in keys:
            with suppress(OSError):
                yield key, (self._folder / key).read_bytes()
                os.utime(self._folder / key)
        with suppress(OSError):
            self._trim()

    def write(self, vectors: Mapping[str, bytes]) -> None:
        with suppress(OSError):  # a full or read-only disk must not stop the training
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            for key, data in vectors.items():
                (draft := self._folder / f"{key}.{os.getpid()}").write_bytes(data)
                draft.replace(self._folder / key)

    def _trim(self) -> None:
        size, stats = 0, {path: path.stat() for path in self._folder.iterdir()}
        for path in sorted(stats, key=lambda path: -stats[path].st_mtime):
            size += stats[path].st_size
            if size > MOST_BYTES:
                path.unlink()
