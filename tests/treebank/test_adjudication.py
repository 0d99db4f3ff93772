import random
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.treebank.building import text_of, tree, trees
from tests.treebank.test_agreement import one_sentence
from treebank import NAIST, UD, EmptyNode, TreebankError, Word, read, validate
from treebank.adjudication import Adjudication, Disagreement, Option


def assert_each_person_can_have_their_way(versions, scheme=UD):
    case = Adjudication(versions, scheme)
    for person, version in enumerate(versions):
        assert case.merged([person] * len(case.disagreements())) == version
        # Naming anyone who shares the option comes to the same.
        sharers = [
            next(option.trees[0] for option in each.options if person in option.trees)
            for each in case.disagreements()
        ]
        assert case.merged(sharers) == version
    return case


def assert_well_formed(merged):
    assert list(read(text_of([merged]).encode(), format="conllu").trees()) == [merged]
    assert not {"bad-head", "overlapping-tokens"} & {problem.code for problem in validate(merged)}


def written(text, rng):
    """With no spaces, enhanced arcs, and sometimes an empty node."""
    plain = one_sentence(text, rng)
    after = rng.randint(0, len(plain.words))
    nodes = (EmptyNode(after, 1, Word("e", deps="1:x")),) * rng.randint(0, 1)
    words = [
        word._replace(deps=f"{after}.1:y" if nodes and rng.random() < 0.3 else f"{word.head}:x")
        for word in plain.words
    ]
    tokens = tuple(t._replace(row=t.row.with_space_after(False)) for t in plain.multiword_tokens)
    words = tuple(word.with_space_after(False) for word in words)
    comments = (f"# text = {text}",)
    return replace(
        plain, words=words, multiword_tokens=tokens, empty_nodes=nodes, comments=comments
    )


def test_any_choices_give_a_well_formed_sentence_with_the_same_text():
    rng = random.Random(1)
    for _ in range(200):
        text = "".join(rng.choices("ab", k=rng.randint(1, 12)))
        versions = [written(text, rng) for _ in range(rng.randint(2, 3))]
        case = assert_each_person_can_have_their_way(versions)
        merged = case.merged([rng.randrange(len(versions)) for _ in case.disagreements()])
        assert UD.text(merged) == merged.comment("text") == text
        assert None not in [word.head for word in merged.words]
        assert_well_formed(merged)
        nodes = {"0", *(str(i + 1) for i in range(len(merged.words)))}
        nodes |= {f"{after}.{number}" for after, number, _ in merged.empty_nodes}
        assert {word.deps.partition(":")[0] for word in merged.words} <= {"_", *nodes}


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(trees(), min_size=2, max_size=3), st.sampled_from([UD, NAIST]), st.randoms())
def test_even_unrelated_trees_can_be_adjudicated(versions, scheme, rng):
    case = assert_each_person_can_have_their_way(versions, scheme)
    merged = case.merged([rng.randrange(len(versions)) for _ in case.disagreements()])
    assert all(word.head is None or word.head <= len(merged.words) for word in merged.words)
    assert Adjudication([versions[0]] * 3, scheme).disagreements() == []


def test_only_the_disagreements_are_listed():
    one = tree("a/N/2/nsubj bc/V/0/root d/N/2/obj e/A/3/amod f/P/2/punct")
    other = tree("a/N/3/nsubj b/X/3/aux c/V/0/root d/V/3/obl e/A/3/advmod f/P/3/punct")
    case = Adjudication([one, other, one], UD)
    assert case.disagreements() == [
        Disagreement(
            "words", [Option([0, 2], [2], None, "bc"), Option([1], [2, 3], None, "b | c")]
        ),
        Disagreement("tag", [Option([0, 2], [3], None, "N"), Option([1], [4], None, "V")]),
        Disagreement("relation", [Option([0, 2], [3], 2, "obj"), Option([1], [4], 3, "obl")]),
        Disagreement("head", [Option([0, 2], [4], 3, "amod"), Option([1], [5], 3, "advmod")]),
    ]
    assert case.merged([1, 0, 1, 0]) == tree(
        "a/N/3/nsubj b/X/3/aux c/V/0/root d/N/3/obl e/A/4/amod f/P/3/punct"
    )
    for choices in ([0, 0, 0], [0, 0, 0, 3], [0, 0, 0, -1]):
        with pytest.raises(TreebankError, match="4 choices, each from 0 to 2"):
            case.merged(choices)


def test_mixed_choices_can_make_a_cycle_or_two_roots():
    case = Adjudication([tree("a/N/0/root b/N/1/x"), tree("a/N/2/x b/N/0/root")], UD)
    assert [problem.code for problem in validate(case.merged([0, 1]))] == ["several-roots"]
    assert "cycle" in [problem.code for problem in validate(case.merged([1, 0]))]


def test_the_text_follows_the_corrections_that_are_chosen():
    one = tree("teh/D/2/x cat/N/3/x sat/V/0/root", comments=["# text = teh cat sat"])
    other = tree("the/D/2/x cat/N/3/x sat/V/0/root up/A/3/x", comments=["# text = the cat sat up"])
    case = assert_each_person_can_have_their_way([one, other])
    assert [[o.value for o in each.options] for each in case.disagreements()] == [
        ["teh", "the"],
        ["", "up"],
    ]
    assert case.merged([1, 0]).comments == ("# text = the cat sat",)


def test_a_space_inside_a_word_lines_up_with_a_space_that_is_a_word():
    one = tree("a/ncn/0/root _/blk/1/- b/ncn/1/x a/ncn/1/x", "xpos")
    other = one.with_words([one.words[0]._replace(form="a b"), one.words[3]])
    [found] = assert_each_person_can_have_their_way([one, other], NAIST).disagreements()
    assert [option.value for option in found.options] == ["a | _ | b", "a b"]
