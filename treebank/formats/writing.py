"""Writing trees in any treebank format, with an account of what it cannot hold."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from treebank.errors import TreebankError
from treebank.formats.conll_writer import without_projective_columns, write_conllu, write_conllx
from treebank.formats.json_file import write_json
from treebank.formats.losses import Losses
from treebank.formats.mst import mst_obstacle, write_mst
from treebank.formats.reading import TREEBANK_FORMATS
from treebank.scheme import UD, Scheme
from treebank.tree import Tree

_SAMPLE_TREES = 200


def write(
    trees: Iterable[Tree],
    format: str,
    *,
    scheme: Scheme | None = None,
    losses: Losses | None = None,
) -> Iterator[str]:
    """The file's text in pieces, to be saved as UTF-8 with its line ends unchanged.

    A tree that the format cannot hold raises TreebankError, unless `losses` is there to list it.
    """
    if format not in TREEBANK_FORMATS:
        raise TreebankError(f"cannot write {format!r}; use {', '.join(TREEBANK_FORMATS)}")
    if format == "json":
        return write_json(trees)
    held = _held(trees, format, losses)
    losses = losses or Losses()
    if format == "conllu":
        return write_conllu(without_projective_columns(held, losses))
    if format == "conllx":
        return write_conllx(held, losses)
    start = list(islice(held, _SAMPLE_TREES))
    return write_mst(
        chain(start, held), scheme.tag_column if scheme else _tag_column(start), losses
    )


def _held(trees: Iterable[Tree], format: str, losses: Losses | None) -> Iterator[Tree]:
    for number, tree in enumerate(trees, 1):
        if not tree.words:
            obstacle: str | None = "it has not been split into words"
        else:
            obstacle = mst_obstacle(tree) if format == "mst" else None
        if obstacle is None:
            yield tree
            continue
        name = f"sentence {number}" + (f" (sent_id {tree.sent_id})" if tree.sent_id else "")
        error = TreebankError(f"{name} cannot be written as {format}: {obstacle}")
        if losses is None:
            raise error
        losses.skipped.append(error)


def _tag_column(trees: list[Tree]) -> str:
    words = [word for tree in trees for word in tree.words]
    universal = 2 * sum(word.upos in UD.tags for word in words) > len(words)
    return "upos" if universal or all(word.xpos == "_" for word in words) else "xpos"
