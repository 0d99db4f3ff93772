"""Which of a model's files are read. Nothing else is downloaded or opened, so none of it runs."""

import hashlib
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from parser.encoder.errors import EncoderError

# By `model_type`: whether positions are numbered from after the padding's id, as in RoBERTa.
FAMILY = {
    "bert": False,
    "distilbert": False,
    "electra": False,
    "roberta": True,
    "xlm-roberta": True,
    "camembert": True,
}
_TOKENIZERS = (["tokenizer.json"], ["vocab.txt"], ["vocab.json", "merges.txt"])


class ModelFolder(NamedTuple):
    config: dict[str, Any]
    files: list[Path]  # config.json, the tokenizer's, and then the weights

    @property
    def path(self) -> Path:
        return self.files[0].parent

    @property
    def weights(self) -> list[Path]:
        return [path for path in self.files if path.suffix == ".safetensors"]

    def fingerprint(self) -> str:
        """A hash of the files' contents, the same for a download and for a copy of it."""
        whole = hashlib.sha256()
        for path in self.files:
            with path.open("rb") as file:
                whole.update(hashlib.file_digest(file, "sha256").digest())
        return whole.hexdigest()

    def stamp(self) -> list[tuple[int, int]]:
        """Changes when a file does, and is quick to take."""
        return [(stat.st_size, stat.st_mtime_ns) for stat in map(Path.stat, self.files)]


def gather(fetch: Callable[[str], Path | None]) -> ModelFolder:
    """`fetch` gives a file by its name, or None if the model has none. The weights come last."""

    def required(name: str) -> Path:
        if path := fetch(name):
            return path
        raise EncoderError(f"it has no {name}")

    files = [required("config.json")]
    _check_family(config := _json(files[0]))
    if not (names := next((each for each in _TOKENIZERS if fetch(each[0])), None)):
        raise EncoderError(
            "it has no tokenizer.json, vocab.txt or vocab.json. The transformers library writes "
            "the first: load the model's tokenizer there, and save it to a folder with the model"
        )
    files += map(required, names)
    if names == ["vocab.txt"] and (settings := fetch("tokenizer_config.json")):
        files.append(settings)
    if weights := fetch("model.safetensors"):
        return ModelFolder(config, [*files, weights])
    if not (index := fetch("model.safetensors.index.json")):
        raise EncoderError(
            "it has no model.safetensors. Weights in other formats are not read, since a pickle "
            "can run code. The transformers library converts them: load the model there, and save "
            "it to a folder"
        )
    shards = sorted({Path(name).name for name in _json(index)["weight_map"].values()})
    return ModelFolder(config, [*files, *map(required, shards)])


def _check_family(config: dict[str, Any]) -> None:
    kind = config.get("model_type")
    if not isinstance(kind, str) or kind not in FAMILY:
        raise EncoderError(f'its model_type is "{kind}", and not one of {", ".join(FAMILY)}')
    if "AutoModel" in config.get("auto_map", {}):
        raise EncoderError("it needs code of its own, which Espalier never runs")
    usual = {"position_embedding_type": "absolute", "hidden_act": "gelu", "activation": "gelu"}
    for key, value in usual.items():
        if not str(config.get(key, value)).startswith(value):
            raise EncoderError(f'its {key} is "{config[key]}", and only "{value}" is supported')


def _json(path: Path) -> dict[str, Any]:
    try:
        if isinstance(value := json.loads(path.read_bytes()), dict):
            return value
    except ValueError as error:
        raise EncoderError(f"its {path.name} is not JSON: {error}") from None
    raise EncoderError(f"its {path.name} is not a JSON object")
