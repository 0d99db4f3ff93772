"""A model's use of its encoder: sentences' vectors, standardised as they were in training."""

import threading
from collections import OrderedDict
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple, Self

import numpy as np

from parser.core.fields import Fields
from parser.core.kernel import Floats, Ints
from parser.core.progress import Progress
from parser.core.sentence import Sentence
from parser.core.vectors import Vectors
from parser.encoder.errors import EncoderError
from parser.encoder.pretrained import Encoder, EncoderIdentity

REMEMBERED = 20_000  # subwords of the latest sentences: 30 MB, for a base-sized encoder
PRIOR_SUBWORDS = 30  # as how many of a treebank's subwords those of all the treebanks count
MOST_DEVIATIONS = 10


class Scaling(NamedTuple):
    """The mean and the standard deviation of each unit."""

    mean: Floats
    deviation: Floats

    def __call__(self, subwords: Floats) -> Floats:
        scaled: Floats = (subwords - self.mean) / self.deviation
        return scaled.clip(-MOST_DEVIATIONS, MOST_DEVIATIONS).astype(np.float16)


class SentenceEncoder:
    """It remembers the latest texts, so an edit and its re-parse encode nothing."""

    def __init__(
        self, identity: EncoderIdentity, scaling: Scaling, encoder: Encoder | None = None
    ) -> None:
        self.identity, self._scaling, self._encoder = identity, scaling, encoder
        self._latest: OrderedDict[str, Vectors] = OrderedDict()
        self._lock = threading.Lock()

    @classmethod
    def fit(
        cls, encoder: Encoder, treebanks: Sequence[Sequence[Sentence]], progress: Progress
    ) -> Self:
        """Give all the sentences their vectors. The first treebank is the model's own.

        Each is standardised apart, which takes out much of what tells its language from another.
        """
        written = [[_written(sentence) for sentence in each] for each in treebanks]
        texts = [text for each in written for text, _ in each]
        encoded = encoder.encode_for_training(texts, progress)[::-1]
        groups = [[encoded.pop() for _ in each] for each in treebanks]
        moments = np.array([_moments(each, encoder.width) for each in groups])
        moments += PRIOR_SUBWORDS * moments.sum(axis=0) / moments[:, 0].sum(axis=0)
        means, squares = moments[:, 1] / moments[:, 0], moments[:, 2] / moments[:, 0]
        scalings = list(map(Scaling, means, np.sqrt((squares - means**2).clip(1e-6))))
        for sentences, places, group, scaling in zip(
            treebanks, written, groups, scalings, strict=True
        ):
            group.reverse()  # popping frees each raw array as its scaled one is made
            for sentence, (_, characters) in zip(sentences, places, strict=True):
                raw = group.pop()
                scaled = raw._replace(subwords=scaling(raw.subwords))
                sentence.vectors = _by_piece(scaled, characters)
        return cls(encoder.identity, scalings[0], encoder)

    def to_fields(self) -> dict[str, Any]:
        name, revision, fingerprint = self.identity
        return {
            "name": name,
            "revision": revision,
            "fingerprint": fingerprint,
            "mean": self._scaling.mean,
            "deviation": self._scaling.deviation,
        }

    @classmethod
    def from_fields(cls, fields: Fields) -> Self:
        name, revision = fields.value("name", str), fields.value("revision", str | None)
        fields.require(revision is None or revision.isalnum(), "revision")
        mean = fields.array("mean", np.float64, None)
        deviation = fields.array("deviation", np.float64, len(mean))
        fields.require(len(mean) and deviation.min() > 0, "deviation")
        identity = EncoderIdentity(name, revision, fields.value("fingerprint", str))
        return cls(identity, Scaling(mean, deviation))

    @property
    def width(self) -> int:
        return len(self._scaling.mean)

    def using(self, encoder: Encoder) -> Self:
        """With this copy of its encoder, which must have the same files."""
        return type(self)(self.identity, self._scaling, self._checked(encoder))

    def attach(self, sentences: Sequence[Sentence]) -> None:
        """Set their `vectors`. Several at once are quicker than one by one."""
        written = list(map(_written, sentences))
        with self._lock:  # the editor asks two things at once about a sentence that it opens
            if new := list(dict.fromkeys(text for text, _ in written if text not in self._latest)):
                name, revision, _ = self.identity
                self._encoder = self._encoder or self._checked(Encoder(name, revision=revision))
                for text, raw in zip(new, self._encoder.encode(new), strict=True):
                    self._latest[text] = raw._replace(subwords=self._scaling(raw.subwords))
            for sentence, (text, characters) in zip(sentences, written, strict=True):
                sentence.vectors = _by_piece(self._latest[text], characters)
                self._latest.move_to_end(text)
            if new:
                size = sum(len(each.ids) for each in self._latest.values())
                while size > REMEMBERED and len(self._latest) > len(sentences):
                    size -= len(self._latest.popitem(last=False)[1].ids)

    def _checked(self, encoder: Encoder) -> Encoder:
        ours, theirs = self.identity, encoder.identity
        if ours.fingerprint != theirs.fingerprint or encoder.width != self.width:
            raise EncoderError(
                f"the encoder {theirs.name} is not the one that this model was trained with: its "
                f"files' hash is {theirs.fingerprint[:12]}, and that of {ours.name} was "
                f"{ours.fingerprint[:12]}. Put those files back, or train the model again"
            )
        return encoder


def _written(sentence: Sentence) -> tuple[str, Ints]:
    """The text to encode, and each piece's first and last character in it.

    It is the same however the sentence is cut into words. The words of a multiword token are set
    apart where they do not spell it, as "de le" does not spell "du".
    """
    gaps, starts = list(sentence.spaced), [start for start, _ in sentence.rows]
    words, space = sentence.source.words, sentence.scheme.space_tag
    for first, last, token in sentence.source.multiword_tokens:
        if "".join(word.form for word in words[first - 1 : last]) != token.form:
            for start in starts[first:last]:
                gaps[start] = True
    pieces = list(sentence.pieces)
    for piece, given in sentence.given.items():
        if space and given.tag == space:
            pieces[piece] = " "
    parts = [" " * gap + piece for gap, piece in zip(gaps, pieces, strict=True)]
    ends = np.array(list(accumulate(map(len, parts))))
    characters = np.array([ends - list(map(len, pieces)), ends - 1])
    return "".join(parts) or " ", characters.clip(0, max(ends[-1] - 1, 0))


def _by_piece(vectors: Vectors, characters: Ints) -> Vectors:
    return vectors._replace(first=vectors.first[characters[0]], last=vectors.last[characters[1]])


def _moments(sentences: Sequence[Vectors], width: int) -> Floats:
    """[3, unit]: the count, the sum and the sum of squares."""
    moments = np.zeros((3, width))
    for sentence in sentences:
        values = sentence.subwords.astype(np.float64)
        moments[0] += len(values)
        moments[1:] += values.sum(axis=0), np.square(values).sum(axis=0)
    return moments
