import itertools

import pytest

from tests.treebank.building import tree
from treebank import NAIST, UD, Tree, Word, is_complete, validate


@pytest.mark.parametrize(
    ("text", "problems"),
    [
        ("a/NOUN/2/nsubj:pass b/VERB/0/root", []),
        ("", [(None, "no-words")]),
        ("a/NOUN/_/_ b/VERB/0/root", [(1, "no-head")]),
        ("a/NOUN/0/root b/VERB/0/root", [(2, "several-roots")]),
        ("a/NOUN/2/obj b/VERB/3/obj c/X/2/obj", [(None, "no-root"), (2, "cycle")]),
        ("a/NOUN/9/obj b/VERB/0/root", [(1, "bad-head")]),
        ("a/ncn/2/subj b/VERB/0/root", [(1, "unknown-tag"), (1, "unknown-relation")]),
        ("a/_/2/_ b/VERB/0/root", [(1, "no-tag"), (1, "no-relation")]),
        ("a/NOUN/2/root b/VERB/0/obj", [(1, "root-relation"), (2, "root-relation")]),
    ],
)
def test_problems(text, problems):
    assert [(p.word, p.code) for p in validate(tree(text), UD) if p.blocking] == problems


def test_only_ud_insists_on_the_root_s_relation():
    assert [p.blocking for p in validate(tree("a/vi/0/conj", "xpos"), NAIST)] == [False]


@pytest.mark.parametrize("length", [1, 2, 3, 4])
def test_the_complete_trees_are_as_many_as_cayley_counts(length):
    choices = itertools.product([None, *range(length + 1)], repeat=length)
    trees = (Tree(tuple(Word("a", head=head) for head in heads)) for heads in choices)
    assert sum(map(is_complete, trees)) == length ** (length - 1)
