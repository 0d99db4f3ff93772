"""Splitting and joining sentences. Every form is unique, so arcs can be compared by their words."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from treebank import NAIST, UD, EmptyNode, MultiwordToken, Tree, TreebankError, Word, is_complete
from treebank.diff import changes, follow
from treebank.edits import join_sentences, split_sentence
from treebank.formats import tree_from_json, tree_to_json

seeded = settings(derandomize=True, deadline=None, max_examples=150)


@st.composite
def trees(draw, name="w"):
    length = draw(st.integers(2, 7))
    order = draw(st.permutations(range(1, length + 1)))
    heads = {w: draw(st.sampled_from(order[:i])) if i else 0 for i, w in enumerate(order)}
    empty = [
        (a, n + 1) for a in range(length + 1) for n in range(draw(st.sampled_from([0, 0, 0, 1, 2])))
    ]
    ids = [*map(str, range(1, length + 1)), *(f"{a}.{n}" for a, n in empty)]

    def deps(root=False):
        arcs = sorted(draw(st.sets(st.sampled_from(ids), max_size=2)), key=float)
        return "|".join(["0:root"] * root + [f"{head}:obl:to" for head in arcs]) or "_"

    def misc():
        return draw(st.sampled_from(["_", "SpaceAfter=No", "Gloss=x"]))

    words = tuple(
        Word(
            f"{name}{i}",
            f"l{i}",
            "X",
            head=h,
            relation="dep" if h else "root",
            deps=deps(not h),
            misc=misc(),
        )
        for i, h in sorted(heads.items())
    )
    starts = [i for i in range(1, length, 3) if draw(st.booleans())] if length > 2 else []
    tokens = tuple(MultiwordToken(i, i + 1, Word(f"{name}t{i}", misc=misc())) for i in starts)
    nodes = tuple(EmptyNode(a, n, Word(f"{name}e{a}.{n}", deps=deps())) for a, n in empty)
    tree = Tree(words, (f"# sent_id = {name}",), tokens, nodes)
    return tree.with_comment("text", UD.text(tree))


def nodes(tree):
    empty = {f"{node.after}.{node.number}": node.row for node in tree.empty_nodes}
    return {str(i): word for i, word in enumerate(tree.words, 1)} | empty


def arcs(tree):
    rows, found = nodes(tree), set()
    for row in rows.values():
        if row.head:
            found.add((rows[str(row.head)].form, row.form, row.relation))
        for head, _, relation in (item.partition(":") for item in row.deps.split("|")):
            if head not in ("_", "0"):
                found.add((rows[head].form, row.form, relation))
    return found


def cells(*trees):
    return {(r.form, r.lemma, r.upos, r.misc) for tree in trees for r in nodes(tree).values()} | {
        (token.row, tree.words[token.first - 1].form, tree.words[token.last - 1].form)
        for tree in trees
        for token in tree.multiword_tokens
    }


def assert_sound(tree):
    assert tree_from_json(tree_to_json(tree)) == tree
    assert tree.comment("text") == UD.text(tree)
    assert [word.head for word in tree.words].count(0) == 1
    assert all((w.head == 0) == (w.relation == "root") == ("0:root" in w.deps) for w in tree.words)


@seeded
@given(trees(), st.data())
def test_a_split_loses_only_the_arcs_across_the_cut(tree, data):
    after = data.draw(st.sampled_from([token.last for token in tree.tokens()][:-1]))
    halves = split_sentence(tree, after, UD, "later")
    left = {row.form for row in nodes(halves[0]).values()}
    assert arcs(halves[0]) | arcs(halves[1]) == {
        a for a in arcs(tree) if (a[0] in left) == (a[1] in left)
    }
    assert cells(*halves) == cells(tree)
    assert [(half.sent_id, len(half.words)) for half in halves] == [
        ("w", after),
        ("later", len(tree.words) - after),
    ]
    for half in halves:
        assert_sound(half)
    assert join_sentences(*halves, UD).comments == tree.comments


@seeded
@given(trees("a"), trees("b"))
def test_a_join_keeps_every_arc_and_a_split_there_takes_it_back(first, second):
    joined = join_sentences(first, second, UD)
    assert_sound(joined)
    assert arcs(joined) == arcs(first) | arcs(second)
    assert cells(joined) == cells(first, second)
    if all(node.after for node in second.empty_nodes):  # one at the cut goes with the first half
        assert split_sentence(joined, len(first.words), UD, "b") == (first, second)


def plain(forms, heads=None, *comments):
    forms = forms.split()
    heads = heads or [0] + [1] * (len(forms) - 1)
    return Tree(tuple(Word(form, head=h) for form, h in zip(forms, heads, strict=True)), comments)


def test_the_largest_loose_subtree_gives_the_new_root():
    _, second = split_sentence(plain("a b c d", [0, 1, 4, 1]), 1, UD)
    assert [word.head for word in second.words] == [None, 3, 0]
    assert not is_complete(second)


def test_paragraphs_translations_and_odd_spacing_survive():
    first = plain("a b", None, "# text = a  b", "# text_en = One.")
    second = plain("c", None, "# newpar", "# text = c", "# text_en = Two.", "# source = x")
    joined = join_sentences(first, second, UD)
    assert joined.comments == ("# text = a  b c", "# text_en = One. Two.", "# source = x")
    assert joined.words[2].misc == "NewPar=Yes"
    again = split_sentence(joined, 2, UD)
    assert again[0].comment("text") == "a  b"
    assert (again[1].comments, again[1].words[0].misc) == (("# newpar", "# text = c"), "_")


def test_a_space_word_stays_a_space():
    halves = split_sentence(plain("ฝน ตก _ รถ _ ติด", None, "# text = ฝนตก รถ ติด"), 3, NAIST)
    assert [half.comment("text") for half in halves] == ["ฝนตก", "รถ ติด"]
    assert join_sentences(*halves, NAIST).comment("text") == "ฝนตก รถ ติด"


def test_what_cannot_be_split_or_joined():
    tree = replace(plain("de le x"), multiword_tokens=(MultiwordToken(1, 2, Word("du")),))
    for after, cause in [(0, "each side"), (3, "each side"), (1, "“du”")]:
        with pytest.raises(TreebankError, match=cause):
            split_sentence(tree, after, UD)
    with pytest.raises(TreebankError, match="another document"):
        join_sentences(tree, plain("y", None, "# newdoc id = 2"), UD)


def test_a_diff_ignores_heads_that_were_only_renumbered():
    old, new = plain("แมวดำ กิน ปลา ทู", [2, 0, 2, 2]), plain("แมว ดำ กิน ปลา ทู", [3, 1, 0, 3, 4])
    assert list(changes(old, new)) == [
        ("words", [1], [1, 2], "แมวดำ", "แมว | ดำ"),
        ("head", [4], [5], "2 กิน", "4 ปลา"),
    ]


@pytest.mark.parametrize(
    ("old", "new", "ids"),
    [
        ("a a a", "aa a", [1, 1, 2]),
        ("the cat sat", "oh the cat sat", [2, 3, 4]),
        ("the cat sat", "the sat", [1, None, 2]),
        ("the cta sat", "the cat sat", [1, 2, 3]),
        ("one big dog ran", "one dogs ran", [1, None, 2, 3]),
        ("ตาก ลม", "ตา กลม", [1, 2]),
    ],
)
def test_a_word_is_followed_through_edits(old, new, ids):
    assert [follow(i + 1, old.split(), new.split()) for i in range(len(ids))] == ids


@seeded
@given(*[st.lists(st.text("ab", min_size=1, max_size=3), min_size=1, max_size=6).map(" ".join)] * 2)
def test_the_changes_of_words_turn_one_sentence_into_the_other(old, new):
    found = [change for change in changes(plain(old), plain(new)) if change.field == "words"]
    gone, come = ({i for change in found for i in change[side]} for side in (1, 2))
    kept = [form for i, form in enumerate(old.split(), 1) if i not in gone]
    assert kept == [form for i, form in enumerate(new.split(), 1) if i not in come]
    assert bool(found) == (old != new)
