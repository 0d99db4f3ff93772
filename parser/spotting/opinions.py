"""What the rest of a treebank says each label should be.

Three maximum-entropy models guess a word's tag, head and relation from all else in its tree. Each
word is judged by models that were trained on the other folds, and so never saw it.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from parser.core.features import Learner, Templates, new_weights, score, softmax, split
from parser.core.kernel import Floats, Ints
from parser.core.progress import Progress
from parser.spotting.families import OWN, ROLES, family, possible_heads
from parser.spotting.table import COLUMNS, RELATION, TAG, Table

FOLDS, EPOCHS, BATCH = 5, 4, 32
RATE, DROPOUT = 0.12, 0.3
HEAD_RATE = 0.06
CROSSING = 3.0  # what a crossing arc costs, in a treebank with too few to learn that from

_TAG = split("""
    d.word, d.lemma, d.other, d.feats, d.classes, d.prefix, d.suffix, d.shape, d.word d.relation,
    d.relation side, d.relation h.tag side, d.relation marks, d.relation children, d.word marks,
    d.relation d.classes, d.word db.tag, d.word da.tag, d.word db.word, d.word da.word,
    d.word h.tag side, d.word h.word, db.tag da.tag, db.word d.relation, da.word d.relation,
    db.tag dbb.tag, da.tag daa.tag, l.word l.relation, r.tag r.relation, l.tag l.relation,
    h.word d.relation, d.before d.after, d.word d.before, d.word r.relation, d.word h.relation,
    d.prefix d.relation, d.shape d.relation, h.relation d.relation
""")
_RELATION = split("""
    d.tag side, d.word side, d.word d.tag, h.tag d.tag side, h.tag d.tag distance, d.lemma side,
    h.word d.tag side, h.tag d.word side, h.word d.word, h.tag d.tag l.word side,
    h.word d.tag marks, h.tag d.tag l.relation r.relation side, h.tag d.tag r.word,
    d.tag ll.word h.tag, l.word d.word, h.word d.tag l.word, h.tag d.tag marks side,
    h.tag d.tag children side, h.word d.tag gap, h.tag d.tag s.relation side,
    h.tag d.tag s.word side, h.tag d.tag o.relation side, h.tag d.tag h.relation side,
    h.tag d.tag db.tag da.tag, h.tag d.tag db.word, h.tag d.tag da.word, h.tag d.tag hb.word,
    h.tag d.tag d.before spaces side, h.tag d.tag siblings side, d.word marks, d.tag d.prefix,
    d.tag d.suffix side, d.word distance, d.feats h.tag side, d.other h.other side,
    h.tag d.tag l.relation side gap, h.tag d.tag hl.word, d.word h.relation, h.tag d.tag e.word,
    h.word d.tag s.relation
""")
_ARC = split("""
    h.tag, h.word, h.relation, h.tag d.tag distance, h.tag d.tag gap, h.tag d.tag depth, h.tag twin,
    h.tag h.relation depth, h.tag d.word, h.tag d.word gap, h.tag l.word, h.word l.word,
    h.word twin, h.tag l.word depth, h.tag l.word h.relation, h.tag l.word hl.word,
    h.tag s.relation, h.word gap, h.tag s.word, h.tag o.relation, h.tag s.relation o.relation,
    h.tag siblings, h.tag g.tag g_side, h.tag h.relation g.tag, h.tag spaces, h.tag spaces d.before,
    h.tag h.relation spaces, h.tag hb.tag, h.tag ha.tag, h.tag hb.word, h.tag e.word,
    h.tag e.tag gap, h.tag hl.word, h.tag marks, h.relation marks, d.word h.relation,
    d.word s.relation, h.word s.relation, crossings, h.tag db.word, h.tag da.word,
    h.tag l.word s.relation, h.feats d.feats, h.other d.other, distance
""")
_HEAD = [
    *(f"d.relation side {template}" for template in _ARC),
    *split("""
        h.word d.word, h.lemma d.lemma, h.word d.tag side, h.tag d.word side, h.tag d.tag distance,
        h.tag d.tag depth side, h.tag d.tag l.word, h.tag h.relation spaces side, s.word d.word
    """),
]
_TEMPLATES = [Templates(templates, ROLES, COLUMNS, OWN) for templates in (_TAG, _HEAD, _RELATION)]


class Opinion(NamedTuple):
    """For each word."""

    annotated: Floats  # the probability of its label
    rival: Ints  # the likeliest other label; a head is a row of the table
    chance: Floats  # the rival's probability


def opinions(table: Table, crossing: bool, progress: Progress) -> list[Opinion]:
    """On tags, heads and relations."""
    words = np.arange(len(table))
    own_family = family(table, words, table.heads, np.zeros_like(words))
    tag, head, relation = _TEMPLATES
    return [
        _classify(table, tag(table.rows, *own_family), TAG, progress.part(0, 0.2)),
        _attach(table, head, crossing, progress.part(0.2, 0.7)),
        _classify(table, relation(table.rows, *own_family), RELATION, progress.part(0.7, 1)),
    ]


def _train(
    examples: Ints, weights: Floats, rate: float, step: Callable[[Learner, Ints], None]
) -> Floats:
    learner, random = Learner(weights, rate, DROPOUT), np.random.default_rng(0)
    for epoch in range(EPOCHS):
        learner.rate = rate * (1 - epoch / EPOCHS)
        for batch in np.array_split(random.permutation(examples), len(examples) // BATCH + 1):
            if len(batch):
                step(learner, batch)
    return weights


def _classify(table: Table, features: Ints, column: int, progress: Progress) -> Opinion:
    labels, folds = table.rows[:-1, column], table.sentence % FOLDS
    classes = int(labels.max()) + 1
    chances = np.zeros((len(table), classes), np.float32)

    def step(learner: Learner, batch: Ints) -> None:
        gradient = softmax(learner.score(features[batch]))
        gradient[np.arange(len(batch)), labels[batch]] -= 1
        learner.update(features[batch], gradient)

    for fold in progress.over(range(FOLDS)):
        zeros = new_weights(min(16 * len(table), (1 << 24) // classes), classes)
        weights = _train(np.flatnonzero(folds != fold), zeros, RATE, step)
        chances[folds == fold] = softmax(score(weights, features[folds == fold], 0, 0.0))
    words = np.arange(len(table))
    annotated = chances[words, labels]
    chances[words, labels] = 0
    return Opinion(annotated, chances.argmax(axis=1), chances.max(axis=1))


def _attach(table: Table, templates: Templates, crossing: bool, progress: Progress) -> Opinion:
    words, heads, crossings = possible_heads(table, crossing)
    features = templates(table.rows, *family(table, words, heads, crossings * crossing))
    right, folds = heads == table.heads[words], table.sentence % FOLDS
    sizes = np.bincount(words, minlength=len(table))
    firsts, scores = np.cumsum(sizes) - sizes, np.zeros(len(words))

    def step(learner: Learner, batch: Ints) -> None:
        groups = np.repeat(np.arange(len(batch)), sizes[batch])
        arcs = (
            np.arange(len(groups))
            + (firsts[batch] - np.cumsum(sizes[batch]) + sizes[batch])[groups]
        )
        gradient = _normalised(learner.score(features[arcs])[:, 0], groups) - right[arcs]
        learner.update(features[arcs], gradient[:, None])

    # A crossing arc is a candidate only because it was annotated, which a model must not learn.
    teaches = sizes > 1
    teaches[words[right & (crossings > 0) & (not crossing)]] = False
    for fold in progress.over(range(FOLDS)):
        zeros = new_weights(min(64 * len(table), 1 << 22), 1)
        weights = _train(np.flatnonzero(teaches & (folds != fold)), zeros, HEAD_RATE, step)
        held_out = folds[words] == fold
        scores[held_out] = score(weights, features[held_out], 0, 0.0)[:, 0]
    chances = _normalised(scores - CROSSING * (crossings.clip(max=2) * (not crossing)), words)

    opinion = Opinion(np.ones(len(table)), table.heads.copy(), np.zeros(len(table)))
    opinion.annotated[words[right]] = chances[right]
    others = np.flatnonzero(~right)
    others = others[np.argsort(chances[others], kind="stable")]  # the likeliest is written last
    opinion.rival[words[others]], opinion.chance[words[others]] = heads[others], chances[others]
    return opinion


def _normalised(scores: Floats, groups: Ints) -> Floats:
    weights: Floats = np.exp(scores.astype(np.float64).clip(-300, 300))
    weights /= np.bincount(groups, weights)[groups]
    return weights
