"""The tree: all that CoNLL-U says of a sentence. Trees are immutable, and may be partial."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")


class Word(NamedTuple):
    """One row, with its cells as written. Its id is its place in the tree, from 1."""

    form: str
    lemma: str = "_"
    upos: str = "_"
    xpos: str = "_"
    feats: str = "_"
    head: int | None = None  # 0 is the root
    relation: str = "_"
    deps: str = "_"
    misc: str = "_"
    extra: tuple[str, ...] = ()  # the cells of columns that CoNLL-U lacks

    @property
    def space_after(self) -> bool:
        return "SpaceAfter=No" not in self.misc.split("|")

    def with_space_after(self, space: bool) -> Self:
        if space == self.space_after:
            return self
        items = [item for item in self.misc.split("|") if item not in ("_", "SpaceAfter=No")]
        return self._replace(misc="|".join(items if space else [*items, "SpaceAfter=No"]) or "_")


class MultiwordToken(NamedTuple):
    """The written form of words `first` to `last`."""

    first: int
    last: int
    row: Word


class EmptyNode(NamedTuple):
    """The node with id `after.number`."""

    after: int
    number: int
    row: Word


@dataclass(frozen=True, slots=True)
class Tree:
    words: tuple[Word, ...]
    comments: tuple[str, ...] = ()  # whole lines, with their "#"
    multiword_tokens: tuple[MultiwordToken, ...] = ()
    empty_nodes: tuple[EmptyNode, ...] = ()
    columns: tuple[str, ...] = COLUMNS  # those of the file it came from

    def comment(self, key: str) -> str | None:
        """The value of the first `# key = value` comment."""
        for line in self.comments:
            if _key(line) == key:
                return line.partition("=")[2].strip()
        return None

    def with_comment(self, key: str, value: str | None) -> Self:
        """Set `# key = value` where it stands, or last. None removes it."""
        if value == self.comment(key):
            return self
        kept = [line for line in self.comments if _key(line) != key]
        if value is not None:
            place = next((i for i, c in enumerate(self.comments) if _key(c) == key), len(kept))
            kept.insert(place, f"# {key} = {value}")
        return replace(self, comments=tuple(kept))

    def with_words(self, words: Iterable[Word]) -> Self:
        return replace(self, words=tuple(words))

    @property
    def sent_id(self) -> str | None:
        return self.comment("sent_id")

    def tokens(self) -> Iterator[MultiwordToken]:
        """The tokens as written: a plain word is a token from its id to its id."""
        starts = {token.first: token for token in self.multiword_tokens}
        first = 1
        while first <= len(self.words):
            token = starts.get(first) or MultiwordToken(first, first, self.words[first - 1])
            yield token
            first = max(first, token.last) + 1

    def children(self) -> list[list[int]]:
        """The ids of each word's dependents, indexed by id; entry 0 has the roots."""
        children: list[list[int]] = [[] for _ in range(len(self.words) + 1)]
        for dependent, word in enumerate(self.words, 1):
            if word.head is not None:
                children[word.head].append(dependent)
        return children


def _key(comment: str) -> str | None:
    key, equals, _ = comment[1:].partition("=")
    return key.strip() if equals else None
