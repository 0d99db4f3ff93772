"""A request, as the matcher reads it."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import regex

from treebank.errors import TreebankError


class RequestError(TreebankError):
    """A request that cannot be read or answered. Lines and columns count from 1."""

    column: int | None = None

    def __str__(self) -> str:
        return (
            f"line {self.line}, column {self.column}: {self.cause}" if self.column else self.cause
        )


class Deadline:
    def __init__(self, seconds: float) -> None:
        self._seconds, self._end = seconds, time.monotonic() + seconds

    def left(self) -> float:
        if (left := self._end - time.monotonic()) <= 0:
            raise self.passed()
        return left

    def passed(self) -> RequestError:
        return RequestError(
            f"the search was stopped after {self._seconds:g} seconds; link its nodes to one "
            "another, or simplify its regular expressions"
        )


class Test(NamedTuple):
    """With neither values nor a pattern, it asks whether the feature is there."""

    feature: str
    negated: bool = False
    values: frozenset[str] = frozenset()  # folded
    pattern: regex.Pattern[str] | None = None

    def passing(
        self, values: Sequence[str | None], fold: Callable[[str], str], deadline: Deadline
    ) -> list[bool]:
        """Whether each of these passes, where None means absent."""
        wanted, pattern, negated = self.values, self.pattern, self.negated
        if pattern is None:
            if not wanted:
                return [(value is None) == negated for value in values]
            return [value is not None and (fold(value) in wanted) != negated for value in values]
        needed = _needed_text(pattern)

        def fits(value: str) -> bool:
            return needed in value and bool(pattern.fullmatch(value, timeout=deadline.left()))

        try:
            return [
                value is not None
                and (fits(value) or ((folded := fold(value)) != value and fits(folded))) != negated
                for value in values
            ]
        except (TimeoutError, MemoryError):
            raise deadline.passed() from None


def _needed_text(pattern: regex.Pattern[str]) -> str:
    """Letters that every match has, if that is plain to see. Most values then need no matching."""
    if pattern.flags & regex.IGNORECASE or regex.search(r"\||\(\?", pattern.pattern):
        return ""
    found = regex.match(r"(?:\.[*+])?([\p{L}\p{M}\p{N} ]+)(?![*?{])", pattern.pattern)
    return found[1] if found else ""


class Condition(NamedTuple):
    """The node passes all the tests of one alternative. Its edge's label is among its features."""

    node: str
    alternatives: tuple[tuple[Test, ...], ...]
    of_a_dependent: bool = False  # `X -> *`: it is some dependent that must pass them


class Link(NamedTuple):
    kind: Literal["->", "->>", "<", "<<"]
    first: str
    second: str


class Comparison(NamedTuple):
    first: tuple[str, str]  # a node and a feature
    second: tuple[str, str]
    equal: bool


@dataclass
class Block:
    kind: Literal["pattern", "with", "without"]
    nodes: list[str] = field(default_factory=list)
    edges: dict[str, str] = field(default_factory=dict)  # each named edge's dependent
    conditions: list[Condition] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    comparisons: list[Comparison] = field(default_factory=list)
    sentence: list[Test] = field(default_factory=list)  # of its comments and its shape


class Request(NamedTuple):
    pattern: Block
    filters: list[Block]
