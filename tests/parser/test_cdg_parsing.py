"""A grammar at work on a statistical parser, and in place of one."""

import pytest

from parser import cdg
from treebank import TreebankError
from treebank.scheme import NAIST

TEXT = "พ่อซื้อปลาที่ตลาด"
DICTIONARY = {"พ่อ": ("ncn",), "ซื้อ": ("vt",), "ที่": ("prep", "ncn")}
SMALL = """
(unknown ncn)
(table (ncn governor subj dobj pcomp) (vt governor root) (prep governor modl))
(constraint "a subject precedes its verb"
  (if (eq (lab x) subj) (and (lt (pos x) (mod x)) (eq (cat (mod x)) vt))))
(constraint "the others follow their heads"
  (if (elt (lab x) (dobj pcomp modl)) (lt (mod x) (pos x))))
(constraint "objects are a verb's" (if (eq (lab x) dobj) (eq (cat (mod x)) vt)))
(constraint "complements are a preposition's" (if (eq (lab x) pcomp) (eq (cat (mod x)) prep)))
(constraint "one of each" (if (and (eq (mod x) (mod y)) (eq (lab x) (lab y))) (eq x y)))
"""


def grammar(text):
    return cdg.read_grammar(text, scheme=NAIST)


def arcs(candidate):
    return [(word.head, word.relation) for word in candidate.tree.words]


@pytest.mark.parametrize(
    "constraint",
    [
        "(not (and (eq (cat (pos x)) prep) (eq (cat (mod x)) vt)))",  # moves a head
        "(not (eq (lab x) modl))",  # changes a relation
        "(not (and (eq (lab x) subj) (eq (lab y) dobj)))",  # is about two words
    ],
)
def test_every_candidate_of_a_pruned_parser_satisfies_the_grammar(model, constraint):
    rules = grammar(f"(constraint {constraint})")
    assert cdg.check(rules, model.parse(TEXT)[0].tree, NAIST)
    candidates = cdg.pruned(model, rules).parse(TEXT, k=5)
    assert [cdg.check(rules, each.tree, NAIST) for each in candidates] == [[]] * len(candidates)
    assert [each.score for each in candidates] == sorted(
        (c.score for c in candidates), reverse=True
    )


def test_where_nothing_satisfies_it_the_best_tree_still_comes(model):
    rules = grammar("(constraint (eq (mod x) nil))")
    assert cdg.pruned(model, rules).parse(TEXT, k=3) == model.parse(TEXT, k=3)


def test_a_pin_outranks_the_grammar(model):
    tree, rules = model.parse(TEXT)[0].tree, grammar("(constraint (not (eq (lab x) dobj)))")
    assert arcs(cdg.pruned(model, rules).reparse(tree, {3: ["relation"]})[0])[2] == (2, "dobj")
    with pytest.raises(TreebankError, match="without a grammar"):
        cdg.pruned(model, rules).to_bytes()


def test_a_grammar_and_a_dictionary_parse_raw_text_and_choices_narrow_it():
    unaided = cdg.GrammarParser(grammar(SMALL), NAIST, "th", DICTIONARY)
    candidates = unaided.model.parse(TEXT, k=10)
    assert [word.form for word in candidates[0].tree.words] == ["พ่อ", "ซื้อ", "ปลา", "ที่", "ตลาด"]
    assert {arcs(each)[3] for each in candidates} == {(1, "modl"), (2, "modl"), (3, "modl")}

    tree = candidates[0].tree
    words, readings, _ = unaided.remaining(tree, {})
    assert (words[3].tags, words[3].arcs) == (["prep"], {1: ["modl"], 2: ["modl"], 3: ["modl"]})
    assert readings == (len(candidates), True) == (3, True)
    assert unaided.remaining(tree, {4: ["head"]}).readings == (1, True)
    assert list(map(arcs, unaided.model.reparse(tree, {4: ["head"]}, k=5))) == [arcs(candidates[0])]

    wrong = tree.with_words([tree.words[0]._replace(relation="dobj"), *tree.words[1:]])
    failure = unaided.remaining(wrong, {1: ["relation"]}).failure
    assert (failure.constraint, failure.node.form) == ("the others follow their heads", "พ่อ")
    with pytest.raises(TreebankError, match="no reading is left"):
        unaided.model.reparse(wrong, {1: ["relation"]})
