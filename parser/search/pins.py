"""Fixed heads, in arc scores and in finished trees."""

from collections.abc import Mapping, Sequence

import numpy as np

from parser.core.kernel import Flags
from parser.core.lattice import Lattice
from parser.core.sentence import Sentence

# Pins cost this much to break, not infinitely much, so that ones that cross still leave a tree.
PIN = 30.0


def pinned_out(sentence: Sentence, nodes: Lattice) -> Flags | None:
    """The arcs that go against a pin, laid out as the decoder's; None if there is none."""
    pins = [(p, g) for p, g in sentence.given.items() if g.head is not None or g.relation]
    if not pins:
        return None
    against = np.zeros((len(nodes.end), len(nodes.end) + 1), np.bool_)
    ends = np.append(nodes.end, 0)
    for piece, given in pins:
        against[nodes.start == piece] = ends == 0 if given.head is None else ends != given.head
    return against


def pinned_heads(sentence: Sentence, ends: Sequence[int]) -> dict[int, int]:
    """The fixed head of each word that has one, by id, given where the words end."""
    ids = {end: i for i, end in enumerate([0, *ends])}
    return {ids[p + 1]: ids[g.head] for p, g in sentence.given.items() if g.head is not None}


def join_tree(proposed: Sequence[int], pinned: Mapping[int, int]) -> list[int]:
    """A tree with every pinned arc, crossing or not, and as many proposed ones as then fit.

    What is left without a head goes under the root. Pins that are no part of any tree stay.
    """
    heads = dict(pinned)

    def top(word: int) -> int:
        for _ in proposed:
            if not heads.get(word):
                break
            word = heads[word]
        return word

    for word, head in enumerate(proposed, 1):
        if word not in heads and head and top(head) != word:
            heads[word] = head
    loose = [word for word in range(1, len(proposed) + 1) if word not in heads]
    roots = [word for word, head in heads.items() if head == 0]
    root = next(iter(roots or [top(proposed.index(0) + 1)]))
    heads |= {word: 0 if word == root else root for word in loose}
    return [heads[word] for word in range(1, len(proposed) + 1)]
