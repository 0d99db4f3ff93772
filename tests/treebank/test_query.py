"""The matcher against trying every binding, and against udapi."""

import random
import re
from itertools import permutations

import numpy as np
import pytest
from udapi.core.document import Document

from annotator.cli import main
from benchmarks.requests import REQUESTS, udapi_count
from tests.treebank.building import INPUTS
from treebank import Corpus, RequestError, Tree, Word, read_trees, search
from treebank.query import matching

ANCHOR = Word("__0__")


def above(words, word):
    found = []
    while (word := words[word].head) is not None and word not in found:
        found.append(word)
    return found


def case_of(word):
    return word.feats.removeprefix("Case=") if word.feats != "_" else None


def edge(label):
    return lambda w, a, b: w[b].head == a and label(w[b].relation)


# Each clause, with what it means for a sentence's words and the ids that its names are bound to.
CLAUSES = {
    "{} []": lambda w, a: True,
    "{} [upos]": lambda w, a: w[a].upos != "_",
    "{} [!upos]": lambda w, a: w[a].upos == "_",
    "{} [upos=N|V, Case]": lambda w, a: w[a].upos in "NV" and case_of(w[a]),
    "{} [upos<>N]": lambda w, a: w[a].upos not in "N_",
    "{} [Case<>Nom]": lambda w, a: case_of(w[a]) == "Acc",
    '{} [form="a"] | [upos=V]': lambda w, a: w[a].form == "a" or w[a].upos == "V",
    '{} [form=re"a.?"]': lambda w, a: w[a].form in ("a", "ab"),
    "{}.upos = N": lambda w, a: w[a].upos == "N",
    "!{}.Case": lambda w, a: not case_of(w[a]),
    "* -[x]-> {}": lambda w, a: w[a].head is not None and w[a].relation == "x",
    "{} -[y]-> *": lambda w, a: any(d.head == a and d.relation == "y" for d in w),
    "{} -> *": lambda w, a: any(d.head == a for d in w),
    "{} -> {}": edge(lambda r: True),
    "{} -[x]-> {}": edge(lambda r: r == "x"),
    "{} -[x:s|y]-> {}": edge(lambda r: r in ("x:s", "y")),
    "{} -[^x]-> {}": edge(lambda r: r != "x"),
    "{} -[1=x]-> {}": edge(lambda r: r in ("x", "x:s")),
    "{} -[1=x|y, !2]-> {}": edge(lambda r: r in ("x", "y")),
    "{} ->> {}": lambda w, a, b: a != b and a in above(w, b),
    "{} < {}": lambda w, a, b: a + 1 == b,
    "{} << {}": lambda w, a, b: a < b,
    "{} >> {}": lambda w, a, b: a > b,
    "{}.upos = {}.upos": lambda w, a, b: w[a].upos == w[b].upos != "_",
    "{}.Case <> {}.Case": lambda w, a, b: {case_of(w[a]), case_of(w[b])} == {"Nom", "Acc"},
}


def random_tree(rng):
    """Any heads at all: people search the trees that they are repairing."""
    size, sound = rng.randint(0, 5), rng.random() < 0.6
    return Tree(
        tuple(
            Word(
                rng.choice(["a", "ab", "bab"]),
                upos=rng.choice("NNVA_"),
                feats=rng.choice(["_", "Case=Nom", "Case=Acc"]),
                head=rng.randint(0, i) if sound else rng.choice([None, *range(size + 1)]),
                relation=rng.choice(["x", "x:s", "y"]),
            )
            for i in range(size)
        )
    )


def random_block(rng, names):
    texts = rng.choices(list(CLAUSES), k=rng.randint(1, 3))
    return [(text, rng.choices(names, k=text.count("{}"))) for text in texts]


def bindings(block, words, bound):
    new = sorted({name for _, names in block for name in names} - set(bound))
    for ids in permutations(set(range(len(words))) - set(bound.values()), len(new)):
        ids = bound | dict(zip(new, ids, strict=True))
        if all(CLAUSES[text](words, *map(ids.get, names)) for text, names in block):
            yield ids


@pytest.mark.parametrize("seed", range(4))
def test_matches_equal_trying_every_binding(seed, monkeypatch):
    monkeypatch.setattr(matching, "_CHUNK", 7)
    rng, matched = random.Random(seed), 0
    trees = [random_tree(rng) for _ in range(12)]
    corpus = Corpus(trees[:5]).extended(trees[5:])
    for _ in range(250):
        kinds = ["pattern", *rng.choices(["with", "without"], k=rng.randint(0, 2))]
        blocks = [random_block(rng, "XYZ" if kind == "pattern" else "XYUV") for kind in kinds]
        request = " ".join(
            f"{kind} {{ {'; '.join(text.format(*names) for text, names in block)} }}"
            for kind, block in zip(kinds, blocks, strict=True)
        )
        found = search(corpus, request)
        expected = [
            (place, tuple(map(ids.get, found.names)))
            for place, words in enumerate((ANCHOR, *tree.words) for tree in trees)
            for ids in bindings(blocks[0], words, {})
            if all(
                any(True for _ in bindings(block, words, ids)) == (kind == "with")
                for kind, block in zip(kinds[1:], blocks[1:], strict=True)
            )
        ]
        assert [(place, tuple(ids.values())) for place, ids in found] == sorted(expected), request
        matched += bool(expected)
    assert matched > 50


def test_counts_equal_udapi_loops(public_data):
    path = public_data / "th_tud-ud-train.conllu"
    corpus, roots = Corpus(read_trees(path)), list(Document(str(path)).trees)
    for request in REQUESTS:
        assert len(search(corpus, request)) == udapi_count(request, roots) > 0, request


def headed(*heads):
    return Tree(tuple(Word("w", head=head) for head in heads), ("# sent_id = s1",))


@pytest.mark.parametrize(
    ("request_", "expected"),
    [
        ("global { is_tree }", [0, 1]),
        ("global { is_not_tree; is_forest }", [3]),
        ("global { is_cyclic }", [2]),
        ("global { is_tree; is_not_projective }", [1]),
        ('global { text = "w w" }', [0, 2]),
        ('global { sent_id = re"s." } pattern { meta.text <> "w w" } % a comment', [1, 3]),
        ("global { !sent_id }", []),
        ("without { X -> Y }", [3]),
        ("pattern { e: X -> Y\n f: Y -> Z\n e.length <> f.length }", [0, 1, 1]),
    ],
)
def test_whole_sentences(request_, expected):
    trees = [headed(2, 0), headed(3, 0, 2), headed(2, 1), headed(None)]
    assert search(trees, request_).sentences.tolist() == expected


def test_values_are_quoted_folded_and_found_in_misc():
    words = (
        Word('say "a;b"', feats="Number[psor]=Sing"),
        Word("น\u0e49\u0e4d\u0e32", misc="SpaceAfter=No"),
        Word("_", upos="re"),
    )
    for tests, word in [
        (r'form="say \"a;b\""', 1),
        ("Number__psor=Sing", 1),
        ("form=/SAY.*/i", 1),
        ("form=น้ำ", 2),
        ("SpaceAfter=*", 2),
        ("form=_, upos=re, !lemma", 3),
    ]:
        assert list(search([Tree(words)], f"pattern {{ X [{tests}] }}")) == [(0, {"X": word})]


def test_groups_and_a_choice_of_sentences():
    trees, request = read_trees(INPUTS / "clean.conllu"), "pattern { e: X -> Y; X [upos=VERB] }"
    groups = search(trees, request).groups(["e.label", "Y.upos"])
    assert groups.most_common(1) == [(("obj", "NOUN"), 2)]
    second = search(trees, request, among=np.array([False, True]))
    assert second[1:].values("Y.form") == ["ลูก", "เก่ง"]
    with pytest.raises(RequestError, match=r"try X\.upos, Y\.upos, e\.label"):
        second.values("Z.upos")


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ("pattern { X [upos=VERB ‸}", "should be"),
        ("pattern { X [upos=VERB]‸", "the request ends"),
        ("pattern {\n X -[obj]-> ‸; }", "a name"),
        ('pattern { X [form=‸"a] }', "never closed"),
        ("X ‸[upos=VERB]", "looks like"),
        ("‸", "looks like"),
        ('pattern { X [form=‸re"("] }', "faulty"),
        ('pattern { X [form=‸re"(a{999}){999}"] }', "repeats"),
        ("pattern { ‸X }", "alone says nothing"),
        ("pattern { e: X -> Y; f: Z -> W; e ‸>< f }", "crossing edges"),
        ("pattern { e: X -> Y; f: Z -> W; ‸e << f }", "edges is not supported"),
        ("pattern { X‸$ [] }", "non-injective"),
        ("pattern { X -> Y; length‸(X,Y) = 1 }", "length"),
        ("pattern { X -[‸enhanced=yes]-> Y }", "“enhanced” is not supported"),
        ("pattern { X [‸textform=a] }", "not supported"),
        ("pattern { X [] } ‸commands { }", "“commands” is not supported"),
        ("global { ‸is_planar }", "not supported"),
        ("global { ‸X [] }", "whole sentence"),
    ],
)
def test_errors_point_at_their_place(marked, cause):
    before = marked.partition("‸")[0].split("\n")
    with pytest.raises(RequestError, match=cause) as caught:
        search([], marked.replace("‸", ""))
    assert (caught.value.line, caught.value.column) == (len(before), len(before[-1]) + 1)


def test_a_damaged_request_raises_only_its_own_error():
    rng, corpus, refused = random.Random(0), Corpus(read_trees(INPUTS / "clean.conllu")), 0
    marks = [*'{}[]|,;=<>!"*^./ e1', "->", "meta", "meta.", "re", "", ""]
    for _ in range(3000):
        text = list(rng.choice(list(REQUESTS)))
        for _ in range(rng.randint(1, 2)):
            text[rng.randrange(len(text))] = rng.choice(marks)
        try:
            search(corpus, "".join(text))
        except RequestError:
            refused += 1
    assert 1000 < refused < 3000


@pytest.mark.parametrize(
    "source",
    ["ab", "ab*", "ab?c", "ab{0}", "a+b", ".*bc", ".+b.", "ab|c", "(?i)AB", "a(b)?", "[ab]c"],
)
def test_a_regular_expression_matches_as_pythons_does(source):
    forms = ["a", "b", "c", "ab", "ac", "bc", "aab", "abb", "abc"]
    found = search([Tree(tuple(map(Word, forms)))], f'pattern {{ X [form=re"{source}"] }}')
    assert found.values("X.form") == [form for form in forms if re.fullmatch(source, form)]


@pytest.mark.parametrize(
    "runaway",
    [
        'pattern { X [form=re"(a|aa)+\\1b"] }',
        "pattern { X [] } with { A []; B []; C []; D []; E []; F [] }",
    ],
)
def test_a_runaway_search_is_stopped(runaway):
    with pytest.raises(RequestError, match=r"stopped after 0\.2 seconds"):
        search([Tree((Word("a" * 60 + "bc"),) * 200)], runaway, seconds=0.2)


def test_the_command(capsys):
    def run(*arguments, status=0):
        assert main(["search", str(INPUTS / "clean.conllu"), *arguments]) == status
        return capsys.readouterr()

    request = "pattern { V -[obj]-> O }"
    assert run(request).out == "1\tV=2:กิน\tO=3:ข้าว\n2\tV=3:เลี้ยง\tO=4:ลูก\n"
    assert run(request, "--count").out == "2\n"
    assert run(request, "--group", "O.upos").out == "2\tNOUN\n"
    assert "column 16" in run("pattern { V -> }", status=1).err
