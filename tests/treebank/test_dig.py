from tests.treebank.building import tree
from treebank import NAIST, Grammar, elementary_trees, read_trees

RICE = tree(
    "I/pper/2/subj ate/vt/0/root boiled/adj/4/modr rice/ncn/2/dobj "
    "with/prep/2/modp my/ppos/7/modr friend/ncn/5/pcomp",
    "xpos",
)


def test_the_thesis_s_example_gives_one_elementary_tree_per_word():
    assert [(e.form, e.type, e.rule, e.order, e.words) for e in elementary_trees(RICE, NAIST)] == [
        ("I", "I", "[pper]", "0", [1]),
        ("ate", "I", "[vt] -> [pper@subj],[ncn@dobj]", "0 -> -1,1", [1, 2, 4]),
        ("boiled", "II", "[ncn] -> [adj@modr]", "1 -> 0", [3, 4]),
        ("rice", "I", "[ncn]", "0", [4]),
        ("with", "III", "[vt] -> [prep@modp] -> [ncn@pcomp]", "-1 -> 0 -> 1", [2, 5, 7]),
        ("my", "II", "[ncn] -> [ppos@modr]", "1 -> 0", [6, 7]),
        ("friend", "I", "[ncn]", "0", [7]),
    ]


def test_lexicalised_rules_and_exact_positions():
    grammar = Grammar(NAIST, lexicalised=True, exact=True)
    grammar.add(RICE, "7")
    rule = "[vt] -> [with/prep@modp] -> [ncn@pcomp]"
    assert f"{rule}\n  -2 -> 0 -> 1:1.000000: #7\n" in "".join(grammar.lines())


def test_an_incomplete_tree_has_none():
    assert elementary_trees(tree("a/vi/2/subj b/vi/1/subj", "xpos"), NAIST) == []


def test_the_dig_file():
    grammar = Grammar(NAIST)
    grammar.add(tree("a/adj/0/root b/adv/1/modp", "xpos"), "1")
    grammar.add(tree("b/adv/2/modp a/adj/0/root", "xpos"), "2")
    grammar.add(tree("b/adv/0/root", "xpos"), "3")
    assert "".join(grammar.lines()).splitlines() == [
        "#### Elementary Tree Section ####",
        "I:adj",
        "  [adj]:1.000000",
        "I:adv",
        "  [adv]:0.333333",
        "II:adv",
        "  [adj] -> [adv@modp]:0.666667",
        "#### Word Ordering Section ####",
        "[adj]",
        "  0:1.000000: #1,2",
        "[adj] -> [adv@modp]",
        "  -1 -> 0:0.500000: #1",
        "  1 -> 0:0.500000: #2",
        "[adv]",
        "  0:1.000000: #3",
    ]


def test_every_arc_of_a_treebank_is_in_exactly_one_elementary_tree(public_data):
    for sentence in read_trees(public_data / "naist-716.conll"):
        found = elementary_trees(sentence, NAIST)
        arcs = [(slot.word, e.word) for e in found for slot in e.complements]
        arcs += [(e.word, e.governor.word) for e in found if e.governor]
        assert sorted(arcs) == [(i, w.head) for i, w in enumerate(sentence.words, 1) if w.head]
