"""Dictionaries: on each line a word and then its tags, parted by tabs, commas or spaces."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence

from treebank.formats.log import UNDECODABLE, Log
from treebank.formats.table import split_cells

_WORD_TITLES = {"word", "words", "form", "entry", "lemma", "token", "headword", "คำ", "คำศัพท์"}
_TAG_TITLE = re.compile(
    r"((pos|upos|xpos|tags?|pos.tags?|parts?.of.speech|ชนิดของคำ|ชนิดคำ|หมวดคำ) ?\d*)"
)
_TAG_BREAK = re.compile(r"[ |]+|(?<=\w)[,;] *(?=\w)")


def separator_of(sample: Sequence[str], tags: Collection[str]) -> str | None:
    """What parts a word from its tags, or None for a list of bare words."""
    if any("\t" in line.strip() for line in sample):
        return "\t"
    for separator in ";,":
        if 2 * sum(separator in line[1:] for line in sample) > len(sample):
            return separator
    # Words may hold spaces, so spaces part off tags only if what follows them looks like tags.
    ends = [line.split()[-1] for line in sample if len(line.split()) > 1]
    tagged = 2 * sum(end in tags for end in ends) > len(ends)
    few = 2 * len(ends) > len(sample) and 3 * len(set(ends)) <= len(ends)
    scripts_differ = all(end.isascii() for end in ends) and not any(
        line.split()[0].isascii() for line in sample[1:]
    )
    return " " if ends and (tagged or few or scripts_differ) else None


def split_entry(line: str, separator: str | None, tags: Collection[str]) -> tuple[str, list[str]]:
    if separator is None:
        return split_cells(line.strip(), "\t")[0], []
    if separator == " ":
        cells = line.split()
        first_tag = next((i for i in range(1, len(cells)) if cells[i] in tags), 1)
        return " ".join(cells[:first_tag]), cells[first_tag:]
    word, *cells = (cell.strip() for cell in split_cells(line, separator))
    return word, [tag for cell in cells for tag in _TAG_BREAK.split(cell) if tag not in ("", "_")]


def is_header(word: str, cells: Sequence[str], tags: Collection[str]) -> bool:
    if word.lower() not in _WORD_TITLES or any(cell in tags for cell in cells):
        return False
    return bool(_TAG_TITLE.match(" ".join(cells).lower())) if cells else word.lower() == "word"


def read_entries(
    lines: Iterable[str], log: Log, separator: str | None, tags: Collection[str]
) -> Iterator[tuple[str, list[str]]]:
    """`tags` are those that are known to be tags; others are read too."""
    first = True
    for number, line in enumerate(lines, 1):
        if not line.strip() or UNDECODABLE in line:
            continue
        word, cells = split_entry(line, separator, tags)
        if first and is_header(word, cells, tags):
            log.warn("the line was taken for a header", number)
        elif word:
            # A number beside a word is its frequency.
            yield word, [cell for cell in cells if not cell.replace(".", "").isdigit()]
        elif cells:
            log.fault("the line has tags but no word", number, line)
        first = False
