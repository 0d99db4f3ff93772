"""Write CoNLL-U, CoNLL-U Plus and CoNLL-X."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from treebank.formats.columns import CONLLX_8, CONLLX_10, DECLARATION, cells_by_column
from treebank.formats.losses import Losses
from treebank.tree import COLUMNS, Tree, Word


def write_conllu(trees: Iterable[Tree]) -> Iterator[str]:
    in_force: tuple[str, ...] = COLUMNS
    for tree in trees:
        columns = _columns(tree)
        declared = tree.comment(DECLARATION)
        if (in_force if declared is None else tuple(declared.split())) != columns:
            others = tree.with_comment(DECLARATION, None).comments
            tree = replace(tree, comments=(f"# {DECLARATION} = {' '.join(columns)}", *others))
        in_force = columns
        rows = _plain_rows(tree) if columns == COLUMNS else _rows(tree, columns)
        yield "\n".join([*tree.comments, *rows, "\n"])


def write_conllx(trees: Iterable[Tree], losses: Losses) -> Iterator[str]:
    columns: tuple[str, ...] = ()
    for tree in trees:
        columns = columns or (CONLLX_8 if tree.columns == CONLLX_8 else CONLLX_10)
        losses.note(tree, columns)
        yield "\n".join([*_rows(Tree(tree.words, columns=tree.columns), columns), "\n"])


def _columns(tree: Tree) -> tuple[str, ...]:
    """The tree's own columns, and any that it has since been annotated in."""
    if tree.columns in (COLUMNS, CONLLX_8) and tree.comment(DECLARATION) is None:
        return COLUMNS
    rows = [cells_by_column(row, tree.columns) for _, row in _numbered(tree)]
    missing = [name for name in COLUMNS if name not in tree.columns]
    return (*tree.columns, *(name for name in missing if any(row[name] != "_" for row in rows)))


def without_projective_columns(trees: Iterable[Tree], losses: Losses) -> Iterator[Tree]:
    """CoNLL-U has other uses for the last two columns of CoNLL-X."""
    for tree in trees:
        if tree.columns == CONLLX_10 and tree.comment(DECLARATION) is None:
            if any(cell != "_" for word in tree.words for cell in word.extra):
                losses.left_out.update(CONLLX_10[8:])
            tree = replace(tree, columns=COLUMNS)
        yield tree


def _plain_rows(tree: Tree) -> list[str]:
    return [
        f"{id_}\t{form}\t{lemma}\t{upos}\t{xpos}\t{feats}\t{'_' if head is None else head}"
        f"\t{relation}\t{deps}\t{misc}"
        for id_, (form, lemma, upos, xpos, feats, head, relation, deps, misc, _) in _numbered(tree)
    ]


def _rows(tree: Tree, columns: tuple[str, ...]) -> Iterator[str]:
    for id_, row in _numbered(tree):
        cells = cells_by_column(row, tree.columns)
        yield "\t".join([str(id_), *(cells.get(name, "_") for name in columns[1:])])


def _numbered(tree: Tree) -> Iterable[tuple[int | str, Word]]:
    """All the rows with their ids, in the order of the file."""
    if not tree.multiword_tokens and not tree.empty_nodes:
        return enumerate(tree.words, 1)
    rows = [((i, 0), str(i), word) for i, word in enumerate(tree.words, 1)]
    rows += [((first, -1), f"{first}-{last}", row) for first, last, row in tree.multiword_tokens]
    rows += [((after, number), f"{after}.{number}", row) for after, number, row in tree.empty_nodes]
    return [(id_, row) for _, id_, row in sorted(rows, key=lambda entry: entry[0])]
