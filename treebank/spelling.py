"""Spellings that look alike compare alike. Stored text is never changed."""

import re
import unicodedata

_INVISIBLE = "[\u00ad\u200b-\u200f\u2060\ufeff]"
_VOWEL = "[\u0e31\u0e34-\u0e3a\u0e47\u0e4d]"  # Thai vowels above and below the consonant
_TONE = "[\u0e48-\u0e4c]"  # tone marks, and the mark that silences a letter
_NIKHAHIT, _SARA_AA, _SARA_AM, _SARA_E, _SARA_AE = "\u0e4d", "\u0e32", "\u0e33", "\u0e40", "\u0e41"

_REPAIRS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (_INVISIBLE, ""),
        (f"({_TONE}+)({_VOWEL}+)", r"\2\1"),
        (f"{_NIKHAHIT}({_TONE}*){_SARA_AA}", rf"\1{_SARA_AM}"),
        (f"{_SARA_AM}({_TONE}+)", rf"\1{_SARA_AM}"),
        (rf"({_VOWEL}|{_TONE})\1+", r"\1"),
        (_SARA_E * 2, _SARA_AE),
    ]
]
_SUSPECT = re.compile(
    rf"{_INVISIBLE}|{_NIKHAHIT}|{_TONE}{_VOWEL}|{_SARA_AM}{_TONE}|{_SARA_E * 2}"
    rf"|({_VOWEL}|{_TONE})\1"
)


def fold(text: str) -> str:
    """The key under which look-up and search compare a word."""
    if text.isascii():
        return text
    while _SUSPECT.search(text):
        before = text
        for pattern, replacement in _REPAIRS:
            text = pattern.sub(replacement, text)
        if text == before:
            break
    return unicodedata.normalize("NFC", text)
