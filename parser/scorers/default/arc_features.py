"""The features of the linear arc model, for the arcs that the network finds plausible."""

from itertools import product

import numpy as np

from parser.core.features import Templates, split
from parser.core.kernel import Floats, Ints, kernel
from parser.core.lattice import Lattice, best_path, surroundings
from parser.core.word_table import COLUMNS, FEATURES, agreement
from parser.search.nodes import GENERAL, TAG, Nodes, distance

COUNTED = 12  # general tags, the commonest first, that are counted between head and dependent

_BOTH_WAYS = split("""
    h.tag d.tag, h.word h.tag d.tag, h.tag d.word d.tag, h.word d.word, h.word h.tag, d.word d.tag,
    h.tag, d.tag, h.general d.general, h.tag d.tag hb.tag db.tag, h.tag d.tag ha.tag db.tag,
    h.tag d.tag hb.tag da.tag, h.tag d.tag ha.tag da.tag, h.tag d.tag hb.tag, h.tag d.tag ha.tag,
    h.tag d.tag db.tag, h.tag d.tag da.tag, h.tag d.tag spaces
""")
_WITH_SIDE = split("""
    h.word d.general, h.general d.word, h.tag d.tag hb.word, h.tag d.tag ha.word,
    h.tag d.tag db.word, h.tag d.tag da.word, h.word d.tag db.word, h.word d.tag db.tag,
    h.word d.tag da.tag, h.tag d.word hb.tag, h.tag d.word ha.tag, h.tag d.word db.tag,
    h.tag d.word da.tag, h.tag d.tag hb.word db.word, h.tag d.tag hb.tag hbb.tag,
    h.tag d.tag db.tag dbb.tag, h.tag d.tag da.tag daa.tag, h.tag d.tag dbb.word,
    h.tag d.tag like_head like_dependent, h.tag d.tag db.tag like_head, h.tag d.word like_head,
    h.word d.tag like_dependent, h.tag d.tag db.word like_head, h.tag d.tag hb.tag like_head,
    h.tag d.tag h.before h.after d.before d.after, h.tag d.word spaces, h.tag d.tag db.tag spaces,
    h.tag d.tag same, h.tag d.tag present, h.tag d.tag h.first d.first, h.tag d.tag h.shape d.shape,
    h.general d.general ha.general db.general, h.general d.general hb.general da.general,
    h.general d.general hb.general db.general, h.general d.general ha.general da.general
""") + [f"h.tag d.tag between{i}" for i in range(COUNTED)]
_MORPHOLOGY = split("""
    h.lemma d.tag, h.tag d.lemma, h.lemma d.lemma, h.other d.other, h.other d.tag, h.tag d.other,
    h.other d.other distance, h.tag d.tag agreement, h.tag d.tag agreement distance,
    h.feats d.tag, h.tag d.feats, h.lemma d.feats, h.other d.other db.other,
    h.other d.other hb.other, h.other d.other da.other, h.other d.other ha.other
""") + [f"h.tag d.tag h.f{i} d.f{i}" for i in range(FEATURES)]
_PLAIN = [
    *map(" ".join, product(_BOTH_WAYS, ["side", "distance"])),
    *(f"{template} side" for template in _WITH_SIDE),
]
_TEMPLATES = {
    given: Templates(
        _PLAIN + [f"{template} side" for template in _MORPHOLOGY] * given,
        # The head and the dependent, each with the likeliest two nodes before and after it.
        roles=["hbb", "hb", "h", "ha", "haa", "dbb", "db", "d", "da", "daa"],
        columns=COLUMNS,
        own=split("side, distance, spaces, like_head, like_dependent, same, agreement, present")
        + [f"between{i}" for i in range(COUNTED)],
    )
    for given in (False, True)
}


def arc_features(nodes: Nodes, dependents: Ints, heads: Ints, morphology: bool) -> Ints:
    around = surroundings(nodes.lattice, nodes.prior)
    roles = np.concatenate([around[heads], around[dependents]], axis=1)
    own = _own(nodes.lattice, nodes.prior, nodes.table, nodes[7:], dependents, heads)
    return _TEMPLATES[morphology](nodes.table, roles, own)


@kernel
def plausible(arcs: Floats, prior: Floats, most: int) -> tuple[Ints, Ints]:
    """The dependents and heads of each node's `most` best arcs.

    One is always to the root, whose scores do not compare with those of other heads.
    """
    n, most = len(arcs), min(most, len(arcs) + 1)
    dependents, heads = np.empty(n * most, np.int64), np.empty(n * most, np.int64)
    scores, size = np.empty(n + 1), 0
    for d in range(n):
        scores[n] = np.inf
        for h in range(n):
            scores[h] = arcs[d, h] + prior[h]
        for _ in range(most):
            h = int(np.argmax(scores))
            if scores[h] > -np.inf:
                dependents[size], heads[size], scores[h] = d, h, -np.inf
                size += 1
    return dependents[:size], heads[:size]


@kernel
def _own(
    lattice: Lattice,
    prior: Floats,
    table: Ints,
    places: tuple[Ints, Ints, Ints],
    dependents: Ints,
    heads: Ints,
) -> Ints:
    start, end = lattice
    first, last, spaces = places
    n, positions = len(start), end.max() + 1
    # ended[p, g] counts the likeliest path's nodes of general tag g that end by position p.
    ended = np.zeros((positions, max(COUNTED, table[:, GENERAL].max() + 1)), np.int64)
    for node in best_path(lattice, prior):
        for p in range(end[node], positions):
            ended[p, table[node, GENERAL]] += 1
    own = np.zeros((len(heads), 8 + COUNTED), np.int64)
    for arc in range(len(heads)):
        d, h = dependents[arc], heads[arc]
        begin, stop = (0, start[d]) if h == n else (end[min(d, h)], start[max(d, h)])
        like_head, like_dependent = table[d if h == n else h, GENERAL], table[d, GENERAL]
        own[arc, 0], own[arc, 1] = (h > d) + (h == n), distance(first, last, d, h)
        own[arc, 2] = min(abs(spaces[d] - (0 if h == n else spaces[h])), 3)
        own[arc, 3] = min(ended[stop, like_head] - ended[begin, like_head], 3)
        own[arc, 4] = min(ended[stop, like_dependent] - ended[begin, like_dependent], 3)
        own[arc, 5] = (table[d, 0] == table[h, 0]) + 2 * (table[d, TAG] == table[h, TAG])
        own[arc, 6] = agreement(table, d, h)
        for tag in range(COUNTED):
            own[arc, 8 + tag] = min(ended[stop, tag] - ended[begin, tag], 2)
            own[arc, 7] |= (own[arc, 8 + tag] > 0) << tag
    return own
