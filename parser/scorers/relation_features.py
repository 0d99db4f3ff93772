"""The features of the linear relation model, which sees the whole tree."""

import numpy as np

from parser.core.features import Templates, split
from parser.core.kernel import Ints, kernel
from parser.core.word_table import COLUMNS, FEATURES, agreement
from parser.search.nodes import TAG

_PLAIN = split("""
    d.tag side, d.word side, d.word d.tag, h.tag d.tag side, h.tag d.tag distance,
    h.word d.tag side, h.tag d.word side, h.word d.word,
    h.tag d.tag l.word side, h.tag d.tag l.tag r.tag side,
    h.tag d.tag r.word, d.tag ll.word h.tag, h.word d.tag l.word, h.tag d.tag children side,
    h.tag d.tag s.tag side, h.tag d.tag s.word side, h.tag d.tag o.tag side, h.tag d.tag g.tag side,
    h.tag d.tag db.tag da.tag, h.tag d.tag db.word, h.tag d.tag da.word, h.tag d.tag hb.word,
    h.tag d.tag d.before h.after side, h.tag d.tag size side, h.tag d.tag siblings side,
    h.word d.tag size distance, d.tag d.first, d.tag d.s2 side, d.word size distance, l.word d.word
""")
_MORPHOLOGY = split("""
    h.lemma d.tag side, d.lemma h.tag, h.other d.other side, d.other h.tag l.other, d.feats h.tag,
    d.tag h.tag agreement, h.lemma d.feats, h.feats d.tag d.f0
""") + [f"h.tag d.tag d.f{i} h.f{i}" for i in range(FEATURES)]
_TEMPLATES = {
    given: Templates(
        _PLAIN + _MORPHOLOGY * given,
        # Dependent, head, grandparent; the dependent's first, second and last children; its inner
        # and outer siblings; the words before and after it, and before the head.
        roles=["d", "h", "g", "l", "ll", "r", "s", "o", "db", "da", "hb"],
        columns=COLUMNS,
        own=["side", "distance", "children", "siblings", "size", "agreement"],
    )
    for given in (False, True)
}


@kernel
def families(table: Ints, paths: Ints, heads: Ints, ends: Ints) -> tuple[Ints, Ints, Ints]:
    """The roles and own values of the words of several trees, and each word's row among those.

    The trees lie end to end: words as rows of the table, and heads as ids. A word shares its row
    with its like in the first tree, so that ten candidates cost little more than one.
    """
    roles, own = np.empty((len(paths), 11), np.int64), np.empty((len(paths), 6), np.int64)
    rows, first = np.empty(len(paths), np.int64), np.full(len(table), -1)
    size, begin = 0, 0
    for end in ends:
        tree_roles, tree_own = _family(table, paths[begin:end], heads[begin:end])
        for i in range(end - begin):
            row, same = first[paths[begin + i]], first[paths[begin + i]] >= 0
            for column in range(roles.shape[1]):
                roles[size, column] = tree_roles[i, column]
                same = same and roles[row, column] == roles[size, column]
            for column in range(own.shape[1]):
                own[size, column] = tree_own[i, column]
                same = same and own[row, column] == own[size, column]
            rows[begin + i] = row if same else size
            if row < 0:
                first[paths[begin + i]] = size
            size += not same
        begin = end
    return roles[:size], own[:size], rows


def family_features(table: Ints, roles: Ints, own: Ints, morphology: bool) -> Ints:
    return _TEMPLATES[morphology](table, roles, own)


def relation_features(table: Ints, path: Ints, heads: Ints, morphology: bool) -> Ints:
    """For the one tree whose words are the table's rows `path`, and whose heads are ids."""
    return family_features(table, *_family(table, path, heads), morphology)


@kernel
def _family(table: Ints, path: Ints, heads: Ints) -> tuple[Ints, Ints]:
    n, edge = len(path), len(table) - 1
    rows = np.full(n + 2, edge)  # by id
    rows[1:-1] = path
    roles, own = np.full((n, 11), edge), np.zeros((n, 6), np.int64)
    latest, tags = np.zeros(n + 1, np.int64), np.zeros(n + 1, np.int64)
    for d in range(1, n + 1):
        h = heads[d - 1]
        roles[d - 1, 0], roles[d - 1, 1] = rows[d], rows[h]
        roles[d - 1, 8], roles[d - 1, 9] = rows[d - 1], rows[d + 1]
        own[d - 1, 0], own[d - 1, 5] = (h > d) + 2 * (h == 0), agreement(table, rows[d], rows[h])
        if h == 0:
            continue
        roles[d - 1, 2], roles[d - 1, 10] = rows[heads[h - 1]], rows[h - 1]
        own[d - 1, 1] = max(-5, min(h - d, 5))
        bit = 1 << (2 * table[rows[d], TAG] + (d > h)) % 62
        own[h - 1, 2] |= bit
        own[h - 1, 4] = min(own[h - 1, 4] + 1, 3)
        if d > h:
            roles[h - 1, 5] = rows[d]
        elif roles[h - 1, 3] == edge or roles[h - 1, 4] == edge:
            roles[h - 1, 3 + (roles[h - 1, 3] != edge)] = rows[d]
        previous = latest[h]
        if previous > 0 and (previous > h) == (d > h):
            roles[d - 1, 6 if d > h else 7] = rows[previous]
            roles[previous - 1, 7 if d > h else 6] = rows[d]
        own[d - 1, 3] = tags[h]
        latest[h] = d
        tags[h] |= bit
    return roles, own
