"""The constraint network, against the papers' answers and against brute force."""

import random
from itertools import product
from math import comb
from pathlib import Path

import pytest

from parser import cdg
from parser.cdg import Network, Node, read_grammar, read_sentence
from treebank import Scheme, Tree, Word

GRAMMARS = Path(__file__).with_name("grammars")
PUT = "put/V block/NP on_floor/PP on_table/PP in_room/PP"
PLAIN = Scheme("plain", "upos", {}, {})


def text_of(name):
    return (GRAMMARS / f"{name}.cdg").read_text(encoding="utf-8")


def parsed(name, sentence, **options):
    return Network(read_grammar(text_of(name)), read_sentence(sentence), **options).parsed()


def heads(reading):
    return [0 if value.modifiee is None else value.modifiee + 1 for value in reading]


def test_constraints_added_to_a_live_network_leave_14_then_4_then_1():
    network = parsed("attachment", PUT)
    counts = [network.count()]
    for name in ("attachment-places", "attachment-support"):
        for constraint in network.grammar.read_constraints(text_of(name)):
            network.add(constraint)
        network.filter()
        counts.append(network.count())
    assert counts == [(14, True), (4, True), (1, True)]
    assert heads(network.values()) == heads(next(network.readings())) == [0, 1, 2, 1, 4]


@pytest.mark.parametrize("k", range(9))
def test_prepositional_phrases_give_catalan_numbers(k):
    network = parsed("attachment", "put/V block/NP" + " p/PP" * k)
    assert network.count().number == comb(2 * k + 2, k + 1) // (k + 2)


def test_the_thai_example_has_its_one_reading():
    (reading,) = parsed("subject-verb", "เสื้อ/noun นี้/det ขาด/verb").readings()
    assert ([value.label for value in reading], heads(reading)) == (
        ["subj", "det", "root"],
        [3, 1, 0],
    )


def test_exactly_the_strings_ww_are_accepted():
    grammar = read_grammar(text_of("copy"))
    for n in range(1, 9):
        for letters in product("ab", repeat=n):
            nodes = read_sentence(" ".join(f"{letter}/{letter}" for letter in letters))
            is_copy = letters[: n // 2] == letters[n // 2 :]
            assert Network(grammar, nodes).parsed().count().number == is_copy, letters


def test_a_need_role_rejects_a_verb_without_its_subject():
    assert parsed("needs", "cats/noun eat/verb fish/noun").count().number == 1
    assert parsed("needs", "cats/noun|verb eat/noun|verb").count().number == 1
    failure = parsed("needs", "eat/verb fish/noun").failure()
    assert str(failure) == "“a verb needs a subject” removed the last value of word 1 (eat)"
    grammar = read_grammar(text_of("needs"))
    tree = Tree((Word("eat", upos="verb", head=0, relation="root"),))
    assert cdg.check(grammar, tree, PLAIN) == [("a verb needs a subject", 1, None)]
    assert cdg.check(grammar, tree.with_words([*tree.words, Word("fish")]), PLAIN) == []


def test_a_network_can_be_arc_consistent_and_have_no_reading():
    grammar = read_grammar(
        '(categories w) (labels red blue) (constraint "loose" (eq (mod x) nil))'
        '(constraint "all differ" (if (eq (lab x) (lab y)) (eq x y)))'
    )
    network = Network(grammar, read_sentence("a/w b/w c/w")).parsed()
    assert len(network.values()) == 6
    assert str(network.failure()).startswith("after “all differ”, no value of word")


def test_features_and_numbered_positions():
    grammar = read_grammar("""(categories w) (labels a) (constraint (eq (word 1) "x"))
        (constraint (if (elt soft (fe (pos x))) (eq (mod x) nil)))
        (constraint (or (eq (mod x) nil) (and (lt (mod x) (pos x))
                        (eq (feat (pos x) Number) (feat (mod x) Number)))))""")
    nodes = read_sentence(
        "x/w[Number=Sing] b/w[Number=Plur] c/w[Number=Sing] d/w[soft,Number=Sing]"
    )
    readings = Network(grammar, nodes).parsed().readings()
    assert sorted(map(heads, readings)) == [[0, 0, 0, 0], [0, 0, 1, 0]]


def test_it_stops_at_its_limits():
    loose = read_grammar(
        "(categories w) (labels a b c d e) (constraint (or (eq x y) (lt (pos x) 999)))"
    )
    with pytest.raises(cdg.LimitError, match="a network holds at most 40,000"):
        Network(loose, read_sentence("a/w " * 100)).parsed()
    with pytest.raises(cdg.LimitError, match="500 tagged words are too many"):
        Network(loose, read_sentence("a/w " * 500))
    with pytest.raises(cdg.LimitError, match="stopped after"):
        Network(loose, read_sentence("a/w"), seconds=-1).parsed()
    long = Tree((Word("a", upos="w", head=0, relation="a"),) * 300)
    for needs, cause in (("n", "too many values"), ("n o p q r s t", "too long")):
        labels = " ".join("abcdefghijkl")
        grammar = read_grammar(f"(categories w) (labels {labels}) (roles governor {needs})")
        with pytest.raises(cdg.LimitError, match=cause):
            cdg.check(grammar, long, PLAIN)
    assert parsed("attachment", PUT).count(seconds=-1) == (0, False)


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ("§(constraint (eq (lab x) a)", "never closed"),
        ("(constraint (eq (lab x) a))§)", "closes nothing"),
        ('(constraint §"open (eq (lab x) a))', "never closed"),
        ("(constraint (eq (lab x) §Subj))", 'not a declared label (is "subj" meant?)'),
        ("(constraint §(eqq (lab x) a))", '"eqq" is unknown (is "eq" meant?)'),
        ("(constraint (eq (lab §z) a))", "takes a variable"),
        ("(constraint (lt §(lab x) (pos x)))", "expected a position"),
        ("(constraint (eq (pos x) §(lab x)))", "a position cannot be compared with a label"),
        ("(constraint §(not))", "takes 1 after it"),
        ("(constraint §(__import__ os))", "is unknown"),
        ("(table (w §need a))", "not a declared role"),
        ("§(constrain (eq x y))", "expected a list that begins with"),
        ("(constraint §“a” (eq x y))", "straight quotation marks"),
        ("(constraint " + "(not " * 39 + "§(not", "nested at most"),
    ],
)
def test_an_error_has_its_line_column_and_cause(marked, cause):
    with pytest.raises(cdg.GrammarError) as raised:
        read_grammar(
            "(categories w)", "(labels a subj) ; (\r\n" + marked.replace("§", ""), names="AB"
        )
    assert str(raised.value).startswith(f"B, line 2, column {marked.index('§') + 1}: ")
    assert cause in raised.value.cause


class Trial:
    """A random grammar and lattice. Each formula is made as text and as a Python function, where a
    variable is (position, role, label, modifiee) and the words are those of one path."""

    def __init__(self, seed, string=False):
        self.random = random.Random(seed)
        self.roles = ["governor", "needs"][: self.random.choice([1, 1, 2])]
        length = 2 if len(self.roles) == 2 else self.random.choice([2, 3, 3])
        spans = [(i, i + 1) for i in range(length)]
        if not string:
            spans += self.random.sample([(i, j) for j in range(length + 1) for i in range(j)], 2)
        self.nodes = [
            Node(*s, f"w{i}", self.random.choice("AB")) for i, s in enumerate(sorted(spans))
        ]
        self.formulas = [self.constraint() for _ in range(self.random.randint(2, 5))]
        self.grammar = read_grammar(
            f"(categories A B) (labels p q) (roles {' '.join(self.roles)}) (table (B governor p))",
            *(f'(constraint "{i}" {text})' for i, (text, _) in enumerate(self.formulas)),
        )

    def constraint(self):
        variables = self.random.choice(["x", "xy", "xy"])
        (a, f), (b, g), (c, h) = (self.test(variables, depth) for depth in (0, 0, 1))
        return f"(if (and {a} {b}) {c})", lambda e: not (f(e) and g(e)) or h(e)

    def test(self, variables, depth):
        choice, v = self.random.choice, self.random.choice(variables)
        if depth:
            (a, f), (b, g) = self.test(variables, 0), self.test(variables, depth - 1)
            return choice(
                [
                    (f"(and {a} {b})", lambda e: f(e) and g(e)),
                    (f"(or {a} (not {b}))", lambda e: f(e) or not g(e)),
                    (f"(not {a})", lambda e: not f(e)),
                ]
            )
        w, label, tag = choice(variables), choice("pq"), choice("AB")
        (a, i), (b, j) = (choice([(f"(pos {u})", 0), (f"(mod {u})", 3)]) for u in (v, w))
        return choice(
            [
                (f"(eq {a} {b})", lambda e: e[v][i] == e[w][j]),
                (f"(lt {a} {b})", lambda e: None not in (e[v][i], e[w][j]) and e[v][i] < e[w][j]),
                (f"(gt {a} {b})", lambda e: None not in (e[v][i], e[w][j]) and e[v][i] > e[w][j]),
                (f"(elt {a} (nil 1))", lambda e: e[v][i] in (None, 1)),
                (f"(eq (lab {v}) {label})", lambda e: e[v][2] == label),
                (f"(eq (lab {v}) (lab {w}))", lambda e: e[v][2] == e[w][2]),
                (f"(eq (rid {v}) governor)", lambda e: e[v][1] == "governor"),
                (f"(eq (cat {a}) {tag})", lambda e: e["tags"].get(e[v][i]) == tag),
            ]
        )

    def paths(self, position=0):
        if position == self.nodes[-1].end and position == max(n.end for n in self.nodes):
            yield []
        for number, node in enumerate(self.nodes):
            if node.start == position:
                yield from ([number, *rest] for rest in self.paths(node.end))

    def readings(self):
        for path in self.paths():
            tags = {place: self.nodes[node].tag for place, node in enumerate(path, 1)}
            domains = [
                [
                    (place, role, label, mod)
                    for label in ("p" if (tags[place], role) == ("B", "governor") else "pq")
                    for mod in (None, *tags)
                ]
                for place in tags
                for role in self.roles
            ]
            for values in product(*domains):
                cases = [{"x": x, "y": y, "tags": tags} for x in values for y in values]
                if all(holds(case) for _, holds in self.formulas for case in cases):
                    yield tuple((path[p - 1], r, a, m and path[m - 1]) for p, r, a, m in values)


def is_tree(reading):
    above = {node: mod for node, role, _, mod in reading if role == "governor"}
    tops = list(above)
    for _ in above:
        tops = [above.get(node) for node in tops]
    return set(tops) == {None} and list(above.values()).count(None) == 1


def test_readings_equal_brute_force_and_filtering_keeps_their_values():
    with_readings = filtered = 0
    for seed in range(70):
        trial = Trial(seed)
        every = set(trial.readings())
        for trees in (False, True):
            expected = set(filter(is_tree, every)) if trees else every
            network = Network(trial.grammar, trial.nodes, trees=trees).parsed()
            found = list(map(tuple, network.readings()))
            assert (set(found), len(found)) == (expected, len(expected)), seed
            assert network.count() == (len(expected), True), seed
            assert set(network.values()) >= {value for each in expected for value in each}, seed
            assert (network.failure() is None) == bool(expected), seed
            stepped = Network(trial.grammar, trial.nodes, trees=trees)
            filtered += any([step.constraint is None for step in stepped.steps()])  # noqa: C419
            assert not expected or stepped.values() == network.values(), seed
            costs = {value: trial.random.random() for value in network.values()}
            best = network.cheapest(list(costs.values()), 3, 10**6)
            totals = sorted(sum(map(costs.get, each)) for each in expected)
            assert [cost for cost, _ in best] == pytest.approx(totals[:3]), seed
        with_readings += bool(every)
    assert 25 < with_readings < 70
    assert filtered > 20


def test_a_tree_passes_the_check_exactly_if_some_reading_has_its_governors():
    verdicts = []
    for seed in range(50):
        trial = Trial(seed, string=True)
        sound = {tuple(v[2:] for v in each if v[1] == "governor") for each in trial.readings()}
        values = list(product("pq", [None, *range(len(trial.nodes))]))
        for _ in range(12):
            governors = tuple(trial.random.choice(values) for _ in trial.nodes)
            tree = Tree(
                tuple(
                    Word(node.form, upos=node.tag, relation=a, head=0 if m is None else m + 1)
                    for node, (a, m) in zip(trial.nodes, governors, strict=True)
                )
            )
            verdicts.append(not cdg.check(trial.grammar, tree, PLAIN))
            assert verdicts[-1] == (governors in sound), seed
    assert 50 < sum(verdicts) < len(verdicts) - 50


def test_a_schemes_subtype_counts_as_its_relation_until_the_grammar_names_it():
    scheme = Scheme("own", "upos", {"N": ""}, {"nmod": "", "nmod:poss": "", "a:b": ""})
    tree = Tree((Word("my", upos="N", head=0, relation="nmod:poss"),))
    for label, broken in (("nmod", False), ("nmod:poss", False), ("a:b", True)):
        grammar = read_grammar(f"(table (N governor {label}))", scheme=scheme)
        assert bool(cdg.check(grammar, tree, scheme)) == broken
