"""The editor's edit functions, run by Node and judged by the treebank library."""

import json
import shutil
import subprocess
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.annotator.helpers import SAMPLE
from treebank import read, read_trees, validate
from treebank.formats import limits, tree_from_json, tree_to_json, write
from treebank.scheme import NAIST, UD

UD_TREES = """\
# text = I don't know, New York tea
1 I I PRON _ _ 4 nsubj 4:nsubj _
2-3 don't _ _ _ _ _ _ _ _
2 do do AUX _ _ 4 aux 4:aux _
3 n't not PART _ _ 4 advmod 4:advmod _
4 know know VERB _ _ 0 root 0:root SpaceAfter=No
5 , , PUNCT _ _ 6 punct 6.1:punct _
6 New~York New~York PROPN _ _ 4 conj 6.1:nsubj _
6.1 knows know VERB _ _ _ _ 4:conj CopyOf=4
7 tea tea NOUN _ _ 6 orphan 6.1:obj _

# text = Dámelo del mar.
0.1 tú tú PRON _ _ _ _ 1:nsubj _
1-3 Dámelo _ _ _ _ _ _ _ _
1 Da dar VERB _ _ 0 root 0:root _
2 me yo PRON _ _ 1 iobj 1:iobj _
3 lo él PRON _ _ 1 obj 1:obj _
4-5 del _ _ _ _ _ _ _ _
4 de de ADP _ _ 6 case 6:case _
5 el el DET _ _ 6 det 6:det _
6 mar mar NOUN _ _ 1 obl 1:obl SpaceAfter=No
7 . . PUNCT _ _ 1 punct 1:punct _

# text = น้ำที่ปู่ดื่ม 2 แก้ว
1 น้ำ _ NOUN _ _ 0 root _ SpaceAfter=No
2 ที่ _ SCONJ _ _ 4 mark _ SpaceAfter=No
3 ปู่ _ NOUN _ _ 4 nsubj _ SpaceAfter=No
4 ดื่ม _ VERB _ _ 1 acl _ _
5 2 _ NUM _ _ 6 nummod _ _
6 แก้ว _ NOUN _ _ 1 clf _ _

"""
ROWS = [r if r[:1] == "#" else r.replace(" ", "\t").replace("~", " ") for r in UD_TREES.split("\n")]
ENGLISH, *OTHERS = read("\n".join(ROWS).encode()).trees()
SPACED = [tree for tree in read_trees(SAMPLE) if any(map(NAIST.is_space, tree.words))][:3]
CASES = [(tree, UD) for tree in (ENGLISH, *OTHERS)] + [(tree, NAIST) for tree in SPACED]

KEEPING_TEXT = ["head", "tag", "relation", "arcs", "split", "merge", "carve"]
KEEPING_TEXT += ["add_empty", "delete_empty"]
OTHER_EDITS = ["cell", "insert", "delete", "respell", "space", "group", "ungroup"]
TYPED = ["x", "น้ำ", "ปู่ย่า", "a b", " ", "", "a\tb\n", "<b>", "👩‍🔬s", "SpaceAfter=No", "#"]
NUMBERS = st.integers(0, 60)
EDITS = st.tuples(
    st.sampled_from(KEEPING_TEXT + OTHER_EDITS), NUMBERS, NUMBERS, st.sampled_from(TYPED)
)


@pytest.fixture(scope="module")
def node():
    if not shutil.which("node"):
        pytest.skip("Node is not on PATH")
    command = ["node", Path(__file__).with_name("edits.mjs")]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, encoding="utf-8", **pipes) as process:

        def ask(**request):
            print(json.dumps(request), file=process.stdin, flush=True)
            reply = json.loads(process.stdout.readline())
            assert "error" not in reply, reply["error"]
            return reply

        yield ask


def check(tree, scheme):
    unsound = {problem.code for problem in validate(tree)}
    assert not unsound
    assert list(read("".join(write([tree], "conllu")).encode()).trees()) == [tree]
    assert tree.comment("text") == scheme.text(tree).strip()
    rows = {str(place): word for place, word in enumerate(tree.words, 1)}
    rows |= {f"{after}.{number}": row for after, number, row in tree.empty_nodes}
    for own, row in rows.items():
        heads = {arc.split(":")[0] for arc in row.deps.split("|") if arc != "_"}
        assert heads <= {"0", *rows} - {own}
    for first, last, _ in tree.multiword_tokens:
        assert first < last


@settings(max_examples=400)
@given(st.sampled_from(CASES), st.lists(EDITS, min_size=4, max_size=14))
def test_any_edits_keep_a_tree_sound_and_undo_restores_it(node, case, edits):
    tree, scheme = case
    reply = node(tree=tree_to_json(tree), scheme=scheme.to_json(), edits=edits)
    assert reply["undone"] == reply["versions"] == reply["redone"]
    trees = [tree_from_json(version["tree"]) for version in reply["undone"]]
    assert trees[0] == tree
    for (name, *_), (before, after) in zip(edits, pairwise(trees), strict=True):
        check(after, scheme)
        if name in KEEPING_TEXT and not before.multiword_tokens:
            assert after.comments == before.comments
        if "empty" not in name:
            assert [n.row.form for n in after.empty_nodes] == [
                n.row.form for n in before.empty_nodes
            ]
    for version, each in zip(reply["versions"], trees, strict=True):
        assert all(1 <= int(word) <= len(each.words) for word in version["pins"])


def edited(node, tree, scheme, *edits):
    reply = node(tree=tree_to_json(tree), scheme=scheme.to_json(), edits=edits)
    return tree_from_json(reply["versions"][-1]["tree"])


def test_a_split_and_a_merge_cancel_out(node):
    for tree, scheme in CASES:
        for place in range(len(tree.words)):
            split = edited(node, tree, scheme, ["split", place, 1, ""])
            if split != tree:
                assert split.comments == tree.comments
                assert edited(node, split, scheme, ["merge", place, 1, ""]) == tree


def test_a_split_never_falls_inside_a_grapheme(node):
    thai = OTHERS[-1]
    assert edited(node, thai, UD, ["split", 0, 1, ""]) == thai
    assert [w.form for w in edited(node, thai, UD, ["split", 3, 1, ""]).words[3:5]] == ["ดื่", "ม"]


def test_arcs_follow_their_words_and_odd_spaces_stay(node):
    tree = ENGLISH.with_comment("text", "I don't  know,\u00a0New York tea")
    tree = edited(node, tree, UD, ["delete", 0, 0, ""], ["respell", 5, 0, "milk"])
    assert tree.comment("text") == "don't  know,\u00a0New York milk"
    assert [(w.head, w.deps) for w in tree.words[2:]] == [
        (0, "0:root"),
        (5, "5.1:punct"),
        (3, "5.1:nsubj"),
        (5, "5.1:obj"),
    ]
    assert tree.multiword_tokens[0][:2] == (1, 2)


@pytest.mark.parametrize("words", [1, 35, 36, 100, limits.SENTENCE_WORDS])
def test_any_head_is_two_keys_after_h(node, words):
    keys = node(keys=words)
    assert len(set(keys)) == words + 1
    assert all(len(key) == 1 or (len(key) == 2 and key[0] not in keys) for key in keys)
