import random
from itertools import product

import numpy as np
import pytest

from annotator.cli import main
from parser import find_suspects
from parser.spotting.families import _crossings
from tests.parser.conftest import SAMPLE
from tests.parser.test_constraints import scrambled
from treebank import NAIST, UD, Tree, Word, elementary_trees, is_complete, read_trees


def changed(tree, number, **cells):
    words = list(tree.words)
    words[number - 1] = words[number - 1]._replace(**cells)
    return tree.with_words(words)


def clause(subject, verb, thing):
    rows = [
        (subject, "PRON", 2, "nsubj"),
        (verb, "VERB", 0, "root"),
        (thing, "NOUN", 2, "obj"),
        ("red", "ADJ", 3, "amod"),
    ]
    joined = "SpaceAfter=No"
    return Tree(tuple(Word(f, upos=t, head=h, relation=r, misc=joined) for f, t, h, r in rows))


REGULAR = [clause(*each) for each in product(["I", "we", "you"], ["see", "buy", "eat"], "abcdefgh")]


@pytest.mark.parametrize(
    ("word", "cells", "fix"),
    [
        (3, {"upos": "ADJ"}, (3, "tag", "NOUN")),
        (4, {"head": 2}, (4, "head", 3)),
        (1, {"relation": "amod"}, (1, "relation", "nsubj")),
    ],
)
def test_the_one_wrong_label_comes_first_with_its_fix_and_examples(word, cells, fix):
    trees = [*REGULAR[:7], changed(REGULAR[7], word, **cells), *REGULAR[8:]]
    first = find_suspects(trees)[0]
    assert (first.sentence, first.word, first.fix) == (7, word, fix)
    assert first.score > 0
    assert first.usual
    assert [(index != 7, number) for index, number in first.examples] == [(True, word)] * 3


def test_a_root_with_another_relation_gets_its_reason_and_fix():
    first = find_suspects([changed(REGULAR[0], 2, relation="obj"), *REGULAR[1:]])[0]
    assert (first.sentence, first.fix) == (0, (2, "relation", "root"))
    assert "“see” is more likely root, not obj." in first.reasons


def test_a_consistent_treebank_has_no_suspect():
    assert find_suspects(REGULAR, least=0) == []


def test_words_that_are_segmented_differently_elsewhere():
    joined = REGULAR[0].with_words(
        [*REGULAR[0].words[:2], REGULAR[0].words[2]._replace(form="ared")]
    )
    (found,) = [s for s in find_suspects([joined, *REGULAR]) if "segmentation" in s.kinds]
    assert (found.sentence, found.fix) == (0, (3, "split", 1))
    (found,) = [s for s in find_suspects([REGULAR[0], *[joined] * 5]) if "segmentation" in s.kinds]
    assert (found.sentence, found.fix) == (0, (3, "merge", None))


def test_every_use_of_a_rejected_rule_is_at_the_top():
    rule = elementary_trees(REGULAR[0], UD)[3].rule
    found = find_suspects(REGULAR, rejected={rule}, least=0)
    assert sorted((s.sentence, s.word) for s in found) == [(i, 4) for i in range(len(REGULAR))]


def test_scheme_rules_count_even_where_every_tree_breaks_them():
    found = find_suspects([changed(tree, 3, relation="nsubj") for tree in REGULAR], least=0)
    assert {(s.word, "two subjects" in s.reasons[0]) for s in found} == {(1, True), (3, True)}


def test_any_treebank_gives_a_row_for_each_word_and_fixes_that_keep_it_a_tree(sample):
    odd = [Tree(()), Tree((Word("a"),)), changed(sample[0], 1, head=1)]
    for trees in (odd, sample[:1], [*odd, *(scrambled(t, random.Random(0)) for t in sample[:30])]):
        found = find_suspects(trees, scheme=NAIST)
        assert len({s[:2] for s in found}) == len(found) == sum(len(t.words) for t in trees)
        for each in found:
            if each.fix and each.fix.change == "head":
                assert is_complete(changed(trees[each.sentence], each.word, head=each.fix.value))


def test_crossings_are_counted_as_by_trying_each_arc(sample):
    for tree in (scrambled(tree, random.Random(1)) for tree in sample[:20]):
        arcs = [sorted((i, word.head)) for i, word in enumerate(tree.words, 1)]
        counts = _crossings(np.array([word.head - 1 for word in tree.words]))
        for word, head in product(range(1, len(arcs) + 1), repeat=2):
            low, high = sorted((word, head))
            crossed = sum(a < low < b < high or low < a < high < b for a, b in arcs)
            moves = tree.words[word - 1].head and is_complete(changed(tree, word, head=head))
            assert counts[word - 1, head - 1] == (crossed if moves else -1)


def test_the_objects_of_intransitive_verbs_in_the_thesis_s_treebank(public_data):
    trees = read_trees(public_data / "naist-716.conll")
    found = [s for s in find_suspects(trees, least=0) if "intransitive" in " ".join(s.reasons)]
    heads = [trees[s.sentence].words[trees[s.sentence].words[s.word - 1].head - 1] for s in found]
    assert [head.xpos for head in heads] == ["vi"] * 3


def test_the_command_writes_four_columns(capsys):
    assert main(["suspects", str(SAMPLE), "--top", "5"]) == 0
    rows = [line.split("\t") for line in capsys.readouterr().out.splitlines()]
    assert [len(row) for row in rows] == [4] * 5
    assert {row[0] for row in rows} <= {tree.sent_id for tree in read_trees(SAMPLE)}
    assert [float(row[2]) for row in rows] == sorted((float(row[2]) for row in rows), reverse=True)
