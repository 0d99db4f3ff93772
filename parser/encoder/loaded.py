"""An encoder's tokenizer and layers in memory. They are large, so a process has one copy."""

import threading
from collections.abc import Sequence
from weakref import WeakValueDictionary

from parser.core.kernel import Floats, Ints
from parser.encoder.errors import EncoderError
from parser.encoder.folder import ModelFolder
from parser.encoder.subwords import SubwordTokenizer
from parser.encoder.transformer import Transformer
from parser.encoder.weights import Weights


class LoadedEncoder:
    """Each part is read when it is first needed."""

    def __init__(self, folder: ModelFolder) -> None:
        self._folder, self._stamp, self._lock = folder, folder.stamp(), threading.Lock()
        self.fingerprint, self._weights = folder.fingerprint(), Weights(folder.weights)
        self.width = self._weights.shape("encoder.layer.0.output.LayerNorm.bias")[0]
        self._tokenizer: SubwordTokenizer | None = None
        self._transformer: Transformer | None = None

    @property
    def is_unchanged(self) -> bool:
        try:
            return self._folder.stamp() == self._stamp
        except OSError:
            return False

    def tokenizer(self) -> SubwordTokenizer:
        with self._lock:
            self._require_unchanged()
            self._tokenizer = self._tokenizer or SubwordTokenizer(self._folder.path)
            return self._tokenizer

    def transformer(self) -> Transformer:
        with self._lock:
            self._require_unchanged()
            self._transformer = self._transformer or Transformer(self._folder.config, self._weights)
            return self._transformer

    def vectors(self, sentences: Sequence[Ints]) -> list[Floats]:
        tokenizer = self.tokenizer()
        return self.transformer().vectors(sentences, tokenizer.opening, tokenizer.closing)

    def unload(self) -> None:
        with self._lock:
            self._tokenizer = self._transformer = None

    def _require_unchanged(self) -> None:
        if not self.is_unchanged:
            raise EncoderError("its files were changed or removed while it was in use")


_in_use: WeakValueDictionary[object, LoadedEncoder] = WeakValueDictionary()


def load(folder: ModelFolder) -> LoadedEncoder:
    key = *folder.files, *folder.stamp()
    return _in_use.get(key) or _in_use.setdefault(key, LoadedEncoder(folder))
