"""Whether a model's parts fit together. Kernels do not check indices, so a file must pass this."""

from typing import Any, get_args, get_origin, get_type_hints

import numpy as np

from parser.default.calibration import confidences
from parser.default.crf import Crf
from parser.default.network import Network, new_network
from parser.default.preset import DefaultParser
from parser.inventory import Inventory
from parser.lexicon import AS_TAG, Lexicon, hash_table
from parser.licences import Licences
from parser.multiword import Expansions
from parser.thesis.preset import ThesisParser

MOST_LABELS, MOST_NETWORKS = 2_000, 8
MOST_WEIGHT = 1e4  # a trained weight is under 100
_EVIDENCE = 8  # columns, for each word


class MisfitError(ValueError):
    """Names the part."""


def check(parser: DefaultParser | ThesisParser, expansions: Expansions) -> None:
    _values(expansions)
    for table in (expansions.tokens, expansions.prefixes, expansions.suffixes):
        _require(all(words and all(words) for words in table.values()), "multiword tokens")
    if isinstance(parser, DefaultParser):
        _default(parser)
    else:
        _thesis(parser)


def _default(parser: DefaultParser) -> None:
    syntax, (lexicon, segmenter, tagger) = parser.syntax, parser.analyser
    tags, relations = _inventory(syntax.inventory)
    _lexicon(lexicon, tags)
    _crf(segmenter, 1, "segmenter")
    _crf(tagger, tags, "tagger")
    _licences(syntax.licences, tags)
    _require(0 < len(syntax.networks) <= MOST_NETWORKS, "networks")
    blank = new_network(1, tags, relations, np.random.default_rng(0))
    for network in syntax.networks:
        _hashed(network.embeddings, blank.embeddings.shape[1], "embeddings")
        for name in Network._fields[1:]:
            _array(getattr(network, name), np.float32, getattr(blank, name).shape, name)
    _hashed(syntax.arcs, 1, "arcs")
    _hashed(syntax.relations, relations, "relations")
    _array(parser.calibration, np.float64, (None, 4), "calibration")
    confidences(parser.calibration, np.full((1, _EVIDENCE), 0.5))  # numpy checks the shape


def _thesis(parser: ThesisParser) -> None:
    """Only what its kernels read. The rest is numpy's, which checks for itself."""
    tags, relations = _inventory(parser.inventory)
    _licences(parser.licences, tags)
    _hashed(parser.relations, relations, "relations")
    _require(parser.vocabulary.emissions.shape[1:] == (tags,), "vocabulary")
    _require(parser.vocabulary.unknown.shape[1:] == (tags,), "vocabulary")
    _array(parser.trigrams, np.float32, (tags + 1,) * 3, "trigrams")


def _inventory(inventory: Inventory) -> tuple[int, int]:
    _values(inventory)
    tags, relations = len(inventory.tags), len(inventory.relations)
    _require(0 < tags <= MOST_LABELS and 0 < relations <= MOST_LABELS, "labels")
    _require(len(inventory.general_tags) == tags, "generalised tags")
    _require(all(0 <= number < tags for number in inventory.general_tags), "generalised tags")
    return tags, relations


def _lexicon(lexicon: Lexicon, tags: int) -> None:
    for column in (lexicon.keys, lexicon.listed, lexicon.dictionary, lexicon.rows):
        _array(column, np.int64, (len(lexicon.keys),), "lexicon")
    _array(lexicon.counts, np.int64, (None, AS_TAG + tags), "word counts")
    _require(lexicon.counts.min() >= 0, "word counts")
    _require(lexicon.rows.min() >= 0 and lexicon.rows.max() < len(lexicon.counts), "lexicon")
    _require(len(np.unique(lexicon.keys)) == len(lexicon.keys), "lexicon")
    _array(lexicon.slots, np.int32, (None,), "hash table")
    _require(np.array_equal(lexicon.slots, hash_table(lexicon.keys)), "hash table")


def _crf(crf: Crf, labels: int, name: str) -> None:
    _hashed(crf.weights, labels, name)
    _array(crf.transitions, np.float64, (labels + 1, labels), name)
    _require(np.abs(crf.transitions).max() < 100, name)  # they are exponentiated as they are


def _licences(licences: Licences, tags: int) -> None:
    _array(licences.keys, np.int64, (None,), "grammar")
    _array(licences.waits, np.bool_, (tags + len(licences.keys), 2, 2, tags + 1), "grammar")


def _hashed(weights: Any, classes: int, name: str) -> None:
    _array(weights, np.float32, (None, classes), name)
    _require(len(weights).bit_count() == 1, name)


def _array(array: Any, kind: type, shape: tuple[int | None, ...], name: str) -> None:
    _require(isinstance(array, np.ndarray) and array.dtype == kind, name)
    _require(array.ndim == len(shape), name)
    _require(all(b in (a, None) for a, b in zip(array.shape, shape, strict=True)), name)
    if array.dtype.kind == "f" and array.size:
        _require(-MOST_WEIGHT < array.min() <= array.max() < MOST_WEIGHT, name)


def _values(record: Any) -> None:
    for name, kind in get_type_hints(type(record)).items():
        _require(_is(getattr(record, name), kind), name)


def _is(value: Any, kind: Any) -> bool:
    if get_origin(kind) is list:
        return isinstance(value, list) and all(_is(item, get_args(kind)[0]) for item in value)
    if get_origin(kind) is dict:
        return isinstance(value, dict) and all(_is(v, get_args(kind)[1]) for v in value.values())
    return isinstance(value, kind)


def _require(holds: Any, part: str) -> None:
    if not holds:
        raise MisfitError(part)
