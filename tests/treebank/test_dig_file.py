import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.treebank.test_dig import RICE
from treebank import NAIST, Grammar, TreebankError, read_dig, read_trees

FILE = """\
#### Elementary Tree Section ####
II:ดี/adj
  [ncn] -> [ดี/adj@modr]:0.250000
#### Word Ordering Section ####
[ncn] -> [ดี/adj@modr]
  -1 -> 0:0.750000: #10549,10578
  1 -> 0:0.250000: #7
"""
RULE = "[ncn] -> [ดี/adj@modr]"
PIECES = [
    "[",
    "]",
    "/",
    "@",
    ":",
    ",",
    "#",
    " -> ",
    "\\",
    "{}",
    "I:",
    ":0.5",
    "ก",
    "a b",
    "\u2028a",
]
odd = st.lists(st.sampled_from(PIECES), min_size=1, max_size=4).map("".join)


@pytest.mark.parametrize(
    "data",
    [FILE.encode(), FILE.encode("utf-16"), FILE.replace("\n", " \r\n\r\n").encode("utf-8-sig")],
)
def test_a_file_is_read(data):
    file = read_dig(data)
    assert file.rules == {("II", "ดี/adj"): {RULE: 0.25}}
    assert file.orders == {RULE: {"-1 -> 0": (0.75, ("10549", "10578")), "1 -> 0": (0.25, ("7",))}}


def assert_read_back(grammar):
    text = "".join(grammar.lines())
    file = read_dig(text.encode())
    assert "".join(file.lines()) == text
    assert {key: set(rules) for key, rules in file.rules.items()} == {
        key: set(rules) for key, rules in grammar.rules.items()
    }
    for rule, orders in grammar.sources.items():
        read = {order: set(ids) for order, (_, ids) in file.orders[rule].items()}
        assert read == {order: set(ids) for order, ids in orders.items()}


@given(st.lists(odd, min_size=7, max_size=7), odd.map(str.strip))
def test_odd_forms_and_ids_are_read_back(forms, sentence_id):
    grammar = Grammar(NAIST, lexicalised=True)
    words = (word._replace(form=form) for word, form in zip(RICE.words, forms, strict=True))
    grammar.add(RICE.with_words(words), sentence_id)
    grammar.add(RICE, "2")
    assert_read_back(grammar)


@pytest.mark.parametrize("detailed", [False, True])
def test_a_treebank_s_grammar_is_read_back(public_data, detailed):
    grammar = Grammar(NAIST, lexicalised=detailed, exact=detailed)
    for number, sentence in enumerate(read_trees(public_data / "naist-716.conll"), 1):
        grammar.add(sentence, str(number))
    assert_read_back(grammar)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("#### Elem", "Elem", 1, "starts with"),
        ("II:", "I:", 3, "no Type I rule"),
        (":0.250000\n", ":25\n", 3, "expected a head"),
        ("modr]\n", "modp]\n", 5, "does not have this rule"),
        ("  1 -> 0", "  -1 -> 0", 7, "twice"),
        ("0.750000", "0,75", 6, "expected a rule"),
        (FILE[FILE.index("#### Word") :], "", None, "ends before"),
        (FILE[FILE.index("  -1") :], "", None, "no word order"),
    ],
)
def test_a_fault_has_its_line_and_cause(old, new, line, cause):
    with pytest.raises(TreebankError, match=cause) as caught:
        read_dig(FILE.replace(old, new).encode())
    assert caught.value.line == line
