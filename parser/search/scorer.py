"""What the search asks of a model that scores lattices."""

from typing import Protocol

from parser.core.inventory import Inventory
from parser.core.kernel import Flags, Floats, Ints
from parser.core.sentence import Sentence
from parser.search.nodes import Nodes, Words

LEAST_WORD = 0.005  # the posterior that keeps a word in the running


class ArcScores(Protocol):
    """A scorer's opinion of one lattice."""

    def arcs(self, sentence: Sentence, against: Flags | None) -> tuple[Floats, Floats]:
        """Scores and probabilities, in the decoder's layout. Pins rule out those `against`."""

    def relation_probabilities(self, paths: Ints, heads: Ints, ends: Ints) -> Floats:
        """[word, relation], for trees that lie end to end: their nodes, and their heads as ids."""


class Scorer(Protocol):
    @property
    def inventory(self) -> Inventory: ...

    @property
    def calibration(self) -> Floats:
        """The weights that turn its probabilities into confidences."""

    def words(self, sentence: Sentence, least: float = LEAST_WORD) -> Words:
        """The words whose posterior is `least` or more, with those of their tags."""

    def arc_scores(self, nodes: Nodes) -> ArcScores: ...
