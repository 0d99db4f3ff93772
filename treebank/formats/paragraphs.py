"""Paragraphs to sentences, by rules plain enough for a person to foresee and correct."""

import re
from collections.abc import Iterable, Iterator

import regex

from treebank.formats.log import Log
from treebank.formats.text import raw_sentence
from treebank.tree import Tree

_CLOSERS = r"""["'”’»」』）)\]]*"""
_STOP = regex.compile(
    rf"""
    [。！？।॥။។]+ {_CLOSERS} \s*
    | [!?؟]+ {_CLOSERS} \s+ (?! \p{{Ll}} )
    | (?<! \b \p{{L}} | \b (?: Mrs? | Ms | Dr | Prof | St | No | vs | TP ) | \p{{Thai}} | ^ \d+ )
      [.…]+ {_CLOSERS} \s+ (?! [\p{{Ll}}\d] )
    """,
    regex.VERBOSE,
)
# Thai and Lao have no full stop: a space ends a sentence, but also parts clauses, names and lists.
_LETTER = "[ก-ฮะ-ๅๆ-์ກ-ໍ]"
_SPACE = re.compile(rf"(?<={_LETTER})\s+(?=[ก-ฮเ-ไກ-ຮເ-ໄ])")
_CONTINUES = re.compile("และ|หรือ|ซึ่ง|ที่|เพื่อ|เพราะ|โดย|ของ|กับ|ว่า|เช่น|ได้แก่|คือ|จึง|ก็|จะ|เป็นต้น")
_UNFINISHED = re.compile("(?:และ|หรือ|ว่า|เช่น|ได้แก่|คือ|ของ|กับ)$")
_SHORTEST_SENTENCE, _SHORTEST_PHRASE = 30, 10  # characters


def read_paragraphs(lines: Iterable[str], log: Log) -> Iterator[tuple[int, Tree]]:
    """Each line is a paragraph. Its first sentence is marked `# newpar`."""
    for number, line in enumerate(lines, 1):
        trees = (raw_sentence(text.strip(), number, log) for text in split_sentences(line))
        for place, tree in enumerate(filter(None, trees)):
            yield number, tree if place else Tree((), ("# newpar", *tree.comments))


def split_sentences(paragraph: str) -> Iterator[str]:
    """Pieces that together are exactly the paragraph."""
    begin = 0
    for end in (*(stop.end() for stop in _STOP.finditer(paragraph)), len(paragraph)):
        yield from _split_at_spaces(paragraph[begin:end])
        begin = end


def _split_at_spaces(text: str) -> Iterator[str]:
    begin = 0
    for space in _SPACE.finditer(text):
        start, end = space.span()
        before = text[max(begin, start - _SHORTEST_PHRASE) : start]
        after = text[end : end + _SHORTEST_PHRASE]
        long_enough = start - begin >= _SHORTEST_SENTENCE and len(after) == _SHORTEST_PHRASE
        runs_on = " " in before + after or _CONTINUES.match(after) or _UNFINISHED.search(before)
        if end - start > 1 or (long_enough and not runs_on):
            yield text[begin:end]
            begin = end
    yield text[begin:]
