"""Tell the legacy encodings apart by whether the text that each gives could be writing.

General detectors need a page of prose. A treebank is mostly ASCII, with a few words of text.
"""

import re

_CONSONANT = "[\u0e01-\u0e2e]"
_PUNCTUATION = "[\u00a0–—‘’“”•…€]"
# Thai vowels and marks attach to a consonant, in a fixed order.
_THAI = re.compile(
    f"(?<![A-Za-z])(?:[\u0e40-\u0e44]?{_CONSONANT}[\u0e31\u0e34-\u0e3a\u0e47\u0e4d]?"
    f"[\u0e48-\u0e4c]?\u0e32?[\u0e30\u0e33]?|[ๆฯ฿๐-๙])+(?![A-Za-z])|{_PUNCTUATION}"
)
_RARE_THAI = re.compile("[ฃฅฆฌฎฏฑฒฦฬฺํ๐-๙]")
# Accented letters come in ones and twos, beside plain ones; symbols stand alone.
_WESTERN = re.compile(
    r"(?<=[A-Za-z])[À-ÿŒœŠšŽž]{1,2}(?![^\x00-\x7f])|(?<![^\x00-\x7f])[À-ÿŒœŠšŽž]{1,2}(?=[A-Za-z])"
    rf"|(?<![^\x00-\x7f])[àÀèéÉóô¡-»¿×](?![^\x00-\x7f])|{_PUNCTUATION}"
)
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_PLAUSIBLE = 0.8
_MARGIN = 0.1


def plausible_encodings(sample: bytes) -> list[str]:
    """The encodings that the sample may be in: one, unless it is unknown or ambiguous."""
    readings = {}
    for encoding in ("cp874", "cp1252", "gb18030"):
        try:
            readings[encoding] = sample.decode(encoding)
        except UnicodeDecodeError:
            continue
    scores = {
        encoding: _familiar(text, encoding) / (len(_NOT_ASCII.findall(text)) or 1)
        for encoding, text in readings.items()
    }
    least = max(_PLAUSIBLE, max(scores.values(), default=0) - _MARGIN)
    # Curly quotes alone read the same in two code pages, which is no ambiguity.
    return list({readings[name]: name for name, s in scores.items() if s >= least}.values())


def _familiar(text: str, encoding: str) -> int:
    """How many characters beyond ASCII stand where that script would have them."""
    if encoding == "cp874":
        return len("".join(_THAI.findall(text))) - len(_RARE_THAI.findall(text))
    if encoding == "cp1252":
        return len("".join(_WESTERN.findall(text)))
    codes = (character.encode("gb2312", "ignore") for character in _NOT_ASCII.findall(text))
    # GB 2312 has punctuation in its first rows, and the commonest characters from row B0 to D7.
    return sum(b"\xa1" <= code < b"\xa4" or b"\xb0" <= code < b"\xd8" for code in codes)
