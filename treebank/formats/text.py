"""Raw text and `word/tag` text, each with a sentence on a line."""

from collections.abc import Iterable, Iterator

from treebank.formats import limits
from treebank.formats.log import Log
from treebank.spelling import fold
from treebank.tree import Tree, Word


def read_text(lines: Iterable[str], log: Log, trim: bool) -> Iterator[tuple[int, Tree]]:
    """`trim` is off where a space is a word, even at the end of a sentence."""
    for number, line in enumerate(lines, 1):
        if tree := raw_sentence(line.strip() if trim else line.strip("\t"), number, log):
            yield number, tree


def raw_sentence(text: str, line: int, log: Log) -> Tree | None:
    if len(text) > limits.SENTENCE_CHARACTERS:
        cause = f"the sentence is longer than {limits.SENTENCE_CHARACTERS:,} characters"
        log.fault(f"{cause}; put each sentence on a line of its own", line, text)
    elif fold(text).strip():
        return Tree((), (f"# text = {text}",))
    return None


def split_tokens(line: str) -> list[str]:
    """Only spaces and tabs part tokens: a word may hold a no-break space."""
    return [token for token in line.strip().replace("\t", " ").split(" ") if token]


def read_tagged(lines: Iterable[str], log: Log) -> Iterator[tuple[int, Tree]]:
    """Each sentence, with its tags in XPOS. A tag follows the last slash: `1/2/nnum`."""
    for number, line in enumerate(lines, 1):
        tokens = [token.rpartition("/") for token in split_tokens(line)]
        if len(tokens) > limits.SENTENCE_WORDS:
            log.fault(limits.TOO_MANY_WORDS, number, line)
        elif bad := next((token for token in tokens if not all(token)), None):
            log.fault(f"{''.join(bad)!r} is not of the form word/tag", number, line)
        elif tokens:
            yield number, Tree(tuple(Word(form, xpos=tag) for form, _, tag in tokens))
