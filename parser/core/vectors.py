"""What a pretrained encoder made of a sentence, laid over its pieces or its words."""

from typing import NamedTuple

from parser.core.kernel import Floats, Ints
from parser.core.lattice import Lattice


class Vectors(NamedTuple):
    """The encoder cuts the text in its own way, so two words may share a subword."""

    ids: Ints  # of the subwords, in the encoder's vocabulary
    subwords: Floats  # [subword, unit], in 16 bits
    first: Ints  # for each piece or word, the first and the last subword that it overlaps
    last: Ints

    def over(self, words: Lattice) -> "Vectors":
        """From pieces to the words that span them."""
        return self._replace(first=self.first[words.start], last=self.last[words.end - 1])
