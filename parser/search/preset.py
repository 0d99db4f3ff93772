"""The one interface behind a `Model`: the trained presets and the written grammars all have it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple, Self

from parser.core.fields import Fields
from parser.core.gold import Gold
from parser.core.inventory import Inventory
from parser.core.lexicon import Lexicon
from parser.core.progress import Progress
from parser.core.sentence import Reading, Sentence
from parser.search.dig import DigArcs
from parser.search.scorer import Scorer
from treebank import Dictionary, TreebankError


class Preset(ABC):
    """It must parse. What else it cannot do, it refuses."""

    @abstractmethod
    def readings(self, sentence: Sentence, k: int, pipeline: bool) -> list[Reading]:
        """Up to k parses that keep what the sentence fixes, best first."""

    @property
    def scorer(self) -> Scorer | None:
        """Its lattice and scores, which give alternatives and which a grammar can prune."""
        return None

    def with_dictionary(self, dictionary: Dictionary) -> Self:
        raise TreebankError("only a model of the default preset takes words after training")

    def to_fields(self) -> dict[str, Any]:
        raise TreebankError("only a trained model can be saved, and without a grammar")


class TrainingSet(NamedTuple):
    trees: Sequence[Gold]
    tagged: Sequence[Gold]  # sentences with words and tags alone
    related: Sequence[Gold]  # from other treebanks
    inventory: Inventory
    lexicon: Lexicon
    dig: DigArcs
    width: int  # of the sentences' vectors; 0 with no encoder


class TrainedPreset(Preset):
    """One that learns from trees, and is kept in a model file."""

    transfers: ClassVar[bool] = False  # whether it learns from an encoder and related treebanks

    @classmethod
    @abstractmethod
    def train(cls, data: TrainingSet, progress: Progress) -> Self: ...

    @abstractmethod
    def to_fields(self) -> dict[str, Any]: ...

    @classmethod
    @abstractmethod
    def from_fields(cls, fields: Fields, width: int) -> Self:
        """`width` is that of the model's encoder, or 0."""
