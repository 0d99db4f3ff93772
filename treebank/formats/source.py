"""The one place where bytes become text: encodings, byte-order marks and line ends."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import BinaryIO

from treebank.errors import TreebankError
from treebank.formats import limits
from treebank.formats.code_pages import plausible_encodings
from treebank.formats.log import UNDECODABLE, Log

_CHUNK = 2**16
_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32-le",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or an Office document; unpack it, or save it as text",
    b"\xd0\xcf\x11\xe0": "an Office document; save it as text",
    b"\x1f\x8b": "a gzip archive; unpack it",
    b"%PDF-": "a PDF; save its text as a text file",
    b"{\\rtf": "rich text; save it as plain text",
}
_ALIASES = {"windows-874": "cp874", "tis620": "cp874", "tis-620": "cp874"}
# CR CR LF is what a Windows program makes of CR LF.
_LINE_END = re.compile("\r\r\n|\r\n|\r")
_MARK = "espalier-mark"
codecs.register_error(_MARK, lambda error: (UNDECODABLE, error.end))


class Source:
    """A file's text, read a piece at a time, as often as needed."""

    def __init__(self, data: bytes | BinaryIO, name: str, encoding: str | None) -> None:
        self.name = name
        if not isinstance(data, bytes) and not data.seekable():
            data = data.read(limits.FILE_BYTES + 1)
        self._stream = io.BytesIO(data) if isinstance(data, bytes) else data
        self._stream.seek(0, io.SEEK_END)
        self.size = self._stream.tell()
        self.position = 0
        self.damaged = False  # whether undecodable bytes have been met
        if self.size > limits.FILE_BYTES:
            raise TreebankError(limits.TOO_LARGE, name)
        start = next(self._bytes(), b"")
        for signature, what in _NOT_TEXT.items():
            if start.startswith(signature):
                raise TreebankError(f"the file is {what}", name)
        marked = None if encoding else _marked_encoding(start)
        self.encoding = self._known(encoding) if encoding else marked or self._detect(start)
        self.guessed = not (encoding or marked or self.encoding == "utf-8")

    def pieces(self) -> Iterator[str]:
        """The text, with LF for every line end."""
        decoder = codecs.getincrementaldecoder(self.encoding)(_MARK)
        held = ""
        try:
            for chunk in self._bytes():
                text = held + decoder.decode(chunk)
                cut = max(len(text.rstrip("\r")), len(text) - 2)  # an LF may follow
                text, held = text[:cut], text[cut:]
                yield _LINE_END.sub("\n", text) if "\r" in text else text
            yield _LINE_END.sub("\n", held + decoder.decode(b"", final=True))
        except UnicodeError as error:
            raise TreebankError(f"the file is not {self.encoding}: {error}", self.name) from None

    def lines(self, log: Log) -> Iterator[str]:
        """The lines, without their ends, and without the marks that joined files leave."""
        count = 0
        rest = ""
        for piece in self.pieces():
            text = rest + piece
            *lines, rest = text.split("\n")
            if len(lines[0] if lines else rest) > limits.LINE_CHARACTERS:
                cause = f"the line is longer than {limits.LINE_CHARACTERS:,} characters"
                raise log.error(cause, count + 1, text)
            if "\ufeff" in text or UNDECODABLE in text:
                yield from (self._clean(line, n, log) for n, line in enumerate(lines, count + 1))
            else:
                yield from lines
            count += len(lines)
        if rest := rest.removesuffix("\x1a"):  # DOS ends a file with Ctrl-Z
            yield self._clean(rest, count + 1, log)

    def _clean(self, line: str, number: int, log: Log) -> str:
        if UNDECODABLE in line:
            self.damaged = True
            cause = f"the line has bytes that are not {self.encoding} text"
            log.fault(f"{cause}; retype it, or name the file's encoding", number, line)
        return line.lstrip("\ufeff")

    def _bytes(self) -> Iterator[bytes]:
        position = 0
        while position < self.size:
            self._stream.seek(position)
            chunk = self._stream.read(_CHUNK)
            if not chunk:
                return
            self.position = position = position + len(chunk)
            yield chunk

    def _known(self, encoding: str) -> str:
        try:
            name = codecs.lookup(_ALIASES.get(encoding.lower(), encoding)).name
            "a".encode(name)  # refuses codecs that are not for text
        except (LookupError, ValueError):
            cause = (
                f"there is no encoding {encoding!r}; try utf-8, utf-16, cp874, cp1252 or gb18030"
            )
            raise TreebankError(cause, self.name) from None
        return name

    def _detect(self, start: bytes) -> str:
        if start.count(0) > max(1, len(start) // 500):
            even, odd = start[::2].count(0), start[1::2].count(0)
            if min(even, odd) * 4 > max(even, odd):
                raise TreebankError("the file is not text", self.name)
            return "utf-16-le" if odd > even else "utf-16-be"
        sample = self._beyond_ascii()
        text = sample.decode("utf-8", "replace")
        broken = text.count("\ufffd") - sample.count("\ufffd".encode())
        whole = len(text) - len(text.encode("ascii", "ignore")) - broken
        if whole >= 2 * broken:  # UTF-8, though perhaps with damaged lines
            return "utf-8"
        encodings = plausible_encodings(sample)
        if len(encodings) == 1:
            return encodings[0]
        options = " or ".join(encodings) or _likely(sample)
        cause = (
            f"the file is not UTF-8, and may be {options}; name its encoding, or save it as UTF-8"
        )
        self.encoding = "utf-8"
        for number, line in enumerate(self.lines(Log("", skip=True)), 1):
            if UNDECODABLE in line:
                raise Log(self.name).error(cause, number, line)
        raise TreebankError(cause, self.name)

    def _beyond_ascii(self) -> bytes:
        """Whole lines from the first parts of the file that say anything of its encoding."""
        sample = b""
        for chunk in self._bytes():
            if sample or not chunk.isascii():
                sample += chunk
            if len(sample) > 4 * _CHUNK:
                return sample[: max(sample.rfind(b"\n"), sample.rfind(b"\r"))]
        return sample


def _marked_encoding(start: bytes) -> str | None:
    return next((name for bom, name in _BOMS.items() if start.startswith(bom)), None)


def _likely(sample: bytes) -> str:
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    match = from_bytes(sample).best()
    return match.encoding if match else "in a legacy code page"
