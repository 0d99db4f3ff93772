"""From the models' probabilities, which are too sure, to confidences that come true.

Each of the four confidences is a logistic regression on a word's evidence, fitted on sentences
that the models had not yet seen.
"""

from collections.abc import Iterable

import numpy as np

from parser.core.gold import Gold
from parser.core.kernel import Floats, kernel
from parser.core.sentence import Reading
from parser.search.ranking import Ranked
from parser.search.scorer import Scorer

# The raw probabilities count as this many observations, which steadies a tiny treebank's fit.
TRUST = 10.0
# The weights, [input, confidence], where no tree can be held back: all odds are much shortened.
UNCALIBRATED = np.vstack([0.4 * np.eye(18, 4), np.full(4, -0.5)])


@kernel
def _inputs(evidence: Floats) -> Floats:
    """Each probability and its log odds; the log odds of the head and the relation again, as far
    as both words' tags were sure; and a constant."""
    size = evidence.shape[1]
    inputs = np.ones((len(evidence), 2 * size + 3))
    for word, row in enumerate(evidence):
        for column, value in enumerate(row):
            value = min(max(value, 1e-4), 1 - 1e-4)
            inputs[word, column], inputs[word, size + column] = np.log(value / (1 - value)), value
        sure = (row[5] * row[7]) ** 4
        inputs[word, -3], inputs[word, -2] = sure * inputs[word, 2], sure * inputs[word, 3]
    return inputs


def readings_of(ranked: Ranked, scorer: Scorer) -> list[Reading]:
    """The trees one by one, with their labels by name and their confidences."""
    inventory = scorer.inventory
    spans = list(zip(ranked.words.start.tolist(), ranked.words.end.tolist(), strict=True))
    tags = [inventory.tags[tag] for tag in ranked.tags.tolist()]
    relations = [inventory.relations[label] for label in ranked.relations.tolist()]
    heads, confidence = ranked.heads.tolist(), confidences(scorer.calibration, ranked.evidence)
    return [
        Reading(spans[tree], tags[tree], heads[tree], relations[tree], confidence[tree], score)
        for tree, score in zip(ranked.trees, ranked.scores.tolist(), strict=True)
    ]


def confidences(weights: Floats, evidence: Floats) -> Floats:
    """[word, (boundary, tag, head, relation)]"""
    odds: Floats = np.exp(_inputs(evidence) @ weights)
    return odds / (1 + odds)


def calibrate(parses: Iterable[tuple[Ranked, Gold]]) -> Floats:
    from sklearn.linear_model import LogisticRegression  # slow to import, and parsing needs none

    judged = [(ranked.evidence, _outcomes(ranked, gold)) for ranked, gold in parses]
    if not judged:
        return UNCALIBRATED
    evidence, outcomes = (np.vstack(column) for column in zip(*judged, strict=True))
    inputs, weights = _inputs(evidence), []
    for measure in range(4):
        known = ~np.isnan(outcomes[:, measure])
        raw = evidence[:, measure].clip(1e-4, 1 - 1e-4) * TRUST / len(evidence)
        right = raw + np.where(known, outcomes[:, measure], 0)
        wrong = TRUST / len(evidence) + known - right
        labels = np.repeat([1, 0], len(inputs))
        model = LogisticRegression(fit_intercept=False, solver="newton-cholesky")
        model.fit(np.vstack([inputs, inputs]), labels, np.append(right, wrong.clip(0)))
        weights.append(model.coef_[0])
    return np.array(weights).T


def _outcomes(ranked: Ranked, gold: Gold) -> Floats:
    """1 or 0 for each confidence; NaN for the relation of a word whose head is wrong."""
    spans = zip(*np.array(gold.words).tolist(), strict=True)
    ids = {span: number for number, span in enumerate(spans, 1)}
    found = zip(*np.array(ranked.words).tolist(), strict=True)
    gold_id = np.array([0, *(ids.get(span, -1) for span in found)])
    word, place = gold_id[1:] > 0, gold_id[1:].clip(1) - 1
    head = word & (gold.heads[place] == gold_id[ranked.heads])
    relation = np.where(head, gold.relations[place] == ranked.relations, np.nan)
    return np.array([word, word & (gold.tags[place] == ranked.tags), head, relation]).T
