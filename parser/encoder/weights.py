"""An encoder's weights, read from safetensors files under the names that BERT gives them."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import ml_dtypes  # noqa: F401 - teaches numpy bfloat16, in which some models are published
import numpy as np
from safetensors import safe_open

from parser.core.kernel import Floats, Ints

# What other members of the family, and older files, call the same weights.
_SYNONYMS = {
    r"^(?:bert|roberta|distilbert|electra|camembert|model)\.": "",
    r"^transformer\.": "encoder.",
    r"\.gamma$": ".weight",
    r"\.beta$": ".bias",
    r"\.q_lin\.": ".self.query.",
    r"\.k_lin\.": ".self.key.",
    r"\.v_lin\.": ".self.value.",
    r"\.out_lin\.": ".output.dense.",
    r"\.sa_layer_norm\.": ".attention.output.LayerNorm.",
    r"\.ffn\.lin1\.": ".intermediate.dense.",
    r"\.ffn\.lin2\.": ".output.dense.",
    r"\.output_layer_norm\.": ".output.LayerNorm.",
}


class Weights:
    """Each read opens its file anew, so no file stays mapped in memory, or locked."""

    def __init__(self, files: Sequence[Path]) -> None:
        self._places: dict[str, tuple[Path, str]] = {}
        for path in files:
            with _opened(path) as file:
                self._places |= {_usual_name(name): (path, name) for name in file.keys()}  # noqa: SIM118

    def __contains__(self, name: str) -> bool:
        return name in self._places

    def shape(self, name: str) -> tuple[int, ...]:
        path, stored = self._places[name]
        with _opened(path) as file:
            return tuple(file.get_slice(stored).get_shape())

    def __getitem__(self, name: str) -> Floats:
        path, stored = self._places[name]
        with _opened(path) as file:
            return np.asarray(file.get_tensor(stored), np.float32)

    def rows(self, name: str, rows: Ints) -> Floats:
        """Some rows of a table. That of the vocabulary is most of a model, and is not loaded."""
        path, stored = self._places[name]
        distinct, places = np.unique(rows, return_inverse=True)
        with _opened(path) as file:
            table = file.get_slice(stored)
            found = np.concatenate([table[row : row + 1] for row in distinct.tolist()])
        return np.asarray(found, np.float32)[places]


def _opened(path: Path) -> Any:
    return safe_open(path, framework="numpy")


def _usual_name(name: str) -> str:
    for pattern, usual in _SYNONYMS.items():
        name = re.sub(pattern, usual, name)
    return name
