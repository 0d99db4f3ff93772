"""The chart parser, against NLTK's and against enumeration."""

import math
import random
import re
from itertools import islice, product

import nltk
import pytest

from parser import chart
from parser.chart import ChartParser, Node, read_grammar, read_sentence
from tests.parser.test_idlp import shared
from treebank import Tree, TreebankError, Word
from treebank.scheme import NAIST

ATTACHMENT = """
+s --> np@subj, *vp.
+vp --> *vt, (np@dobj).   +vp --> *vp, pp@modp.
+np --> *ncn.             +np --> *np, pp@modr.
+pp --> *prep, np@pcomp.
"""
SAW = "I/ncn saw/vt her/ncn with/prep it/ncn"


def parses(text, sentence, **options):
    return ChartParser(read_grammar(text), **options).parse(read_sentence(sentence))


def arcs(parse):
    return [arc[1:] for arc in parse.arcs()]


def saw(head, relation):
    rows = [(2, "subj"), (0, "root"), (2, "dobj"), (head, relation), (4, "pcomp")]
    words = zip(read_sentence(SAW), rows, strict=True)
    return Tree(tuple(Word(w.form, xpos=w.tag, head=h, relation=r) for w, (h, r) in words))


@pytest.mark.parametrize("k", [1, 2, 3, 8, 60])
def test_compounds_have_catalan_numbers_of_trees(k):
    found = ChartParser(shared("compounds")).parse(read_sentence("a/n " * k))
    assert found.count() == math.comb(2 * k - 2, k - 1) // k
    assert len(set(map(str, islice(found, 500)))) == min(500, found.count())


def random_case(seed):
    """Rules as (mother, daughters) with their probabilities, and a lattice. No unary cycle."""
    chance, rules = random.Random(seed), {}
    for _ in range(chance.randint(5, 12)):
        mother, size = chance.choice("SSAB"), chance.choice([1, 2, 2, 3])
        pool = "SABxy"["SAB".index(mother) + 1 :] if size == 1 else "SABxyxy"
        rules[mother, tuple(chance.choices(pool, k=size))] = chance.randint(1, 99) / 100
    rules = {("S", ("A",)): 0.5, ("A", ("x",)): 0.4, ("B", ("y",)): 0.3} | rules
    n = chance.randint(2, 5)
    spans = [(i, i + 1) for i in range(n)] + [
        (i, i + 2) for i in range(n - 1) if chance.random() < 0.3
    ]
    tags = {span: chance.choice(["x", "y", "xy"]) for span in spans}
    return rules, [Node(*span, "w{}{}".format(*span), tag) for span in spans for tag in tags[span]]


def paths(nodes, position=0):
    if position == max(node.end for node in nodes):
        yield []
    for node in nodes:
        if node.start == position:
            yield from ([node, *rest] for rest in paths(nodes, node.end))


def nltk_trees(rules, nodes):
    lexical = {f"{node.tag} -> '{node.form}/{node.tag}'" for node in nodes}
    lines = [f"{mother} -> {' '.join(daughters)}" for mother, daughters in rules]
    parser = nltk.ChartParser(nltk.CFG.fromstring([*lines, *lexical]))
    return [t for path in paths(nodes) for t in parser.parse([f"{n.form}/{n.tag}" for n in path])]


def flat(tree):
    return re.sub("/[xy]", "", tree.pformat(margin=10**6))


def rule_of(tree):
    return tree.label(), tuple(daughter.label() for daughter in tree)


def test_the_trees_are_nltks_and_come_in_order_of_probability():
    ambiguous = 0
    for seed in range(60):
        rules, nodes = random_case(seed)
        text = "".join(f"+{m} --> {', '.join(d)} :: p={p}. " for (m, d), p in rules.items())
        found = ChartParser(read_grammar(text)).parse(nodes)
        expected = {
            flat(tree): sum(math.log(rules[rule_of(t)]) for t in tree.subtrees() if t.height() > 2)
            for tree in nltk_trees(rules, nodes)
        }
        listed = list(found)
        assert found.count() == len(listed) == len(expected), seed
        assert {str(each): each.score for each in listed} == pytest.approx(expected), seed
        assert [each.score for each in listed] == pytest.approx(sorted(expected.values())[::-1])
        ambiguous += len(listed) > 3
    assert ambiguous > 15


# For a rule with daughters A and B (the first and the last): its mother's value, its augmentation,
# and the same in Python.
ACTIONS = [
    ("A", "A = B", lambda a, b: {a} if a == b else set()),
    ("B", "A \\== B", lambda a, b: {b} if a != b else set()),
    ("M", "(M = A ; M = B)", lambda a, b: {a, b}),
    ("M", "M is 3 - A", lambda a, b: {3 - a}),
    ("1", "A =< B", lambda a, b: {1} if a <= b else set()),
    ("M", "member(M, [1, 2]), \\+ M = B", lambda a, b: {3 - b}),
]


def values_of(tree, actions, entered):
    if tree.height() == 2:
        return entered[tree.label(), tree[0].partition("/")[0]]
    below = [values_of(each, actions, entered) for each in tree]
    act = actions[rule_of(tree)][2]
    return {value for row in product(*below) for value in act(row[0], row[-1])}


def test_constraints_keep_the_right_trees_and_so_does_the_grammar_with_values():
    kept = dropped = 0
    for seed in range(60):
        (rules, nodes), chance = random_case(seed), random.Random(seed)
        actions = {rule: chance.choice(ACTIONS) for rule in rules}
        entered = {(n.tag, n.form): chance.choice([{1}, {2}, {1, 2}]) for n in nodes}
        text = ""
        for (mother, daughters), (value, test, _) in actions.items():
            items = [f"{daughters[0]}(A)", *daughters[1:-1], f"{daughters[-1]}(B)"]
            items = items if len(daughters) > 1 else [items[0], "{B = A}"]
            text += f"+{mother}({value}) --> {', '.join(items)}, {{{test}}}. "
        text += "".join(f"{t}({v}) : {w}. " for (t, w), values in entered.items() for v in values)
        every = nltk_trees(rules, nodes)
        expected = sorted(flat(tree) for tree in every if values_of(tree, actions, entered))
        found = ChartParser(read_grammar(text)).parse(nodes)
        assert (sorted(map(str, found)), found.count()) == (expected, len(expected)), seed
        if expected:
            plain = ChartParser(read_grammar("\n".join(found.grammar_with_values())))
            assert not plain.has_values
            again = [
                re.sub(r"\([xy]=\S+ (\([^)]*\))\)", r"\1", str(t))[3:-1] for t in plain.parse(nodes)
            ]
            assert sorted(re.sub(r"=\S+", "", each) for each in again) == expected, seed
        kept, dropped = kept + len(expected), dropped + len(every) - len(expected)
    assert min(kept, dropped) > 100


def test_a_verbs_type_is_checked_as_in_the_paper():
    text = "s --> (subj), vp(Adv), objd, {Adv == [3]}.  subj << vp << objd."
    verbs = ("กิน/vp[3]", "นอน/vp[1]", "อื่น/vp")
    assert [parses(text, f"a/subj {verb} b/objd").count() for verb in verbs] == [1, 0, 0]


def test_a_higher_level_wins_only_over_the_same_words():
    text = ATTACHMENT.replace("pp@modp.", "pp@modp :: level=1.")
    assert parses(ATTACHMENT, SAW).count() == 2
    assert [arcs(each)[3] for each in parses(text, SAW)] == [(2, "modp")]
    assert parses(text, "I/ncn saw/vt her/ncn").count() == 1


def test_valency_from_a_lexicon_and_from_type_one_trees():
    def counts(valencies):
        return [parses(ATTACHMENT, s, valencies=valencies).count() for s in (SAW, "I/ncn saw/vt")]

    assert counts(chart.read_valencies("saw/vt subj dobj")) == [2, 0]
    assert counts(chart.read_valencies("saw/vt,subj dobj,\r\n;;")) == [2, 0]
    assert counts(chart.read_valencies("saw\tsubj\nother dobj")) == [0, 1]
    assert counts(chart.read_valencies("saw subj, dobj, modp\nsaw subj")) == [1, 1]
    assert counts(chart.read_valencies("with -\nother pcomp")) == [0, 1]
    assert counts(chart.Valencies.of_trees([saw(2, "modp")] * 3, NAIST)) == [2, 0]
    assert counts(chart.Valencies.of_trees([saw(2, "modp")] * 2, NAIST)) == [2, 1]
    with pytest.raises(TreebankError, match="has no frame"):
        chart.read_valencies("# verbs")
    with pytest.raises(TreebankError, match='frames, line 2: "object" is not a relation'):
        chart.read_valencies("# verbs\nsaw object", "frames", NAIST)


def test_with_no_full_parse_the_fewest_partial_trees_cover_it():
    found = parses(ATTACHMENT, "oh/int I/ncn saw/vt her/ncn with/prep")
    assert found.count() == 0
    assert list(map(str, found.cover())) == [
        "(int oh)",
        "(s (np (ncn I)) (vp (vt saw) (np (ncn her))))",
        "(prep with)",
    ]


def test_keeping_arcs_is_the_same_as_listing_the_trees_that_have_them():
    sentence, chance = SAW + " in/prep town/ncn at/prep noon/ncn", random.Random(0)
    every = list(parses(ATTACHMENT, sentence))
    for _ in range(40):
        heads = {w: arcs(chance.choice(every))[w][0] - 1 for w in chance.sample(range(9), 4)}
        relations = {w: chance.choice(["modp", "modr"]) for w in chance.sample([3, 5, 7], 1)}
        assert {str(each) for each in parses(ATTACHMENT, sentence).keep(heads, relations)} == {
            str(each)
            for each in every
            if all(arcs(each)[w][0] - 1 == head for w, head in heads.items())
            and all(arcs(each)[w][1] == relation for w, relation in relations.items())
        }


@pytest.mark.parametrize("usual", [(2, "modp"), (3, "modr")])
def test_a_treebank_decides_the_likeliest_tree(usual):
    parser = ChartParser(read_grammar(ATTACHMENT))
    found = [chart.coverage(parser, saw(*arc), NAIST) for arc in (usual, (2, "modr"), (1, "modr"))]
    assert [(each.trees, bool(each.annotated), each.has_heads) for each in found] == [
        (2, True, True),
        (2, False, True),
        (2, False, False),
    ]
    probabilities = chart.estimate(parser, [each.annotated for each in found])
    assert probabilities["np --> *ncn"] == pytest.approx(3.1 / (3.2 + (usual[0] == 3)))
    assert arcs(next(iter(parses(ATTACHMENT, SAW, probabilities=probabilities))))[3] == usual


def test_the_rules_parse_a_models_lattice_and_keep_pins_and_spaces(model):
    parser = ChartParser(read_grammar(ATTACHMENT))
    rules = chart.rule_model(parser, NAIST, "th", model=model)
    first, second = (each.tree for each in rules.parse("พ่อซื้อปลา ที่ตลาด", k=2))
    assert [word.form for word in first.words] == ["พ่อ", "ซื้อ", "ปลา", "_", "ที่", "ตลาด"]
    assert first.words[3][5:7] == (3, "-")
    assert {tree.words[4][5:7] for tree in (first, second)} == {(2, "modp"), (3, "modr")}
    assert rules.reparse(second, {5: ["head"]})[0].tree == second
    with pytest.raises(TreebankError, match="no tree"):
        rules.parse("ตลาด")


def test_it_stops_at_its_limits():
    with pytest.raises(chart.LimitError, match="at most 200 words"):
        parses("s --> n.", "a/n " * 201)
    with pytest.raises(chart.LimitError, match="grown to more than"):
        parses("+s([X, X]) --> s(X), n.  +s(a) --> n.", "a/n " * 30).count()
    with pytest.raises(chart.LimitError, match="stopped after"):
        ChartParser(shared("compounds")).parse(read_sentence("a/n"), seconds=-1)
