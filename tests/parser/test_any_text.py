"""Other languages and schemes, and text that is long or odd."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import parser
from parser.core.clusters import clusters
from treebank import NAIST, MultiwordToken, Tree, Word, is_complete

ODD = st.lists(
    st.sampled_from(
        [*"กเา่ัำๆ _a1.#\u200b\u00a0\t\u2028中", "👩‍🔬", "🇹🇭", "http://a.th/?q=1", "e\u0301", "ข้าว"]
    ),
    min_size=1,
).map("".join)


@given(ODD | st.text())
def test_clusters_are_exactly_the_text(text):
    assert "".join(clusters(text)) == text


def test_no_cluster_divides_a_grapheme_a_number_or_an_address():
    expected = ["น้ำ", "👩‍🔬", "2567", "www.a.th/x", " ", "cafe\u0301", "中", "文"]
    assert clusters("".join(expected)) == expected


@given(ODD.filter(str.strip))
def test_odd_text_loses_no_character(model, text):
    tree = model.parse(text)[0].tree
    assert is_complete(tree)
    assert NAIST.text(tree) == "".join(" " if c.isspace() else c for c in text)


@pytest.mark.parametrize("text", ["ก" * 5000, "ชาวนาปลูกข้าว " * 360, "a" * 5000, "!" * 2000])
def test_a_very_long_line_becomes_one_tree(model, text):
    (best,) = model.parse(text, k=1)
    assert is_complete(best.tree)
    assert NAIST.text(best.tree) == text
    assert [word.relation for word in best.tree.words].count("root") == 1


def invented(noun, other, verb):
    """`big` belongs to the first noun across the verb; `au` is written for `a le`."""
    rows = [
        (noun, "N", 2, "S"),
        (verb, "V", 0, "TOP"),
        ("big", "A", 1, "M"),
        ("a", "P", 6, "C"),
        ("le", "D", 6, "D"),
        (other, "N", 2, "O"),
    ]
    words = tuple(Word(form, xpos=tag, head=head, relation=rel) for form, tag, head, rel in rows)
    return Tree(words, multiword_tokens=(MultiwordToken(4, 5, Word("au")),))


def test_ten_trees_teach_a_scheme_crossing_arcs_inner_spaces_and_multiword_tokens():
    nouns = ["học sinh", "cat", "dog", "nhà máy"]
    trees = [invented(a, b, "sees") for a in nouns for b in nouns if a != b]
    model = parser.train(trees[:10])
    assert model.scheme.name == "custom"
    first, second = model.parse("nhà máy sees big au dog", k=2)
    assert first.tree.words[:5] == trees[11].words[:5]
    assert first.tree.multiword_tokens == trees[11].multiword_tokens
    assert second.tree != first.tree


def test_lemmas_and_features_decide_where_forms_and_tags_cannot():
    def clause(number, first):
        cases = [("Nom", "nsubj"), ("Acc", "obj")][:: 1 if first else -1]
        nouns = [
            Word(
                f"n{'x' * number}{i}", upos="NOUN", feats=f"Case={case}", head=3, relation=relation
            )
            for i, (case, relation) in zip("ab", cases, strict=True)
        ]
        return Tree((*nouns, Word("v", upos="VERB", head=0, relation="root")))

    model = parser.train([clause(number, number % 2) for number in range(20)])
    for tree in (clause(30, True), clause(30, False)):
        assert model.parse(tree, input="tagged")[0].tree == tree
