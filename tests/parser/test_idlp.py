"""The translator, against the worked examples of Vorasucha and Tanaka, and SWI-Prolog."""

import re
import shutil
import subprocess
from itertools import permutations

import pytest

from parser.chart import ChartParser, GrammarError, read_grammar, read_sentence
from tests.parser.test_cdg import GRAMMARS
from treebank.scheme import NAIST

TRANSLATIONS = {
    "3.5": (
        "a → b, c, d.  b→a, c, d.  c << d.",
        """a(Ad) --> b(Ad1), c(Ad2), d(Ad3).  a(Ad) --> c(Ad1), b(Ad2), d(Ad3).
        a(Ad) --> c(Ad1), d(Ad2), b(Ad3).  b(Ad) --> a(Ad1), c(Ad2), d(Ad3).
        b(Ad) --> c(Ad1), a(Ad2), d(Ad3).  b(Ad) --> c(Ad1), d(Ad2), a(Ad3).""",
    ),
    "3.9": (  # the text keeps only its translation, 3.10
        "a → b, c(Adc), d(Adc).  b → a([3]), c, d.  c << d.",
        """a(Ad) --> b(Ad1), c(Adc), d(Adc).  a(Ad) --> c(Adc), b(Ad2), d(Adc).
        a(Ad) --> c(Adc), d(Adc), b(Ad3).  b(Ad) --> a([3]), c(Ad2), d(Ad3).
        b(Ad) --> c(Ad1), a([3]), d(Ad3).  b(Ad) --> c(Ad1), d(Ad2), a([3]).""",
    ),
    "3.12": (  # the text keeps only that one optional symbol stands for two rules
        "a → b, (c).  b << c.",
        "a(Ad) --> b(Ad1).  a(Ad) --> b(Ad1), c(Ad2).",
    ),
    "3.14": (
        "a → b (Adb), {Adb== [2]}, c.  b << c.",
        "a(Ad) --> b(Adb), c(Ad2), {Adb == [2]}.",
    ),
    "5.1": (
        "a → b(Ab),{1:Ab==[2],Ac==[3]}, c(Ac),d.  b << {1:} << c.",
        """a(Ad) --> b(Ab), {Ab == [2], Ac == [3]}, c(Ac), d(Ad3).
        a(Ad) --> b(Ab), {Ab == [2], Ac == [3]}, d(Ad2), c(Ac).
        a(Ad) --> b(Ab), d(Ad2), {Ab == [2], Ac == [3]}, c(Ac).
        a(Ad) --> d(Ad1), b(Ab), {Ab == [2], Ac == [3]}, c(Ac).""",
    ),
    "direct": ("+a --> b, b, c.  c << b.", "a --> b, b, c."),
    "constant": (
        "a --> b([1]), b([2]).  b([2]) << b([1]).",
        "a(Ad) --> b([2]), b([1]).",
    ),
    "clash": ("a --> b, c(Ad1).  b << c.", "a(Ad) --> b(Ad1_), c(Ad1)."),
}


def shared(name):
    return read_grammar((GRAMMARS / f"{name}.idlp").read_text(encoding="utf-8"))


def bodies(grammar):
    return [tuple(each.name for each in rule.daughters) for rule in grammar.rules]


@pytest.mark.parametrize("name", TRANSLATIONS)
def test_a_translation(name):
    text, expected = TRANSLATIONS[name]
    assert read_grammar(text).dcg() == re.split(r"(?<=\.)\s+", expected)


def test_the_shared_grammars_give_their_answers():
    assert bodies(shared("orders")) == [tuple("bcd"), tuple("cbd"), tuple("cdb")]
    every = {p for n in range(1, 5) for p in permutations(["s1", "ps", "pp", "pt"], n) if "s1" in p}
    assert sorted(bodies(shared("free-phrases"))) == sorted(every)
    assert len(every) == len(shared("free-phrases").dcg()) == 49


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ("a << b.  b << c.  §c << a.", "cyclic: "),
        ("§a --> b, c, d, e, f, g, h, i.", "expands past 20,000"),
        ("§a --> " + ", ".join(f"(b{i})" for i in range(20)) + ".", "expands past 20,000"),
        ("a --> b §c.", 'expected "," or the full stop'),
        ("a --> b§", "found the end"),
        ("§a(X) << b.", "not a variable"),
        ("a --> b(X), {§shell(X)}.", '"shell(" is not known'),
        ("a --> b(X), {X §:- b}.", "expected one of"),
        ("a --> b(X§, Y).", "one parameter"),
        ("§a --> *b, *c.", "one head"),
        ("a --> §'b.", "not closed"),
        ("a --> b :: p=§2.", "a probability"),
        ("a --> b(" + "[" * 13 + "§[", "nested at most"),
        ("§+s --> t.  +t --> s.", "endless trees"),
    ],
)
def test_an_error_has_its_line_column_and_cause(marked, cause):
    with pytest.raises(GrammarError) as raised:
        ChartParser(read_grammar("\ufeffs --> a. % one\r\n" + marked.replace("§", ""), "g"))
    assert str(raised.value).startswith(f"g, line 2, column {marked.index('§') + 1}: ")
    assert cause in raised.value.cause


def test_warnings():
    text = "s --> vt, (s).\nlost --> ncm@subject.\ns --> ncn@subj, vi.\n@subj << vi. vi << ncn."
    assert [(each.line, each.cause) for each in read_grammar(text, scheme=NAIST).warnings] == [
        (2, "lost is unreachable from the start symbol, s"),
        (2, "ncm has no rule, and is not a tag of the scheme"),
        (2, "subject is not a relation of the scheme"),
        (3, "the LP rules allow this rule no order"),
    ]


def test_prolog_loads_the_rules_and_accepts_the_same_sentences(tmp_path):
    if not (swipl := shutil.which("swipl")):
        pytest.skip("SWI-Prolog is not on PATH")
    grammar = read_grammar(r"""
        s --> (NP(N)), *'it''s'(T), (is), {\+ T = [1] ; member(N, [2, 3]), N >= 3}.
        NP << 'it''s'.
        +NP(M) --> n(C), num([C, N]), {M is N + 1}.
        +is --> ['a\\b'].
        n(animal) : แมว.  num([animal, 1]) : one.  num([animal, 2]) : two.  num([flat, 2]) : sheets.
        'it''s'([1]) : sleeps.  'it''s'([2]) : eats.""")
    tags = {"แมว": "n", "sleeps": "it's", "eats": "it's", "a\\b": "other"}
    sentences = [
        [*before, "แมว", number, verb]
        for before in ([], ["a\\b"])
        for number in ("one", "two", "sheets")
        for verb in ("sleeps", "eats")
    ]
    ours = [
        ChartParser(grammar)
        .parse(read_sentence(" ".join(f"{w}/{tags.get(w, 'num')}" for w in s)))
        .count()
        for s in sentences
    ]
    lists = ", ".join(str(sentence) for sentence in sentences)
    main = f"main :- forall(member(S, [{lists}]), (phrase(s(_), S) -> write(1) ; write(0)))."
    lines = [":- encoding(utf8).", ":- style_check(-singleton).", *grammar.dcg(), main]
    (program := tmp_path / "rules.pl").write_text("\n".join(lines), encoding="utf-8")
    done = subprocess.run(
        [swipl, "-g", "main", "-t", "halt", program], capture_output=True, text=True
    )
    assert (done.stderr, done.stdout) == ("", "".join(map(str, ours)))
    assert ours == [0, 1, 1, 1, 0, 0] * 2
