import pytest

from tests.treebank.building import tree
from treebank import UD, AttributeQuery, search
from treebank.spelling import fold

TREE = tree("น้ำ/NOUN/3/nsubj:pass ถูก/AUX/3/aux ดื่ม/VERB/0/root")


@pytest.mark.parametrize(
    ("terms", "count"),
    [
        ({}, 1),
        ({"words": ["ดื่ม"], "tags": ["NOUN"]}, 1),
        ({"words": ["น\u0e4d\u0e49\u0e32"]}, 1),
        ({"words": ["ดื่ม", "กิน"]}, 0),
        ({"relations": ["nsubj"], "without_tags": ["ADJ"]}, 1),
        ({"relations": ["aux:pass"]}, 0),
        ({"tags": ["VERB"], "without_words": ["กิน", "ถูก"]}, 0),
        ({"without_relations": ["nsubj"]}, 0),
        ({"without_relations": ["nsubj"], "one_word": True}, 2),
        ({"words": ["ดื่ม"], "tags": ["NOUN"], "one_word": True}, 0),
        ({"text": "ก ดื่"}, 1),
    ],
)
def test_attribute_search(terms, count):
    assert len(search([TREE], AttributeQuery(**terms).request(UD))) == count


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
