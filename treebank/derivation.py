"""Builds dependency trees from elementary trees by insertion (Sudprasert 2010, section 2).

Only the slots' tags, relations and exact positions are read, never the words that filled them.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from treebank.dig import ElementaryTree


class Insertion(NamedTuple):
    host: int  # the place in the sentence of the tree that takes this one in; 0 for the root
    relation: str
    position: int  # among the host's dependents, as in a Slot


def derivations(
    trees: Sequence[ElementaryTree],
    root_relation: str,
    permits: Callable[[int, int], bool] = lambda word, host: True,
) -> Iterator[tuple[Insertion, ...]]:
    """Each way to join the trees, given in word order, into one with no slot left open.

    There can be exponentially many; `permits` narrows the choice among the hosts that fit.
    """
    options = [
        [each for each in _insertions(trees, word, root_relation) if permits(word, each.host)]
        for word in range(1, len(trees) + 1)
    ]
    slots = {
        Insertion(host, slot.relation, slot.position)
        for host, tree in enumerate(trees, 1)
        for slot in tree.complements
    }
    pending: list[tuple[Insertion, ...]] = [()]
    while pending:
        made = pending.pop()
        if len(made) < len(trees):
            pending += ((*made, each) for each in options[len(made)] if _follows(made, each))
        elif slots <= set(made):
            yield made


def _insertions(trees: Sequence[ElementaryTree], word: int, root: str) -> Iterator[Insertion]:
    """An adjunct's tree has a slot for its host; any other fills a host's slot, or is the root."""
    tree = trees[word - 1]
    if not tree.governor:
        yield Insertion(0, root, 1)
    for host, other in enumerate(trees, 1):
        if slot := tree.governor:
            fitting = [(slot.relation, -slot.position)] if slot.tag == other.tag else []
        else:
            fitting = [(s.relation, s.position) for s in other.complements if s.tag == tree.tag]
        for relation, position in fitting:
            if position * (word - host) > 0:
                yield Insertion(host, relation, position)


def _follows(made: tuple[Insertion, ...], new: Insertion) -> bool:
    """Whether the next word can go there: each host's dependents must run ..., -2, -1, 1, 2, ..."""
    word = len(made) + 1
    own = [each.position for each in made if each.host == word]
    if own and own[-1] != -1:
        return False
    siblings = [e.position for e in made if e.host == new.host and e.position * new.position > 0]
    if siblings[-1] + 1 != new.position if siblings else new.position > 1:
        return False
    above = new.host
    while 0 < above < word:
        above = made[above - 1].host
    return above != word
