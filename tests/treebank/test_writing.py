import pytest

from tests.treebank.building import INPUTS, text_of, tree
from treebank import Tree, TreebankError, read, read_trees
from treebank.formats import Losses

PLUS = b"# global.columns = ID FORM NE\n1\ta\tPER\n\n1\tb\tLOC\n\n"


def test_a_tree_that_a_format_cannot_hold_is_never_dropped_in_silence():
    trees = [tree("a/X/0/root"), tree("b/X/_/_", comments=["# sent_id = s2"]), Tree(())]
    with pytest.raises(TreebankError, match=r"sentence 2 \(sent_id s2\).*word 1 has no head"):
        text_of(trees, "mst")
    losses = Losses()
    assert text_of(trees, "mst", losses=losses) == "a\nX\nroot\n0\n\n"
    assert len(losses.skipped) == 2


@pytest.mark.parametrize("format", ["mst", "conllx"])
def test_what_is_left_out_is_named(format):
    losses = Losses()
    text_of(read_trees(INPUTS / "clean.conllu"), format, losses=losses)
    assert losses.left_out == {"comments", "MISC"}


def test_mst_has_one_form_throughout():
    assert (
        text_of([tree("a/X/0/_"), tree("b/X/0/root")], "mst") == "a\nX\n_\n0\n\nb\nX\nroot\n0\n\n"
    )


def test_conllx_becomes_ten_column_conllu():
    for row in (b"1\ta\ta\tN\tN\t_\t0\tROOT", b"1\ta\ta\tN\tN\t_\t0\tROOT\t0\tROOT"):
        assert text_of(read(row).trees()) == "1\ta\ta\tN\tN\t_\t0\tROOT\t_\t_\n\n"


def test_conllu_plus_declares_its_columns_whichever_tree_comes_first():
    _, second = read(PLUS).trees()
    assert text_of([second]) == "# global.columns = ID FORM NE\n1\tb\tLOC\n\n"


def test_conllu_plus_gains_the_columns_that_were_annotated():
    first, _ = read(PLUS).trees()
    annotated = first.with_words([first.words[0]._replace(head=0)])
    assert text_of([annotated]) == "# global.columns = ID FORM NE HEAD\n1\ta\tPER\t0\n\n"
