import pytest

from tests.treebank.building import tree
from tests.treebank.test_dig import RICE
from treebank import NAIST, UD, elementary_trees, read_trees
from treebank.derivation import derivations


def blind(sentence, scheme):
    """Its elementary trees, with no trace of which word filled which slot."""
    return [
        each._replace(
            word=0,
            governor=each.governor and each.governor._replace(word=0),
            complements=tuple(slot._replace(word=0) for slot in each.complements),
        )
        for each in elementary_trees(sentence, scheme)
    ]


def derived(trees, *permits):
    return [[step[:2] for step in steps] for steps in derivations(trees, "root", *permits)]


def arcs(sentence):
    return [(word.head, word.relation) for word in sentence.words]


def hosts_of(sentence):
    return lambda word, host: sentence.words[word - 1].head == host


def test_the_thesis_s_example_is_derived_without_help():
    found = derived(blind(RICE, NAIST))
    assert arcs(RICE) in found
    # Crossing arcs let the two nouns, and so their adjuncts, change places. Nothing else can vary.
    assert {(each[0], each[1], each[4]) for each in found} == {
        ((2, "subj"), (0, "root"), (2, "modp"))
    }


@pytest.mark.parametrize("change", [{"tag": "adv"}, {"position": 1}, {"position": -3}])
def test_a_slot_that_does_not_fit_derives_nothing(change):
    trees = blind(RICE, NAIST)
    adjunct = trees[4]._replace(governor=trees[4].governor._replace(**change))
    assert derived([*trees[:4], adjunct, *trees[5:]], hosts_of(RICE)) == []
    subject, other = trees[1].complements
    verb = trees[1]._replace(complements=(subject._replace(**change), other))
    assert derived([trees[0], verb, *trees[2:]], hosts_of(RICE)) == []


def test_no_slot_stays_open_and_no_tree_stays_out():
    cat, eats, fish = blind(tree("a/ncn/2/subj b/vt/0/root c/ncn/2/dobj", "xpos"), NAIST)
    assert derived([cat, eats, fish]) == [[(2, "subj"), (0, "root"), (2, "dobj")]]
    assert derived([cat, eats]) == derived([cat, eats, fish, fish]) == []


@pytest.mark.slow
def test_every_tree_of_a_treebank_is_derived_again_by_insertion(public_data):
    """Long sentences have too many derivations to list, so the source picks among fitting hosts."""
    sentences = list(read_trees(public_data / "th_tud-ud-train.conllu"))
    assert len(sentences) == 2902
    for sentence in sentences:
        trees = blind(sentence, UD)
        assert derived(trees, hosts_of(sentence)) == [arcs(sentence)], sentence.sent_id
        if len(trees) <= 12:
            assert arcs(sentence) in derived(trees), sentence.sent_id
