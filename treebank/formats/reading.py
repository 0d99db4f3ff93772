"""Reading a file of any format: decode it, recognise it, and hand it to its reader."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

from treebank.dictionary import Dictionary, build_dictionary
from treebank.errors import EmptyFileError, TreebankError
from treebank.formats import recognition, table, word_list
from treebank.formats.columns import CONLLX_10
from treebank.formats.conll_reader import read_conll
from treebank.formats.json_file import read_json
from treebank.formats.log import UNDECODABLE, Log
from treebank.formats.mst import read_mst
from treebank.formats.paragraphs import read_paragraphs
from treebank.formats.source import Source
from treebank.formats.text import read_tagged, read_text
from treebank.scheme import BUILT_IN, UD, Scheme, infer_scheme
from treebank.tree import COLUMNS, Tree

TREEBANK_FORMATS = ("conllu", "conllx", "mst", "json")
RAW_FORMATS = ("text", "paragraphs")
READ_FORMATS = (*TREEBANK_FORMATS, *RAW_FORMATS, "tagged", "dictionary")

_SAMPLE_LINES = 1000
_SAMPLE_TREES = 200


class Reading:
    """A recognised file. Each call of `trees` or `dictionary` reads it afresh, in little memory.

    `warnings` and `faults` are those of the latest pass, and grow as it goes.
    """

    def __init__(self, source: Source, format: str | None, scheme: Scheme | None) -> None:
        if format not in (None, *READ_FORMATS):
            raise TreebankError(f"there is no format {format!r}; use {', '.join(READ_FORMATS)}")
        self._source = source
        self._scheme = scheme
        self._tags = {tag for s in (*BUILT_IN.values(), scheme) if s for tag in s.tags}
        self.name, self.encoding = source.name, source.encoding
        self._separator: str | None = None
        self._sample: list[str] = []
        self._begin(skip=False)
        if format == "json" or (not format and recognition.is_json(next(source.pieces()))):
            self.format = "json"
            return
        lines = (line for line in source.lines(Log(source.name, skip=True)) if line.strip(" "))
        start = list(islice(lines, _SAMPLE_LINES))
        self._sample = [line for line in start if line.strip()]
        if not self._sample:
            raise EmptyFileError("the file is empty", source.name)
        self._separator = table.spreadsheet_separator(start)
        restored = [line for line in table.restore(start, self._separator) if line.strip()]
        self._conllx = recognition.conllx_columns(restored) or CONLLX_10
        self.format = format or recognition.recognise(restored or self._sample, self._tags)

    @property
    def warnings(self) -> list[str]:
        """What was repaired or guessed, with its place."""
        return self._log.warnings

    @property
    def faults(self) -> list[TreebankError]:
        """The unreadable lines that were skipped: the first 10,000 of `fault_count`."""
        return sorted(self._log.faults, key=lambda fault: fault.line or 0)

    @property
    def fault_count(self) -> int:
        return self._log.fault_count

    @property
    def progress(self) -> float:
        """How much of the file the pass has read, from 0 to 1."""
        return self._source.position / (self._source.size or 1)

    def trees(self, *, skip_unreadable: bool = False) -> Iterator[Tree]:
        """An unreadable line raises TreebankError, or else goes to `faults` with its sentence."""
        log = self._begin(skip=skip_unreadable)
        first_lines: dict[str, int] = {}
        for line, tree in self._numbered_trees(log):
            if self._source.damaged and _has_undecodable(tree):
                continue
            # A parser's candidates for one sentence share its id.
            sent_id = tree.sent_id if tree.comment("rank") in (None, "1") else None
            if sent_id and first_lines.setdefault(sent_id, line) != line:
                log.warn(f"sent_id {sent_id} is also used at line {first_lines[sent_id]}", line)
            yield tree

    def dictionary(self, *, skip_unreadable: bool = False) -> Dictionary:
        """The words and their tags, from a dictionary or from any file of tagged words."""
        if self.format in ("dictionary", "text"):  # a list of bare words looks like raw text
            log = self._begin(skip=skip_unreadable)
            lines = self._source.lines(log)
            return build_dictionary(word_list.read_entries(lines, log, self._sample, self._tags))
        scheme = self._scheme or infer_scheme(
            islice(self.trees(skip_unreadable=True), _SAMPLE_TREES)
        )
        words = (
            word for tree in self.trees(skip_unreadable=skip_unreadable) for word in tree.words
        )
        return build_dictionary(
            (word.form, {scheme.tag(word)} - {"_"}) for word in words if not scheme.is_space(word)
        )

    def _begin(self, *, skip: bool) -> Log:
        self._log = Log(self._source.name, skip=skip)
        if self._source.guessed:
            self._log.warn(f"the file is not UTF-8, and was read as {self.encoding}")
        return self._log

    def _numbered_trees(self, log: Log) -> Iterable[tuple[int, Tree]]:
        lines = self._source.lines(log)
        rows = table.restore(lines, self._separator)
        match self.format:
            case "conllu":
                return read_conll(rows, log, COLUMNS)
            case "conllx":
                return read_conll(rows, log, self._conllx)
            case "mst":
                return self._place_tags(read_mst(rows, log))
            case "json":
                return read_json(self._source.pieces(), log)
            case "tagged":
                return self._place_tags(read_tagged(lines, log))
            case "paragraphs":
                return read_paragraphs(lines, log)
            case "text":
                return read_text(lines, log, not (self._scheme and self._scheme.space_tag))
        raise log.error("the file looks like a dictionary, not sentences; name its format if not")

    def _place_tags(self, trees: Iterator[tuple[int, Tree]]) -> Iterator[tuple[int, Tree]]:
        """Move tags from XPOS, where formats with one tag leave them, to the scheme's column."""
        start = list(islice(trees, _SAMPLE_TREES))
        if self._scheme:
            universal = self._scheme.tag_column == "upos"
        else:
            tags = [word.xpos for _, tree in start for word in tree.words]
            universal = 2 * sum(tag in UD.tags for tag in tags) > len(tags)
        for line, tree in chain(start, trees):
            if universal:
                tree = tree.with_words(w._replace(upos=w.xpos, xpos="_") for w in tree.words)
            yield line, tree


def _has_undecodable(tree: Tree) -> bool:
    rows = (*tree.words, *(row for _, _, row in (*tree.multiword_tokens, *tree.empty_nodes)))
    cells = chain(tree.comments, *rows, *(row.extra for row in rows))
    return any(isinstance(cell, str) and UNDECODABLE in cell for cell in cells)


def read(
    data: bytes | BinaryIO,
    *,
    name: str = "",
    format: str | None = None,
    encoding: str | None = None,
    scheme: Scheme | None = None,
) -> Reading:
    """Recognise a file. `name` is for messages; a stream must stay open while it is read."""
    return Reading(Source(data, name, encoding), format, scheme)


def read_trees(
    path: str | Path,
    *,
    name: str = "",
    format: str | None = None,
    encoding: str | None = None,
    scheme: Scheme | None = None,
) -> list[Tree]:
    with Path(path).open("rb") as file:
        reading = read(
            file, name=name or str(path), format=format, encoding=encoding, scheme=scheme
        )
        return list(reading.trees())
