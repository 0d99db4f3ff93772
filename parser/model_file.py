"""The model file: a zip of numpy arrays (npz), one of which is JSON text. It holds no code.

The JSON has all the fields, with null for each array. An array is stored under its field's path,
such as `parser.tagger.weights`. 32-bit weights are stored in 16 bits.
"""

import io
import json
import math
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from parser.core.fields import FieldError, Fields
from parser.model_versions import VERSION, upgraded
from treebank import TreebankError

FORMAT = "espalier-model"
MOST_BYTES = 1 << 30  # unzipped; a model of 3,000 trees has a twentieth of this


def write(fields: Mapping[str, Any]) -> bytes:
    arrays: dict[str, Any] = {}
    header = _without_arrays({**fields, "format": FORMAT, "version": VERSION}, (), arrays)
    arrays["header"] = np.frombuffer(json.dumps(header, sort_keys=True).encode(), np.uint8)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, array in arrays.items():
            stored = array.astype(np.float16) if array.dtype == np.float32 else array
            np.save(member := io.BytesIO(), stored, allow_pickle=False)
            # ZipInfo's date is fixed, so the same training gives the same bytes.
            entry = zipfile.ZipInfo(f"{name}.npy")
            archive.writestr(entry, member.getvalue(), zipfile.ZIP_DEFLATED, compresslevel=1)
    return file.getvalue()


@contextmanager
def reading(data: bytes) -> Iterator[Fields]:
    """The fields, in the current version. A failure in the block means a damaged file."""
    try:
        if not data.startswith(b"PK"):
            raise ValueError("not a zip")
        with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
            _check_sizes(arrays.zip)
            header = json.loads(arrays["header"].tobytes())
            if header["format"] != FORMAT:
                raise ValueError("another format")
            fields = Fields(upgraded(_with_arrays(header, (), arrays)))
        yield fields
    except TreebankError:
        raise
    except FieldError as error:
        raise TreebankError(f'this model is damaged: its "{error}" cannot be used') from error
    except Exception as error:  # a zip, an array header and JSON each fail in many ways
        raise TreebankError("this is not an Espalier model, or it is damaged") from error


def as_stored(fields: Mapping[str, Any]) -> Fields:
    """Round the weights in place, as a file keeps them, so that saving a model changes no parse."""
    arrays: dict[str, Any] = {}
    header = _without_arrays(fields, (), arrays)
    for array in arrays.values():
        if array.dtype == np.float32:
            array[...] = array.astype(np.float16)
    return Fields(_with_arrays(header, (), arrays))


def _without_arrays(value: Any, path: tuple[str, ...], arrays: dict[str, Any]) -> Any:
    if isinstance(value, np.ndarray):
        arrays[".".join(path)] = value
        return None
    if isinstance(value, Mapping):
        return {key: _without_arrays(each, (*path, key), arrays) for key, each in value.items()}
    if isinstance(value, list):
        return [_without_arrays(each, (*path, str(i)), arrays) for i, each in enumerate(value)]
    return value


def _with_arrays(value: Any, path: tuple[str, ...], arrays: Any) -> Any:
    if value is None and (name := ".".join(path)) in arrays:
        array = np.ascontiguousarray(arrays[name])
        return array.astype(np.float32) if array.dtype == np.float16 else array
    if isinstance(value, dict):
        return {key: _with_arrays(each, (*path, key), arrays) for key, each in value.items()}
    if isinstance(value, list):
        return [_with_arrays(each, (*path, str(i)), arrays) for i, each in enumerate(value)]
    return value


def _check_sizes(archive: Any) -> None:
    """numpy sets aside the memory that an array's header asks for, before it reads any."""
    if sum(entry.file_size for entry in archive.infolist()) > MOST_BYTES:
        raise TreebankError(f"this model unzips to more than {MOST_BYTES >> 20:,} MB")
    for entry in archive.infolist():
        with archive.open(entry) as member:
            if np.lib.format.read_magic(member) != (1, 0):
                raise ValueError("not an array")
            shape, _, kind = np.lib.format.read_array_header_1_0(member)
            if math.prod(shape) * kind.itemsize > entry.file_size:
                raise ValueError("shorter than its header says")
