"""Features for how a word lies over the encoder's subwords, and what the probes are shown."""

import numpy as np

from parser.core.features import Templates, split
from parser.core.kernel import Ints
from parser.core.lattice import Lattice
from parser.core.sentence import Sentence
from parser.core.vectors import Vectors
from parser.scorers.default.crf import Instance
from parser.scorers.default.probe import Items, Probe

BOUNDARY_WEIGHT, TAG_WEIGHT = 0.5, 0.8
# `opens` and `closes`: whether a subword begins where the word does, and ends where it does.
_TEMPLATES = Templates(
    split("opens closes subwords, first opens, last closes, first last opens closes pieces"),
    own=["opens", "closes", "subwords", "pieces", "first", "last"],
)
_APART = 1 << 40  # keeps these features apart from others with the same small values


def with_subword_features(instance: Instance, sentence: Sentence) -> Instance:
    if sentence.vectors is None:
        return instance
    features = np.hstack([instance.features, _features(sentence.vectors, instance.lattice)])
    return instance._replace(features=features)


def _features(pieces: Vectors, words: Lattice) -> Ints:
    cuts = np.concatenate([[True], pieces.last[:-1] != pieces.first[1:], [True]])
    ids, _, first, last = pieces.over(words)
    sizes = np.minimum([last - first, words.end - words.start], 4)
    own = np.column_stack([cuts[words.start], cuts[words.end], *sizes, ids[first], ids[last]])
    own = np.ascontiguousarray(own + _APART)
    return _TEMPLATES(own, own, own)


def word_items(sentence: Sentence, words: Lattice) -> Items:
    """Each word, by its first and last subword."""
    assert sentence.vectors
    _, subwords, first, last = sentence.vectors.over(words)
    return Items(subwords, first, last, _features(sentence.vectors, words))


def boundary_items(sentence: Sentence) -> Items:
    """The end of each piece, between its last subword and the next piece's first."""
    subwords, first, last, features = word_items(sentence, Lattice.chain(len(sentence.pieces)))
    return Items(subwords, last, np.append(first[1:], last[-1]), features)


def add_boundary_prior(candidates: Instance, sentence: Sentence, probe: Probe) -> None:
    """Each word gains the log odds of a boundary at its end."""
    inside, between = probe.log_probabilities(boundary_items(sentence)).T
    candidates.prior[:, 0] += BOUNDARY_WEIGHT * (between - inside)[candidates.lattice.end - 1]


def add_tag_prior(tagging: Instance, sentence: Sentence, probe: Probe) -> None:
    """Each word and tag gains its log probability. The probe's last class is "not a word"."""
    logs = probe.log_probabilities(word_items(sentence, tagging.lattice))
    tagging.prior[:] += TAG_WEIGHT * logs[:, :-1]
