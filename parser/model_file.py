"""The model file: a zip of numpy arrays (npz), one of which is JSON text. It holds no code."""

import io
import json
import math
import zipfile
from dataclasses import fields, is_dataclass
from typing import TYPE_CHECKING, Any, TypeVar, cast, get_args, get_origin, get_type_hints

import numpy as np

from parser.model_check import MisfitError, check
from parser.multiword import Expansions
from parser.presets import PRESETS
from treebank import Scheme, TreebankError

if TYPE_CHECKING:
    from parser.model import Model

FORMAT, VERSION = "espalier-model", 1
MOST_BYTES = 1 << 30  # unzipped; a model of 3,000 trees has a twentieth of this
AnyModel = TypeVar("AnyModel", bound="Model")


def _parts(kind: Any) -> dict[str, Any]:
    """The typed fields of a record; nothing for an array or a JSON value."""
    if is_dataclass(kind):
        return {field.name: get_type_hints(kind)[field.name] for field in fields(kind)}
    return get_type_hints(kind) if hasattr(kind, "_fields") else {}


def _pack(value: Any, name: str, arrays: dict[str, Any]) -> Any:
    if isinstance(value, np.ndarray):
        arrays[name] = value.astype(np.float16) if value.dtype == np.float32 else value
        return None
    if type(value) is tuple:
        return [_pack(item, f"{name}.{i}", arrays) for i, item in enumerate(value)]
    parts = _parts(type(value))
    return {p: _pack(getattr(value, p), f"{name}.{p}", arrays) for p in parts} or value


def _unpack(kind: Any, value: Any, name: str, arrays: Any) -> Any:
    if name in arrays:
        array = np.ascontiguousarray(arrays[name])
        return array.astype(np.float32) if array.dtype == np.float16 else array
    if get_origin(kind) is tuple:
        items = enumerate(value)
        return tuple(_unpack(get_args(kind)[0], item, f"{name}.{i}", arrays) for i, item in items)
    if parts := _parts(kind):
        return kind(**{p: _unpack(k, value[p], f"{name}.{p}", arrays) for p, k in parts.items()})
    return value


def rounded(parser: Any) -> Any:
    """The parser with its weights as the file keeps them, so that saving changes no parse."""
    arrays: dict[str, Any] = {}
    return _unpack(type(parser), _pack(parser, "", arrays), "", arrays)


def dump(model: "Model") -> bytes:
    if type(model._parser) is not PRESETS.get(model.preset):
        raise TreebankError("only a trained model can be saved, and without a grammar")
    arrays: dict[str, Any] = {}
    header = {
        "format": FORMAT,
        "version": VERSION,
        "preset": model.preset,
        "language": model.language,
        "scheme": model.scheme.to_json(),
        "parser": _pack(model._parser, "parser", arrays),
        "expansions": _pack(model._expansions, "expansions", arrays),
    }
    arrays["header"] = np.frombuffer(json.dumps(header, sort_keys=True).encode(), np.uint8)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, array in arrays.items():
            np.save(member := io.BytesIO(), array, allow_pickle=False)
            # ZipInfo's date is fixed, so the same training gives the same bytes.
            entry = zipfile.ZipInfo(f"{name}.npy")
            archive.writestr(entry, member.getvalue(), zipfile.ZIP_DEFLATED, compresslevel=1)
    return file.getvalue()


def load(kind: type[AnyModel], data: bytes) -> AnyModel:
    try:
        if not data.startswith(b"PK"):
            raise ValueError("not a zip")
        with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
            _check_sizes(arrays.zip)
            header = json.loads(arrays["header"].tobytes())
            if (header["format"], header["version"]) != (FORMAT, VERSION):
                raise TreebankError(
                    f"this model has format version {header['version']}, and this Espalier reads "
                    f"version {VERSION}: upgrade Espalier, or train the model again"
                )
            model = kind(
                Scheme.from_json(header["scheme"]),
                header["language"],
                header["preset"],
                _unpack(PRESETS[header["preset"]], header["parser"], "parser", arrays),
                _unpack(Expansions, header["expansions"], "expansions", arrays),
            )
        if not isinstance(model.language, str):
            raise MisfitError("language")
        check(cast(Any, model._parser), model._expansions)
    except TreebankError:
        raise
    except MisfitError as error:
        raise TreebankError(f"this model is damaged: its {error} cannot be used") from error
    except Exception as error:  # a zip, an array header and JSON each fail in many ways
        raise TreebankError("this is not an Espalier model, or it is damaged") from error
    return model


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
