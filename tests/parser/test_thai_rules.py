"""The Thai starter grammar. The sentences here are model-written and model-labelled."""

from importlib.resources import files
from itertools import permutations

import pytest

from parser.chart import ChartParser, coverage, read_grammar, read_sentence
from parser.chart.treebanks import parses_of
from treebank import NAIST, read_trees

TEXT = (files("parser.chart") / "starters" / "naist.idlp").read_text(encoding="utf-8")
PARSER = ChartParser(read_grammar(TEXT, scheme=NAIST))
SAMPLE = read_trees(str(files("annotator") / "sample" / "sample.conllu"))


def derivations(sentence):
    """How many trees give the arcs of `word/tag/head/relation`, where the head is a word."""
    rows = [word.split("/") for word in sentence.split()]
    forms = [row[0] for row in rows]
    wanted = [(forms.index(row[2]) + 1, row[3]) if row[2:] else (0, "") for row in rows]
    parses = PARSER.parse(read_sentence(" ".join("/".join(row[:2]) for row in rows)))
    return sum([arc[1:] for arc in parse.arcs()] == wanted for parse in parses)


def test_it_loads_with_no_warning():
    assert PARSER.grammar.warnings == ()


@pytest.mark.parametrize(
    "sentence",
    [
        "แม่/ncn",
        "นอน/vi",
        "วันนี้/ncn/วันจันทร์/subj วันจันทร์/ncn",
        "เกิด/vi ไฟไหม้/ncn/เกิด/subj",
        "แม่/ncn/นอน/subj นอน/vi",
        "ซื้อ/vt ผัก/ncn/ซื้อ/dobj",
        "ให้/vt ขนม/ncn/ให้/dobj น้อง/ncn/ให้/iobj",
        "แม่/ncn/ซื้อ/subj ซื้อ/vt ผัก/ncn/ซื้อ/dobj",
        "ผัก/ncn/ซื้อ/dobj แม่/ncn/ซื้อ/subj ซื้อ/vt",
        "แม่/ncn/ให้/subj ให้/vt ขนม/ncn/ให้/dobj น้อง/ncn/ให้/iobj",
        "ขนม/ncn/ให้/dobj แม่/ncn/ให้/subj ให้/vt น้อง/ncn/ให้/iobj",
        "น้อง/ncn/ให้/iobj แม่/ncn/ให้/subj ให้/vt ขนม/ncn/ให้/dobj",
    ],
)
def test_the_papers_sentence_patterns(sentence):
    assert derivations(sentence) == 1


@pytest.mark.parametrize(
    "pattern",
    [
        *("sbv", "df", "num", "df sbv", "sbv df", "sbv num", "num sbv", "df num", "num df"),
        *("sbv num df", "num sbv df", "sbv df num"),
    ],
)
def test_the_papers_noun_phrase_patterns(pattern):
    parts = {
        "sbv": "อ้วน/vi/แมว/modr",
        "num": "สอง/nnum/ตัว/quan ตัว/cl/แมว/cl",
        "df": "นี้/det/แมว/det",
    }
    assert derivations(" ".join(["แมว/ncn", *map(parts.get, pattern.split())])) == 1


def test_three_prepositional_phrases_stand_in_any_order_around_a_sentence():
    parts = [
        "ฝน/ncn/ตก/subj ตก/vi",
        "ตาม/prep/ตก/modp ข่าว/ncn/ตาม/pcomp",
        "ใน/prep/ตก/modl เมือง/ncn/ใน/pcomp",
        "ก่อน/prep/ตก/modr เที่ยง/ncn/ก่อน/pcomp",
    ]
    assert [derivations(" ".join(order)) for order in permutations(parts)] == [1] * 24


@pytest.mark.parametrize(
    ("noun", "classifier", "trees"),
    [("แมว", "ตัว", 1), ("แมว", "เล่ม", 0), ("หนังสือ", "เล่ม", 1), ("แมว", "ชนิด", 1)],
)
def test_a_classifier_agrees_with_its_noun(noun, classifier, trees):
    assert PARSER.parse(read_sentence(f"{noun}/ncn สอง/nnum {classifier}/cl")).count() == trees


@pytest.mark.parametrize(
    "sentence",
    [
        "แม่/ncn/นอน/subj นอน/vi ผัก/ncn/นอน/dobj",
        "ผัก/ncn/นอน/dobj แม่/ncn/นอน/subj นอน/vi",
        "แม่/ncn/กิน/subj กิน/vt ขนม/ncn/กิน/dobj น้อง/ncn/กิน/iobj",
        "น้อง/ncn/กิน/iobj แม่/ncn/กิน/subj กิน/vt ขนม/ncn/กิน/dobj",
        "ผัก/ncn/ซื้อ/dobj แม่/ncn/ซื้อ/subj ซื้อ/vt ขนม/ncn/ซื้อ/dobj",
    ],
)
def test_a_verb_refuses_objects_that_its_type_lacks(sentence):
    assert derivations(sentence) == 0


def test_it_finds_nearly_all_of_the_sample_projects_trees():
    found = [coverage(PARSER, tree, NAIST) for tree in SAMPLE]
    assert all(each.trees for each in found)
    assert sum(bool(each.annotated) for each in found) >= 0.95 * len(SAMPLE)


def test_no_two_phrase_structures_give_one_dependency_tree():
    forests = [parses_of(PARSER, tree, NAIST)[0] for tree in SAMPLE]
    small = [parses for parses in forests if parses.count() <= 300]
    assert len(small) > len(SAMPLE) / 2
    for parses in small:
        assert len({tuple(arc[1:] for arc in each.arcs()) for each in parses}) == parses.count()
