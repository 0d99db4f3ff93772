"""How many networks the default preset trains, on what input, and how much their scores count."""

from typing import NamedTuple

from parser.scorers.default.examples import ALL_KINDS, RAW, TAGGED, WORDS, Kinds
from parser.scorers.default.syntax import Mixture
from parser.search.preset import TrainingSet

SMALL_TREEBANK = 10_000  # words; below it there is time for more networks, and most to gain


class Plan(NamedTuple):
    """Lattices and strings of words call for different weights. So halfway through its epochs a
    network may fork, and the copy goes on with strings alone."""

    networks: int
    embeddings: int  # rows, at most
    epochs: int
    before_fork: Kinds
    lattices: Kinds
    strings: Kinds | None
    mixture: Mixture


_STRINGS = TAGGED, TAGGED, WORDS
_LARGE = Plan(1, 1 << 16, 24, ALL_KINDS, ALL_KINDS, None, Mixture(0.4, 0.5, 0.5, 0.5))
_SMALL = _LARGE._replace(networks=2)
_ENCODED = Plan(
    4, 1 << 15, 16, _STRINGS, (WORDS, RAW, RAW), _STRINGS, Mixture(0.55, 0.18, 0.7, 0.4)
)


def plan_for(data: TrainingSet) -> Plan:
    if data.width:  # 40 epochs for 100 trees, and 60 for a few dozen
        epochs = min(60, round(400 / (len(data.trees) + 1) ** 0.5))
        plan = _ENCODED._replace(epochs=max(_ENCODED.epochs, epochs))
    else:
        plan = _SMALL if sum(len(gold.tags) for gold in data.trees) < SMALL_TREEBANK else _LARGE
    if data.inventory.crossing:  # such trees are never decoded over a lattice
        return plan._replace(before_fork=ALL_KINDS, lattices=ALL_KINDS, strings=None)
    return plan
