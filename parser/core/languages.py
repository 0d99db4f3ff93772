"""What is known of particular languages. All others need only their treebank."""

import sqlite3
from collections import Counter
from collections.abc import Iterable
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import regex
from pythainlp.corpus import corpus_path

from parser.core.kernel import Ints
from parser.core.spelling import word_keys

_SCRIPTS = {"th": "Thai", "lo": "Lao", "km": "Khmer", "my": "Myanmar", "he": "Hebrew", "zh": "Han"}

# PyThaiNLP's lists of words, names and syllables. Its taggers were trained on the public
# treebanks, so nothing is taken from them.
_THAI_LISTS = (
    ["words_th.txt"],
    ["icubrk_th.txt"],
    ["orst_words_th.txt"],
    ["person_names_female_th.txt", "person_names_male_th.txt", "family_names_th.txt"],
    ["syllables_th.txt"],
    ["ttc_freq.txt"],
)
_CLASSES = "nvar"
CLASS_SHIFT, FREQUENCY_SHIFT = 8, 12


class WordList(NamedTuple):
    """Each entry has a bit per list that holds the word, a bit per WordNet class from
    CLASS_SHIFT, and log2 of its corpus frequency from FREQUENCY_SHIFT. Bit 0 is the main list."""

    keys: Ints
    entries: Ints


def guess_language(texts: Iterable[str]) -> str:
    """A language code where the script gives it away, and otherwise "und"."""
    letters = Counter(c for text in texts for c in text if c.isalpha())
    for code, script in _SCRIPTS.items():
        count = sum(n for c, n in letters.items() if regex.match(rf"\p{{{script}}}", c))
        if 2 * count > letters.total():
            return code
    return "und"


@cache
def word_list(language: str) -> WordList:
    listed = _thai_words() if language in ("th", "tha") else {}
    keys, places = np.unique(word_keys(list(listed)), return_index=True)
    return WordList(keys, np.array(list(listed.values()), np.int64)[places])


def _thai_words() -> Counter[str]:
    folder = Path(corpus_path())

    def rows(name: str) -> list[list[str]]:
        lines = (folder / name).read_text(encoding="utf-8-sig").splitlines()
        return [line.split("\t") for line in lines if line.strip() and not line.startswith("#")]

    listed: Counter[str] = Counter()
    for bit, names in enumerate(_THAI_LISTS):
        for name in names:
            for word, *_ in rows(name):
                listed[word] |= 1 << bit
    for word, count in rows("tnc_freq.txt"):
        listed[word] |= int(count).bit_length() << FREQUENCY_SHIFT
    address = f"{(folder / 'wordnet_th.db').as_uri()}?mode=ro"
    with closing(sqlite3.connect(address, uri=True)) as wordnet:
        for synset, word in wordnet.execute("SELECT synsetid, li FROM word_synset"):
            if word and synset[-1] in _CLASSES:
                listed[word] |= 1 << CLASS_SHIFT + _CLASSES.index(synset[-1])
    return listed
