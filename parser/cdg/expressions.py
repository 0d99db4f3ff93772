"""A grammar's text as nested lists, each part of which knows its place."""

import re
import unicodedata
from typing import NamedTuple

from parser.grammar_errors import GrammarError

MOST_CHARACTERS, MOST_DEPTH = 200_000, 40
_TOKEN = re.compile(r'\s+|;[^\r\n]*|[()]|"(?:[^"\\]|\\.)*"|[^\s();"]+|"')


class Source(NamedTuple):
    name: str
    text: str


class Expression(NamedTuple):
    """A list if it has `items`, and otherwise a name or a quoted text."""

    source: Source
    start: int
    end: int
    text: str = ""
    quoted: bool = False
    items: tuple["Expression", ...] | None = None

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.start) + 1

    @property
    def head(self) -> str:
        """The name that a list begins with."""
        return self.items[0].text if self.items and not self.items[0].quoted else ""

    @property
    def arguments(self) -> tuple["Expression", ...]:
        return (self.items or ())[1:]

    @property
    def written(self) -> str:
        return self.source.text[self.start : self.end]

    def fault(self, cause: str) -> GrammarError:
        name, text = self.source
        begin = text.rfind("\n", 0, self.start) + 1
        line = text[begin:].partition("\n")[0]
        return GrammarError(cause, name, self.line, line, self.start - begin + 1)


def expressions(text: str, name: str = "") -> list[Expression]:
    if len(text) > MOST_CHARACTERS:
        raise GrammarError(f"a grammar may have at most {MOST_CHARACTERS:,} characters", name)
    source = Source(name, re.sub("\r\n?", "\n", text.replace("\ufeff", "")))
    lists: list[list[Expression]] = [[]]
    opened: list[Expression] = []
    for match in _TOKEN.finditer(source.text):
        token, here = match[0], Expression(source, *match.span())
        if token == "(":
            if len(opened) == MOST_DEPTH:
                raise here.fault(f"brackets may be nested at most {MOST_DEPTH} deep")
            opened.append(here)
            lists.append([])
        elif token == ")":
            if not opened:
                raise here.fault("this bracket closes nothing")
            items = tuple(lists.pop())
            lists[-1].append(opened.pop()._replace(end=match.end(), items=items))
        elif token == '"':
            raise here.fault("this quotation mark is never closed")
        elif token[0] == '"':
            lists[-1].append(here._replace(text=re.sub(r"\\(.)", r"\1", token[1:-1]), quoted=True))
        elif token[0] != ";" and not token.isspace():
            if token[0] in "“”" or any(unicodedata.category(c) == "Cc" for c in token):
                raise here.fault('only straight quotation marks (") and visible text are read')
            lists[-1].append(here._replace(text=token))
    if opened:
        raise opened[0].fault("this bracket is never closed")
    return lists[0]
