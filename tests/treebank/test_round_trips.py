import contextlib
import csv
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.treebank.building import INPUTS, rewritten, text_of, trees
from treebank import TreebankError, read, validate
from treebank.formats import TREEBANK_FORMATS, Losses, tree_from_json, tree_to_json

EXPECTED = list(csv.reader((INPUTS / "expected.tsv").read_text().splitlines(), delimiter="\t"))[1:]


@pytest.mark.parametrize(("name", "result"), [row[:2] for row in EXPECTED])
def test_files_as_people_save_them(name, result):
    data = (INPUTS / name).read_bytes()
    if result.startswith("refused"):
        with pytest.raises(TreebankError) as caught:
            rewritten(data, name=name)
        line = int(result.split()[-1])
        assert str(caught.value).startswith(f"{name}, line {line}: ")
        assert caught.value.text == data.decode().split("\n")[line - 1]
    else:
        reference = name if result == "unchanged" else result.removeprefix("as ")
        assert rewritten(data) == (INPUTS / reference).read_bytes()


def test_public_treebanks_come_back_byte_for_byte(public_data):
    paths = [*public_data.glob("*.conll*"), *public_data.glob("conformance/valid/*")]
    assert len(paths) > 10
    for path in paths:
        if data := path.read_bytes():
            assert rewritten(data) == data, path.name


def test_malformed_conllu_is_refused_with_its_line_or_kept_whole(public_data):
    paths = list(public_data.glob("conformance/invalid-level1/*"))
    refusals = []
    for path in paths:
        data = path.read_bytes()
        try:
            result = rewritten(data)
        except TreebankError as error:
            refusals.append(error)
            continue
        assert rewritten(result) == result, path.name
        assert len([line for line in result.splitlines() if line]) == len(
            [line for line in data.splitlines() if line.strip()]
        ), path.name
    assert 0 < len(refusals) < len(paths)
    assert all(error.line for error in refusals)


@pytest.mark.parametrize("format", ["conllu", "json"])
@given(st.lists(trees(), min_size=1, max_size=3))
@settings(max_examples=60)
def test_whole_trees_survive(format, written):
    assert list(read(text_of(written, format).encode()).trees()) == written


@pytest.mark.parametrize("format", ["conllx", "mst"])
@given(st.lists(trees(plain=True), min_size=1, max_size=3))
@settings(max_examples=60)
def test_plain_trees_survive(format, written):
    found = read(text_of(written, format).encode(), format=format).trees()
    assert [[word[:9] for word in tree.words] for tree in found] == [
        [word[:9] for word in tree.words] for tree in written
    ]


@given(trees())
@settings(max_examples=30)
def test_the_json_form_survives_being_text(tree):
    assert tree_from_json(json.loads(json.dumps(tree_to_json(tree)))) == tree


SEEDS = [(INPUTS / row[0]).read_bytes() for row in EXPECTED]
SEEDS += [text_of(read(SEEDS[0]).trees(), "json").encode(), b"a/vt b/ncn\n", b"word,tag\na,vt\n"]
NOISE = [
    b"",
    b"\t",
    b"\n",
    b"\r",
    b" ",
    b'"',
    b"#",
    b"\0",
    b"\xff",
    b"9",
    b"-",
    b".",
    b"[",
    "²".encode(),
]


@pytest.mark.slow
@given(
    st.sampled_from(SEEDS),
    st.lists(
        st.tuples(st.integers(0, 999), st.integers(0, 30), st.sampled_from(NOISE)), max_size=4
    ),
    st.booleans(),
)
@settings(max_examples=600)
def test_damaged_files_raise_only_our_error_and_give_only_writable_trees(data, changes, skip):
    for place, cut, noise in changes:
        at = place % (len(data) + 1)
        data = data[:at] + noise + data[at + cut % 7 * (cut % 5) :]
    found = []
    with contextlib.suppress(TreebankError):
        read(data).dictionary(skip_unreadable=skip)
    with contextlib.suppress(TreebankError):
        found = list(read(data).trees(skip_unreadable=skip))
    for tree in found:
        assert "bad-head" not in {problem.code for problem in validate(tree)}
        assert tree_from_json(tree_to_json(tree)) == tree
    for format in TREEBANK_FORMATS:
        assert b"\0" not in text_of(found, format, losses=Losses()).encode()
