"""Whatever is fixed stays exactly as it is, and the rest makes a tree around it."""

import random

import pytest

from parser.search.pins import join_tree
from treebank import NAIST, Tree, TreebankError, Word, is_complete


def scrambled(tree, rng):
    """The same words under random heads, which cross freely, and with random labels."""
    order = rng.sample(range(1, len(tree.words) + 1), len(tree.words))
    heads = {word: rng.choice(order[:place]) if place else 0 for place, word in enumerate(order)}
    return tree.with_words(
        word._replace(
            head=heads[i],
            relation=rng.choice(["subj", "modr", "unheard"]) if heads[i] else "root",
            xpos=word.xpos if word.xpos == "blk" else rng.choice(["vt", "ncn", "unheard"]),
        )
        for i, word in enumerate(tree.words, 1)
    )


@pytest.mark.parametrize("share", [0.2, 0.6, 1.0])
@pytest.mark.parametrize("length", [1, 8, 60])
def test_partial_input_keeps_every_label_even_where_arcs_cross(model, sample, share, length):
    rng = random.Random(0)
    for _ in range(60 // length):
        words = [word for tree in rng.sample(sample, length) for word in tree.words]
        full = scrambled(Tree(tuple(words)), rng)
        blanks = {"xpos": "_", "head": None, "relation": "_"}
        given = full.with_words(
            word._replace(**{name: blank for name, blank in blanks.items() if rng.random() > share})
            for word in full.words
        )
        for candidate in model.parse(given, input="partial", k=3):
            assert is_complete(candidate.tree)
            for before, after in zip(given.words, candidate.tree.words, strict=True):
                assert after.form == before.form
                for name, blank in blanks.items():
                    assert getattr(before, name) in (blank, getattr(after, name))
                    assert getattr(after, name) != blank


def test_a_pinned_boundary_is_kept_and_the_rest_is_segmented_again(model):
    tree = Tree((Word("ฉั"), Word("นกิ"), Word("นข้าว"), Word("ในบ้าน", lemma="L", xpos="adv")))
    best = model.reparse(tree, {4: ["tag"]})[0]
    assert NAIST.text(best.tree) == "ฉันกินข้าวในบ้าน"
    assert [word.form for word in best.tree.words] == ["ฉัน", "กิน", "ข้าว", "ในบ้าน"]
    assert (best.tree.words[3].lemma, best.tree.words[3].xpos) == ("L", "adv")
    assert best.confidence[3][:2] == (1, 1)
    assert best.confidence[3].head < 1


def test_a_pinned_head_follows_its_word_when_ids_change(model):
    tree = Tree((Word("แม่ซื้อปลา"), Word("ที่", head=3), Word("ตลาด")))
    words = model.reparse(tree, {2: ["head"]})[0].tree.words
    assert [word.form for word in words] == ["แม่", "ซื้อ", "ปลา", "ที่", "ตลาด"]
    assert words[3].head == 5


def test_a_pin_outside_the_tree_is_refused(model):
    with pytest.raises(TreebankError, match="word 2 is pinned"):
        model.reparse(Tree((Word("ปลา"),)), {2: ["tag"]})


@pytest.mark.parametrize("heads", [[2, 1, None], [0, 0, None], [1, None, None], [2, 3, 1]])
def test_pins_that_make_no_tree_are_kept_too(model, heads):
    tree = Tree(tuple(Word(f, head=h) for f, h in zip(["แม่", "ซื้อ", "ปลา"], heads, strict=True)))
    parsed = model.parse(tree, input="partial")[0].tree
    assert [
        w.head if h is not None else None for w, h in zip(parsed.words, heads, strict=True)
    ] == heads


def test_joining_changes_no_more_than_it_must():
    assert join_tree([2, 0, 2, 3], {1: 3}) == [3, 0, 2, 3]
    assert join_tree([2, 0, 2, 3], {2: 4}) in ([2, 4, 0, 3], [2, 4, 2, 0])
    assert join_tree([2, 0, 2, 3], {4: 0}) == [2, 4, 2, 0]
