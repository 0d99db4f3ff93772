"""The DIG file (Sudprasert 2010, figure 22). It holds probabilities, and no counts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from treebank.errors import TreebankError
from treebank.formats.log import Log
from treebank.formats.source import Source

TREES = "#### Elementary Tree Section ####"
ORDERS = "#### Word Ordering Section ####"

_CHANCE = r"(0(?:\.[0-9]+)?|1(?:\.0+)?)"
_HEAD = re.compile(r"(I{1,3}):(.+)")
_RULE = re.compile(rf"(\[.+\]):{_CHANCE}")
_ORDER = re.compile(rf"((?:-?[0-9]+ -> )?0(?: -> -?[0-9]+(?:,-?[0-9]+)*)?):{_CHANCE}: #(.*)")
_COMPLEMENTS = r" -> \[.+@.+\]"
# A form may hold any character, so a rule is checked against the head that it stands under.
_SHAPES = {
    "I": rf"\[{{}}\](?:{_COMPLEMENTS})?",
    "II": r"\[.+\] -> \[{}@\S+\]",
    "III": rf"\[.+\] -> \[{{}}@\S+\]{_COMPLEMENTS}",
}


class WordOrder(NamedTuple):
    probability: float  # given its rule
    sentences: tuple[str, ...]


@dataclass
class DigFile:
    # (type, head) -> rule -> its probability given the head
    rules: dict[tuple[str, str], dict[str, float]] = field(default_factory=dict)
    orders: dict[str, dict[str, WordOrder]] = field(default_factory=dict)  # by rule

    def lines(self) -> Iterator[str]:
        yield f"{TREES}\n"
        for (kind, head), rules in self.rules.items():
            yield f"{kind}:{head}\n"
            for rule, probability in rules.items():
                yield f"  {rule}:{probability:.6f}\n"
        yield f"{ORDERS}\n"
        for rule, orders in self.orders.items():
            yield f"{rule}\n"
            for order, (probability, sentences) in orders.items():
                ids = ",".join(re.sub(r"[,\\]", r"\\\g<0>", each) for each in sentences)
                yield f"  {order}:{probability:.6f}: #{ids}\n"


def read_dig(file: bytes | str | PathLike[str], *, encoding: str | None = None) -> DigFile:
    """From a file's bytes, or its path."""
    name, data = ("", file) if isinstance(file, bytes) else (str(file), Path(file).read_bytes())
    reader, log = _Reader(), Log(name)
    for number, line in enumerate(Source(data, name, encoding).lines(log), 1):
        if line.strip() and (cause := reader.take(line.strip())):
            raise log.error(cause, number, line)
    if reader.section != ORDERS:
        raise TreebankError(f"the file ends before the line {ORDERS}", name)
    if rule := next((rule for rule in reader.listed if not reader.found.orders.get(rule)), None):
        raise TreebankError(f"the rule {rule} has no word order", name)
    return reader.found


class _Reader:
    """Each method takes a line, and returns what is wrong with it."""

    def __init__(self) -> None:
        self.found = DigFile()
        self.section = ""
        self.listed: dict[str, None] = {}
        self._head: tuple[str, str] | None = None
        self._rule = ""

    def take(self, line: str) -> str | None:
        if line == {"": TREES, TREES: ORDERS}.get(self.section):
            self.section = line
            return None
        if not self.section:
            return f"a DIG file starts with {TREES}"
        return self._tree(line) if self.section == TREES else self._order(line)

    def _tree(self, line: str) -> str | None:
        if head := _HEAD.fullmatch(line):
            self._head = head[1], head[2]
            self.found.rules.setdefault(self._head, {})
            return None
        if not self._head or not (rule := _RULE.fullmatch(line)):
            return "expected a head such as I:vt, or under one a rule such as [vt]:0.5"
        kind, name = self._head
        if not re.fullmatch(_SHAPES[kind].format(re.escape(name)), rule[1]):
            return f"this is no Type {kind} rule of {name}"
        if rule[1] in self.listed:
            return "this rule is listed twice"
        self.listed[rule[1]] = None
        self.found.rules[self._head][rule[1]] = float(rule[2])
        return None

    def _order(self, line: str) -> str | None:
        if line.startswith("["):
            self._rule = line
            return None if line in self.listed else "the first section does not have this rule"
        if not self._rule or not (order := _ORDER.fullmatch(line)):
            return "expected a rule, or under one a word order such as 0 -> 1:0.5: #7,12"
        orders = self.found.orders.setdefault(self._rule, {})
        if order[1] in orders:
            return "this word order is listed twice"
        ids = (re.sub(r"\\(.)", r"\1", each) for each in re.findall(r"(?:\\.|[^,])+", order[3]))
        orders[order[1]] = WordOrder(float(order[2]), tuple(ids))
        return None
