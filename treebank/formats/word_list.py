"""Dictionaries: on each line a word and then its tags, parted by tabs, commas or spaces."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from treebank.formats.log import UNDECODABLE, Log
from treebank.formats.table import split_cells

_WORD_TITLES = {"word", "words", "form", "entry", "lemma", "token", "headword", "คำ", "คำศัพท์"}
_TAG_TITLE = re.compile(
    r"([ux]?pos|([ux]?pos.?)?tags?)[ _]?\d*|parts?.of.speech|ชนิด(ของ)?คำ|หมวดคำ"
)
_HEADER_WITHIN = 6  # lines, since a title may stand above it
_TAG_BREAK = re.compile(r"[ |]+|(?<=\w)[,;] *(?=\w)")


def separator_of(sample: Sequence[str], tags: Collection[str]) -> str | None:
    """What parts a word from its tags, or None for a list of bare words."""
    counts = {mark: sum(mark in line.strip()[1:] for line in sample) for mark in "\t;,"}
    if counts["\t"] and 2 * counts["\t"] >= max(counts.values()):
        return "\t"
    for separator in ";,":
        if 2 * counts[separator] > len(sample):
            return separator
    # Words may hold spaces, so spaces part off tags only if what follows them looks like tags.
    ends = [line.split()[-1] for line in sample if len(line.split()) > 1]
    tagged = 2 * sum(end in tags for end in ends) > len(ends)
    few = 2 * len(ends) > len(sample) and 3 * len(set(ends)) <= len(ends)
    scripts_differ = all(end.isascii() for end in ends) and not any(
        line.split()[0].isascii() for line in sample[1:]
    )
    return " " if ends and (tagged or few or scripts_differ) else None


class Header(NamedTuple):
    lines: int = 0  # it and those above it, blank ones apart
    word: int = 0  # the words' column
    unread: frozenset[int] = frozenset()  # columns of glosses, notes and the like


def find_header(sample: Sequence[str], separator: str | None) -> Header:
    for lines, line in enumerate(sample[:_HEADER_WITHIN], 1):
        titles = [
            title.strip().lower() for title in split_cells(line.strip(" "), separator or "\t")
        ]
        word = next((i for i, title in enumerate(titles) if title in _WORD_TITLES), None)
        tags = {i for i, title in enumerate(titles) if _TAG_TITLE.fullmatch(title)}
        if word is not None and (tags or (lines == 1 and titles == ["word"])):
            return Header(lines, word, frozenset(i for i, t in enumerate(titles) if t) - tags)
    return Header()


def split_entry(
    line: str, separator: str | None, tags: Collection[str], header: Header
) -> tuple[str, list[str]]:
    if separator is None:
        return split_cells(line.strip(), "\t")[0], []
    if separator == " ":
        cells = line.split()
        if not header.word:
            first_tag = next((i for i in range(1, len(cells)) if cells[i] in tags), 1)
            cells[:first_tag] = [" ".join(cells[:first_tag])]
    else:
        cells = [cell.strip() for cell in split_cells(line, separator)]
    word = cells.pop(header.word) if header.word < len(cells) else ""
    wanted = (cell for i, cell in enumerate(cells) if i + (i >= header.word) not in header.unread)
    found = (tag for cell in wanted for tag in _TAG_BREAK.split(cell))
    # A number beside a word is its frequency.
    return word, [tag for tag in found if tag.strip("_.0123456789") or tag == "."]


def read_entries(
    lines: Iterable[str], log: Log, sample: Sequence[str], tags: Collection[str]
) -> Iterator[tuple[str, list[str]]]:
    """`sample` is the first lines that are not blank; `tags` are those known to be tags."""
    separator = separator_of(sample, tags)
    header = find_header(sample, separator)
    entries = [split_entry(line, separator, tags, header)[1] for line in sample]
    # Where most lines have a known tag, one that has none may be a title, or carry a note.
    mostly_known = 2 * sum(any(tag in tags for tag in cells) for cells in entries) > len(sample)
    filled = ((number, line) for number, line in enumerate(lines, 1) if line.strip())
    for place, (number, line) in enumerate(filled):
        word, cells = split_entry(line, separator, tags, header)
        if place < header.lines:
            log.warn("the line was taken for a header", number)
        elif word.startswith("# ") and separator != " ":
            log.warn("the line was taken for a comment", number)
        elif cells and not word:
            log.fault("the line has tags but no word", number, line)
        elif word and UNDECODABLE not in line:
            if mostly_known and (strange := [tag for tag in cells if tag not in tags]):
                log.warn(f"{strange[0]!r} was taken for a tag, though no scheme has it", number)
            elif mostly_known and not cells and place in (0, 1, len(sample) - 1):
                log.warn(f"{word!r} was taken for a word without a tag", number)
            yield word, cells
