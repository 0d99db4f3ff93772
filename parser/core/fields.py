"""Reading the named fields of a model file. Kernels do not check indices, so each read is checked.

Every part of a model has `to_fields`, which gives a dict of arrays, JSON values and further such
dicts, and `from_fields`. The names belong to the file format: they stay when the code is renamed.
"""

from collections.abc import Mapping
from typing import Any, get_args, get_origin

import numpy as np

MOST_WEIGHT = 1e4  # a trained weight is under 100


class FieldError(ValueError):
    """A field is missing, or does not fit the others. The message is its name."""


class Fields:
    def __init__(self, values: Mapping[str, Any], name: str = "") -> None:
        self._values, self._prefix = values, f"{name}." if name else ""

    def has(self, name: str) -> bool:
        return self._values.get(name) is not None

    def require(self, holds: Any, name: str) -> None:
        if not holds:
            raise FieldError(self._prefix + name)

    def value(self, name: str, kind: Any) -> Any:
        """A JSON value of a type such as `bool`, `str | None` or `dict[str, list[str]]`."""
        self.require(name in self._values and _is(self._values[name], kind), name)
        return self._values[name]

    def number(self, name: str) -> float:
        self.require(abs(self.value(name, int | float)) < MOST_WEIGHT, name)
        return float(self._values[name])

    def part(self, name: str) -> "Fields":
        return Fields(self.value(name, dict), self._prefix + name)

    def parts(self, name: str) -> list["Fields"]:
        parts = enumerate(self.value(name, list[dict]))  # type: ignore[type-arg]
        return [Fields(part, f"{self._prefix}{name}.{number}") for number, part in parts]

    def array(self, name: str, kind: type, *shape: int | None, logs: bool = False) -> Any:
        """None in the shape allows any size. Only `logs` may hold minus infinity."""
        array = self.value(name, np.ndarray)
        self.require(array.dtype == kind and array.ndim == len(shape), name)
        self.require(all(b in (a, None) for a, b in zip(array.shape, shape, strict=True)), name)
        if array.dtype.kind == "f" and array.size:
            self.require(array.max() < MOST_WEIGHT and (logs or array.min() > -MOST_WEIGHT), name)
        return array

    def hashed(self, name: str, classes: int | None) -> Any:
        """Weights whose row is found by the low bits of a feature's hash."""
        weights = self.array(name, np.float32, None, classes)
        self.require(len(weights).bit_count() == 1, name)
        return weights


def _is(value: Any, kind: Any) -> bool:
    if get_origin(kind) is list:
        return isinstance(value, list) and all(_is(item, get_args(kind)[0]) for item in value)
    if get_origin(kind) is dict:
        return isinstance(value, dict) and all(_is(v, get_args(kind)[1]) for v in value.values())
    return isinstance(value, kind)
