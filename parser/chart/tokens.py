"""The tokens of an ID/LP grammar, each with its place."""

import re
import unicodedata
from typing import Literal, NamedTuple

from parser.grammar_errors import GrammarError

MOST_CHARACTERS = 500_000
_SPELLINGS = {"→": "-->", "->": "-->", "⟶": "-->", "≪": "<<"}
_TOKEN = re.compile(
    r"""(?P<blank>\s+|%[^\n]*|/\*.*?\*/)
    |(?P<quoted>'(?:[^'\\\n]|\\.|'')*'|"(?:[^"\\\n]|\\.)*")
    |(?P<number>[0-9]+(?:\.[0-9]+)?(?:e-?[0-9]+)?(?![\w]))
    |(?P<mark>-->|->|<<|::|\\==|\\=|\\\+|==|=<|>=|[→⟶≪()\[\]{},.;:*@+\-=<>|]|/(?!\*))
    |(?P<name>(?:\w|[^\x00-\xa0\s→⟶≪“”‘’])+)""",
    re.X | re.S,
)


class Token(NamedTuple):
    kind: Literal["name", "quoted", "number", "mark", "end"]
    text: str
    start: int
    end: int


class Place(NamedTuple):
    file: str
    line: int
    column: int
    text: str

    def fault(self, cause: str) -> GrammarError:
        return GrammarError(cause, self.file, self.line, self.text, self.column)


class Tokens:
    def __init__(self, text: str, name: str) -> None:
        if len(text) > MOST_CHARACTERS:
            raise GrammarError(f"a grammar may have at most {MOST_CHARACTERS:,} characters", name)
        self._name, self._text = name, re.sub("\r\n?", "\n", text.replace("\ufeff", ""))
        self._tokens: list[Token] = []
        self._next = position = 0
        while position < len(self._text):
            match = _TOKEN.match(self._text, position)
            if not match or any(
                unicodedata.category(c) in ("Cc", "Cs") for c in match["quoted"] or ""
            ):
                found = self._text[position]
                opened = {"'": "quotation", '"': "quotation", "/": "comment"}.get(found)
                cause = f"this {opened} is not closed" if opened else f"{found!r} cannot stand here"
                raise self.place(Token("end", "", position, position)).fault(cause)
            position, written = match.end(), match[0]
            if match.lastgroup == "quoted":
                written = re.sub(r"\\(.)|'(')", r"\1\2", written[1:-1])
            if match.lastgroup == "mark":
                written = _SPELLINGS.get(written, written)
            if match.lastgroup != "blank":
                self._tokens.append(Token(match.lastgroup, written, *match.span()))  # type: ignore[arg-type]
        last = self._tokens[-1].end if self._tokens else 0
        self._tokens.append(Token("end", "", last, last))

    @property
    def next(self) -> Token:
        return self._tokens[self._next]

    def take(self) -> Token:
        token = self.next
        self._next += token.kind != "end"
        return token

    def at(self, *marks: str) -> bool:
        return self.next.kind == "mark" and self.next.text in marks

    def took(self, mark: str) -> bool:
        return self.at(mark) and bool(self.take())

    def ahead(self, mark: str) -> bool:
        """Whether it is the token after the next."""
        return [token[:2] for token in self._tokens[self._next + 1 : self._next + 2]] == [
            ("mark", mark)
        ]

    def expect(self, mark: str, wanted: str = "") -> None:
        if not self.took(mark):
            raise self.expected(wanted or f'"{mark}"')

    def name(self, wanted: str) -> str:
        if self.next.kind in ("mark", "end") or not self.next.text:
            raise self.expected(wanted)
        return self.take().text

    def expected(self, wanted: str) -> GrammarError:
        found = "the end" if self.next.kind == "end" else f'"{self.next.text}"'
        return self.place().fault(f"expected {wanted}, and found {found}")

    def place(self, token: Token | None = None) -> Place:
        start = (token or self.next).start
        begin, end = self._text.rfind("\n", 0, start) + 1, self._text.find("\n", start)
        line = self._text[begin : end if end >= 0 else None]
        return Place(self._name, self._text.count("\n", 0, start) + 1, start - begin + 1, line)
