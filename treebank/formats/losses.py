"""What a format could not hold of the trees that were written in it."""

from dataclasses import dataclass, field

from treebank.errors import TreebankError
from treebank.formats.columns import cells_by_column
from treebank.tree import Tree


@dataclass
class Losses:
    """Filled in as the output is consumed."""

    skipped: list[TreebankError] = field(default_factory=list)  # one for each tree not written
    left_out: set[str] = field(default_factory=set)  # "comments", "LEMMA" and the like

    def note(self, tree: Tree, kept_columns: tuple[str, ...]) -> None:
        """Record what is lost by writing only those columns of the tree's words."""
        for name, part in (
            ("comments", tree.comments),
            ("multiword tokens", tree.multiword_tokens),
            ("empty nodes", tree.empty_nodes),
        ):
            if part:
                self.left_out.add(name)
        for word in tree.words:
            cells = cells_by_column(word, tree.columns).items()
            self.left_out.update(n for n, cell in cells if cell != "_" and n not in kept_columns)
