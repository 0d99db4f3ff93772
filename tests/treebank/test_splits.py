from collections import Counter

import pytest

from treebank import Tree, TreebankError, Word, split_of


def sentence(*forms):
    return Tree(tuple(map(Word, forms)))


def test_shares_are_met_on_average():
    counts = Counter(split_of(sentence(f"w{i}"), (70, 20, 10)) for i in range(5000))
    assert [counts[part] / 50 for part in ("train", "dev", "test")] == pytest.approx(
        [70, 20, 10], abs=2
    )


def test_a_sentence_keeps_its_part_however_it_is_segmented():
    for i in range(100):
        raw = Tree((), (f"# text = ตากลม {i}",))
        forms = [sentence("ตา", "กลม", str(i)), sentence("ตาก", "ลม", "_", str(i)), raw]
        assert len({split_of(tree, (34, 33, 33)) for tree in forms}) == 1


def test_shares_must_be_a_whole():
    with pytest.raises(TreebankError, match="add up to 100"):
        split_of(sentence("a"), (80, 10, 5))
