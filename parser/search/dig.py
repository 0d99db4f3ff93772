"""Which arcs a Dependency Insertion Grammar allows (thesis, section 3.2.2).

An insertion needs only a tag and a side: either the dependent has an adjunct tree that waits for
the head's tag, or the head has a tree that waits for the dependent's. Where a word's own trees do
not allow it, those of its tag may, if they were seen more than three times.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from parser.core.fields import Fields
from parser.core.kernel import Flags, Ints, kernel
from parser.core.spelling import word_keys
from treebank import Scheme, Tree, elementary_trees

NOISE = 3
GOVERNOR, COMPLEMENT = range(2)


class DigArcs(NamedTuple):
    keys: Ints  # of each word plus its tag, sorted
    # [tag or len(tags) + key, GOVERNOR or COMPLEMENT, is on the right, tag]; a last tag for root
    waits: Flags

    def to_fields(self) -> dict[str, Any]:
        return {"keys": self.keys, "waits": self.waits}

    @classmethod
    def from_fields(cls, fields: Fields, tags: int) -> "DigArcs":
        keys = fields.array("keys", np.int64, None)
        return cls(keys, fields.array("waits", np.bool_, tags + len(keys), 2, 2, tags + 1))

    def unlexicalised(self) -> "DigArcs":
        return self._replace(keys=self.keys[:0])

    def allows(self, keys: Ints, tags: Ints, dependents: Ints, heads: Ints) -> Flags:
        """For arcs between nodes with these word keys and tags; a head past them is the root."""
        return _allows(self.keys, self.waits, keys + tags, tags, dependents, heads)


@kernel
def _allows(
    known: Ints, waits: Flags, keys: Ints, tags: Ints, dependents: Ints, heads: Ints
) -> Flags:
    root, own = waits.shape[3] - 1, tags.copy()
    for node, place in enumerate(np.searchsorted(known, keys)):
        if place < len(known) and known[place] == keys[node]:
            own[node] = root + place
    allowed = np.zeros(len(heads), np.bool_)
    for rows in (own, tags):
        for arc in range(len(heads)):
            d, h = dependents[arc], heads[arc]
            if h == len(keys):
                allowed[arc] |= waits[rows[d], GOVERNOR, 1, root]
            else:
                allowed[arc] |= waits[rows[d], GOVERNOR, int(h > d), tags[h]]
                allowed[arc] |= waits[rows[h], COMPLEMENT, int(d > h), tags[d]]
    return allowed


def extract_dig_arcs(
    trees: Iterable[Tree], scheme: Scheme, tags: Sequence[str], rejected: Collection[str] = ()
) -> DigArcs:
    """`rejected` rules, in the notation of the DIG file, support nothing."""
    numbers = {tag: number for number, tag in enumerate(tags)}
    found = [each for tree in trees for each in elementary_trees(tree, scheme)]
    own_tags = np.array([numbers[each.tag] for each in found], np.int64)
    keys, places = np.unique(word_keys([e.form for e in found]) + own_tags, return_inverse=True)
    counts = Counter((each.rule, each.order) for each in found)
    waits = np.zeros((len(tags) + len(keys), 2, 2, len(tags) + 1), np.bool_)
    for each, place in zip(found, places.tolist(), strict=True):
        if each.rule in rejected or each.lexical_rule in rejected:
            continue
        slots = [(COMPLEMENT, s.position > 0, numbers[s.tag]) for s in each.complements]
        above = each.governor
        slots.append((GOVERNOR, above.position > 0, numbers[above.tag]) if above else (0, True, -1))
        rows = [len(tags) + place] + [numbers[each.tag]] * (counts[each.rule, each.order] > NOISE)
        for row in rows:
            for role, right, tag in slots:
                waits[row, role, int(right), tag] = True
    return DigArcs(keys, waits)
