import pytest

from tests.treebank.building import tree
from treebank import UD, AttributeQuery
from treebank.spelling import fold

TREE = tree("น้ำ/NOUN/3/nsubj:pass ถูก/AUX/3/aux ดื่ม/VERB/0/root")


@pytest.mark.parametrize(
    ("terms", "ids"),
    [
        ({}, []),
        ({"words": ["ดื่ม"], "tags": ["NOUN"]}, [1, 3]),
        ({"words": ["น\u0e4d\u0e49\u0e32"]}, [1]),
        ({"words": ["ดื่ม", "กิน"]}, None),
        ({"relations": ["nsubj"], "without_tags": ["ADJ"]}, [1]),
        ({"relations": ["aux:pass"]}, None),
        ({"tags": ["VERB"], "without_words": ["กิน", "ถูก"]}, None),
        ({"without_relations": ["nsubj"]}, None),
    ],
)
def test_attribute_search(terms, ids):
    assert AttributeQuery(**terms).matches(TREE, UD) == ids


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("ท\u0e48\u0e35", "ที่"),
        ("ป\u0e39\u0e48\u0e48", "ปู่"),
        ("น\u0e33\u0e49", "น้ำ"),
        ("น\u0e49\u0e4d\u0e32", "น้ำ"),
        ("\u0e40\u0e40มว", "แมว"),
        ("กิ\u200bน", "กิน"),
        ("ho\u0323c", "h\u1ecdc"),
    ],
)
def test_spellings_that_look_alike_fold_alike(typed, meant):
    assert fold(typed) == fold(meant) == meant
