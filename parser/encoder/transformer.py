"""The forward pass of BERT (Devlin et al., 2019) and its relatives, in numpy."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from itertools import islice, pairwise
from typing import Any, NamedTuple

import numpy as np

from parser.core.kernel import Floats, Ints, kernel
from parser.encoder.folder import FAMILY
from parser.encoder.weights import Weights

_WORDS = "embeddings.word_embeddings.weight"
LONGEST_INPUT = 512  # subwords


class Affine(NamedTuple):
    weight: Floats  # [output, input], or one scale for each unit of a layer norm
    bias: Floats

    def __call__(self, x: Floats) -> Floats:
        y: Floats = x @ self.weight.T
        y += self.bias
        return y


class Layer(NamedTuple):
    query: Affine
    key: Affine
    value: Affine
    attended: Affine
    attended_norm: Affine
    widened: Affine
    narrowed: Affine
    output_norm: Affine


_LAYER_PARTS = (
    *("attention.self.query", "attention.self.key", "attention.self.value"),
    *("attention.output.dense", "attention.output.LayerNorm"),
    *("intermediate.dense", "output.dense", "output.LayerNorm"),
)


class Transformer:
    """Syntax shows best in the middle layers: of twelve, it runs eight and averages the last five.

    Stored models and cached vectors depend on that choice. `config` is the model's config.json.
    """

    def __init__(self, config: Mapping[str, Any], weights: Weights) -> None:
        def affine(name: str) -> Affine:
            return Affine(weights[f"{name}.weight"], weights[f"{name}.bias"])

        self._weights = weights
        self._heads = config.get("num_attention_heads") or config["n_heads"]
        self._epsilon = config.get("layer_norm_eps", 1e-12)
        first = config.get("pad_token_id", 1) + 1 if FAMILY[config["model_type"]] else 0
        self._positions = weights["embeddings.position_embeddings.weight"][first:]
        if (types := "embeddings.token_type_embeddings.weight") in weights:
            self._positions = self._positions + weights[types][0]
        self._norm = affine("embeddings.LayerNorm")
        projected = "embeddings_project.weight" in weights  # ELECTRA's are narrower than its layers
        self._projection = affine("embeddings_project") if projected else None
        count = config.get("num_hidden_layers") or config["n_layers"]
        depth, self._skipped = math.ceil(2 * count / 3), count // 4
        self._layers = [
            Layer._make(affine(f"encoder.layer.{number}.{part}") for part in _LAYER_PARTS)
            for number in range(depth)
        ]

    def vectors(
        self, sentences: Sequence[Ints], opening: list[int], closing: list[int]
    ) -> list[Floats]:
        """[subword, unit] for each sentence's ids, which are read between the two marks."""
        room = min(len(self._positions), LONGEST_INPUT) - len(opening) - len(closing)
        windows = [
            (i, *each) for i, ids in enumerate(sentences) for each in _windows(len(ids), room)
        ]
        found: list[list[Floats]] = [[] for _ in sentences]
        # Many windows at once would take memory without bound.
        for batch in (windows,) if len(windows) == len(sentences) else zip(windows):
            inputs = [np.array([*opening, *sentences[i][read], *closing]) for i, read, _ in batch]
            total = reduce(np.add, islice(self.layers(inputs), self._skipped, None))
            mean = (total / (len(self._layers) - self._skipped)).astype(np.float16)
            start = len(opening)
            for (i, _, kept), ids in zip(batch, inputs, strict=True):
                found[i].append(mean[start:][kept])
                start += len(ids)
        return [np.concatenate(parts) for parts in found]

    def layers(self, inputs: Sequence[Ints]) -> Iterator[Floats]:
        """Each layer's output, [subword, unit], for inputs that lie end to end with no padding."""
        bounds = list(pairwise(np.cumsum([0, *map(len, inputs)]).tolist()))
        positions = np.concatenate([self._positions[: len(ids)] for ids in inputs])
        x = self._normed(self._weights.rows(_WORDS, np.concatenate(inputs)) + positions, self._norm)
        if self._projection:
            x = self._projection(x)
        for layer in self._layers:
            query, key, value = layer.query(x), layer.key(x), layer.value(x)
            mixed = [self._attend(query[a:b], key[a:b], value[a:b]) for a, b in bounds]
            x = self._normed(x + layer.attended(np.concatenate(mixed)), layer.attended_norm)
            x = self._normed(x + layer.narrowed(_gelu(layer.widened(x))), layer.output_norm)
            yield x

    def _attend(self, query: Floats, key: Floats, value: Floats) -> Floats:
        n = len(query)
        query, key, value = (
            x.reshape(n, self._heads, -1).swapaxes(0, 1) for x in (query, key, value)
        )
        scores = query @ key.swapaxes(1, 2) * np.float32(query.shape[2] ** -0.5)  # [head, n, n]
        scores -= scores.max(axis=2, keepdims=True)
        shares = np.exp(scores.clip(-60))  # a smaller share is denormal, and slow
        shares /= shares.sum(axis=2, keepdims=True)
        mixed: Floats = (shares @ value).swapaxes(0, 1).reshape(n, -1)
        return mixed

    def _normed(self, x: Floats, norm: Affine) -> Floats:
        x -= x.mean(axis=1, keepdims=True)
        x /= np.sqrt(np.square(x).mean(axis=1, keepdims=True) + self._epsilon)
        x *= norm.weight
        x += norm.bias
        return x


def _windows(length: int, room: int) -> Iterator[tuple[slice, slice]]:
    """The stretches to read, and the part of each to keep: not its edges, which lack context."""
    margin, done = room // 8, 0
    while done < length:
        start = max(0, min(done - margin, length - room))
        stop = length if start + room >= length else start + room - margin
        yield slice(start, start + room), slice(done - start, stop - start)
        done = stop


@kernel
def _gelu(x: Floats) -> Floats:
    """x times the normal distribution function of x, in place.

    erf is formula 7.1.28 of Abramowitz and Stegun: it needs no exp, and so vectorises.
    """
    flat, one = x.ravel(), np.float32(1)
    a1, a2, a3 = np.float32(0.0705230784), np.float32(0.0422820123), np.float32(0.0092705272)
    a4, a5, a6 = np.float32(0.0001520143), np.float32(0.0002765672), np.float32(0.0000430638)
    for i in range(len(flat)):
        size = abs(flat[i])
        z = min(size * np.float32(0.5**0.5), np.float32(6))
        power = one + z * (a1 + z * (a2 + z * (a3 + z * (a4 + z * (a5 + z * a6)))))
        for _ in range(4):
            power *= power
        flat[i] = np.float32(0.5) * (flat[i] + size * (one - one / power))
    return x
