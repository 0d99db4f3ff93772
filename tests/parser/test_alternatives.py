import pytest

from treebank import Tree, TreebankError, Word


def test_choices_are_ranked_and_mostly_start_with_the_right_label(model, unseen):
    firsts = []
    for tree in unseen:
        for i, (word, choices) in enumerate(zip(tree.words, model.choices(tree), strict=True), 1):
            for ranked in choices:
                chances = [chance for _, chance in ranked]
                assert chances == sorted(chances, reverse=True)
                assert 0 < sum(chances) < 1.001
            assert i not in dict(choices.heads)
            right = (word.head, word.xpos, word.relation)
            firsts.append(
                [ranked[0][0] == label for ranked, label in zip(choices, right, strict=True)]
            )
    assert all(sum(column) > 0.75 * len(firsts) for column in zip(*firsts, strict=True))


def test_choices_for_a_tree_with_no_labels_or_a_cycle(model):
    for heads in ([None, None], [2, 1], [1, 2]):
        tree = Tree((Word("แมว", head=heads[0]), Word("นอน", head=heads[1])))
        assert [choices.heads[0][0] for choices in model.choices(tree)] == [2, 0]


def test_the_lattice_offers_other_words_over_the_same_characters(model):
    tree = Tree((Word("แม่ซื้อ"), Word("_", xpos="blk"), Word("ปลาตากลม")))
    text, nodes = "แม่ซื้อ_ปลาตากลม", model.lattice(tree)
    assert all(text[node.start : node.end] == node.form for node in nodes)
    assert {("แม่", "ncn"), ("ซื้อ", "vt"), ("_", "blk")} <= {(n.form, n.tag) for n in nodes}
    assert len({(node.start, node.end) for node in nodes if node.start >= 8}) > 3


def test_an_empty_tree_has_no_alternatives(model):
    with pytest.raises(TreebankError, match="empty"):
        model.choices(Tree(()))
