import json

import pytest

from tests.treebank.building import tree
from treebank import NAIST, UD, Scheme, TreebankError, Word, infer_scheme, read_trees


@pytest.mark.slow
def test_public_treebanks_get_their_schemes(public_data):
    assert infer_scheme(read_trees(public_data / "naist-dev.conll")) == NAIST
    for name in ("en_ewt", "he_htb", "th_tud", "vi_vtb"):
        trees = read_trees(public_data / f"{name}-ud-dev.conllu")
        assert infer_scheme(trees) == UD
        assert [UD.text(t) for t in trees[:50]] == [t.comment("text") for t in trees[:50]]


def test_a_stray_label_does_not_change_the_scheme():
    assert infer_scheme([tree("a/NOUN/0/root")] * 20 + [tree("a/NUON/0/rot")]) == UD


def test_other_labels_make_a_scheme_of_their_own():
    scheme = infer_scheme([tree("a/NN/2/SUBJ b/VB/0/Pred c/RB/2/ADV", "xpos")])
    assert (scheme.tag_column, list(scheme.tags)) == ("xpos", ["NN", "RB", "VB"])
    assert [r for r in scheme.relations if scheme.is_complement(r)] == ["Pred", "SUBJ"]


def test_the_appendices_have_12_complements_and_18_adjuncts():
    assert len(NAIST.complements) == 12
    assert len(set(NAIST.relations) - NAIST.complements - {"root", "-"}) == 18


def test_subtypes_are_complements_too():
    assert UD.is_complement("nsubj:pass")
    assert not UD.is_complement("obl:tmod")


def test_naist_spaces_are_words():
    assert NAIST.text(tree("มี/vt/0/root _/blk/1/- 2/nnum/1/dobj _/sym/1/punc", "xpos")) == "มี 2_"


def test_a_repeated_tag_changes_in_both_columns():
    assert NAIST.with_tag(Word("a", upos="vi", xpos="vi"), "vt")[2:4] == ("vt", "vt")
    assert NAIST.with_tag(Word("a", upos="VERB", xpos="vi"), "vt")[2:4] == ("VERB", "vt")


@pytest.mark.parametrize("scheme", [UD, NAIST])
def test_json(scheme):
    assert Scheme.from_json(json.loads(json.dumps(scheme.to_json()))) == scheme


@pytest.mark.parametrize("data", [[], {"version": 2}, {"tags": ["a"]}, {"tag_column": "pos"}])
def test_bad_json(data):
    with pytest.raises(TreebankError, match="scheme"):
        Scheme.from_json(data)
