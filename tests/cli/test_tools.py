import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from annotator.cli import main
from tests.treebank.building import INPUTS
from treebank import NAIST, is_complete, read, read_trees

ROOT = Path(__file__).parents[2]
SAMPLE = ROOT / "annotator/sample/sample.conllu"
CLEAN = INPUTS / "clean.conllu"


@pytest.fixture
def run(capsys):
    def run(*arguments, status=0):
        assert main([str(argument) for argument in arguments]) == status
        return capsys.readouterr()

    return run


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    (folder / "words").write_text("กระต่าย\tncn\n", encoding="cp874")
    (folder / "tagged").write_text("ฉัน/pper กิน/vt ขนมปัง/ncn\n", encoding="utf-16")
    extras = [f"--dictionary={folder / 'words'}", f"--tagged={folder / 'tagged'}"]
    assert main(["train", str(SAMPLE), "-o", str(folder / "model"), *extras]) == 0
    return folder / "model"


def parsed(result):
    return list(read(result.out.encode()).trees())


def test_convert_keeps_results_and_warnings_apart(run):
    result = run("convert", INPUTS / "tis620.conllu", "--to", "conllu")
    assert result.out.encode() == CLEAN.read_bytes()
    assert "cp874" in result.err


def test_convert_joins_files_and_zips_whatever_their_encodings(run, tmp_path):
    with zipfile.ZipFile(tmp_path / "more.ZIP", "w") as archive:
        archive.write(INPUTS / "utf16.conllu", "b/2.txt")
        archive.write(INPUTS / "no-metadata.conllu", "a/1.txt")
    expected = b"".join(p.read_bytes() for p in (CLEAN, INPUTS / "no-metadata.conllu", CLEAN))
    assert run("convert", CLEAN, tmp_path / "more.ZIP", "--to", "conllu").out.encode() == expected


def test_convert_splits_a_treebank_into_three(run):
    parts = [
        parsed(run("convert", SAMPLE, "--to", "conllu", "--split", part))
        for part in ("train", "dev", "test")
    ]
    assert len(parts[0]) > 60
    assert sorted(t.sent_id for part in parts for t in part) == sorted(
        tree.sent_id for tree in read_trees(SAMPLE)
    )


def test_convert_splits_raw_text_into_sentences_and_words(run, tmp_path):
    (tmp_path / "raw").write_text("ฉันกินปลา  แมวนอน\n", encoding="cp874")
    options = ["--from", "paragraphs", "--encoding", "cp874", "--to", "conllu"]
    first, second = parsed(run("convert", tmp_path / "raw", *options))
    assert first.comments == ("# newpar", "# sent_id = 1", "# text = ฉันกินปลา")
    assert [word.form for word in second.words] == ["แมว", "นอน"]


def test_convert_flags_a_wrong_tree_and_keeps_it(run):
    result = run("convert", INPUTS / "cycle.conllu", "--to", "conllu")
    assert result.out.encode() == (INPUTS / "cycle.conllu").read_bytes()
    assert "is invalid" in result.err


def test_convert_says_what_it_leaves_out(run):
    assert "leaves out: MISC, comments" in run("convert", CLEAN, "--to", "mst").err
    result = run("convert", INPUTS / "tagged-only.conllu", "--to", "mst", status=1)
    assert "has no head" in result.err


def test_a_failed_run_leaves_the_output_as_it_was(run, tmp_path):
    source, target = tmp_path / "in", tmp_path / "out"
    source.write_bytes(SAMPLE.read_bytes() + (INPUTS / "space-for-tab.conllu").read_bytes())
    target.write_text("earlier work")
    run("convert", source, "--to", "conllu", "-o", target, status=1)
    assert target.read_text() == "earlier work"
    assert sorted(tmp_path.iterdir()) == [source, target]
    assert run("convert", source, "--to", "conllu", status=1).out == ""


def test_a_file_can_be_converted_onto_itself(run, tmp_path):
    path = tmp_path / "file"
    path.write_bytes((INPUTS / "utf16.conllu").read_bytes())
    run("convert", path, "--to", "conllu", "-o", path)
    assert path.read_bytes() == CLEAN.read_bytes()


def test_unreadable_sentences_can_be_skipped(run):
    result = run("convert", INPUTS / "space-for-tab.conllu", "--to", "conllu", "--skip-unreadable")
    assert [tree.sent_id for tree in parsed(result)] == ["2"]
    assert "line 4" in result.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["dig", INPUTS / "short-row.mst"], "short-row.mst, line 2: 2 tags for 3 words"),
        (["dig", "absent"], "absent: No such file"),
        (["dig", SAMPLE.with_name("raw.txt")], "not a treebank"),
        (["dig", CLEAN, "--encoding", "hex"], "there is no encoding 'hex'"),
        (["dig", CLEAN, "--scheme", "penn"], "there is no scheme 'penn'"),
        (["dig", CLEAN, "-o", "absent/out"], "absent/out: cannot write"),
        (["evaluate", CLEAN, SAMPLE], "different text"),
        (["parse", CLEAN, CLEAN], "clean.conllu: "),
        (["train", CLEAN, "-o", "model"], "clean.conllu: "),
    ],
)
def test_bad_input_gives_one_message(run, arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run(*arguments, status=1)
    assert message in result.err
    assert (result.out, result.err.count("espalier: "), list(tmp_path.iterdir())) == ("", 1, [])


def test_dig_takes_a_scheme_file(run, tmp_path):
    (tmp_path / "s").write_text(json.dumps(NAIST.to_json() | {"complements": ["subj"]}))
    result = run("dig", INPUTS / "clean.mst", "--scheme", tmp_path / "s")
    assert "II:ncn\n  [vt] -> [ncn@dobj]:" in result.out


def test_raw_lines_are_numbered_and_their_trees_ranked(run, model, tmp_path):
    lines = ["พ่อซื้อกระต่าย", "ยายเลี้ยงแมว 3 ตัว"]
    (tmp_path / "raw").write_text("\n\n".join(lines), encoding="utf-8")
    trees = parsed(run("parse", model, tmp_path / "raw", "--input", "raw", "-k", 2))
    assert [(t.sent_id, t.comment("rank"), NAIST.text(t)) for t in trees] == [
        (str(number), rank, line) for number, line in enumerate(lines, 1) for rank in "12"
    ]
    assert float(trees[0].comment("score")) >= float(trees[1].comment("score"))
    assert [word.form for word in trees[0].words] == ["พ่อ", "ซื้อ", "กระต่าย"]


@pytest.mark.parametrize(
    ("kind", "kept"), [("words", "Words"), ("tagged", "Tags"), ("partial", "LAS")]
)
def test_parse_keeps_what_it_is_given(run, model, tmp_path, kind, kept):
    run("parse", model, SAMPLE, "--input", kind, "-k", 2, "-o", tmp_path / "out")
    trees = read_trees(tmp_path / "out")
    assert all(map(is_complete, trees))
    assert [t.sent_id for t in trees if t.comment("rank") == "1"] == [
        t.sent_id for t in read_trees(SAMPLE)
    ]
    assert json.loads(run("evaluate", SAMPLE, tmp_path / "out", "--json").out)[kept] == 100


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_two_processes_write_what_one_does(run, model):
    one, two = (run("parse", model, SAMPLE, "--jobs", jobs).out for jobs in "12")
    assert one == two
    assert [t.sent_id for t in read(two.encode()).trees()] == [
        t.sent_id for t in read_trees(SAMPLE)
    ]


def test_one_bad_sentence_does_not_fail_the_file(run, model, tmp_path):
    trees = [{"comments": ["# text = ปลา"], "words": []}, {"words": [{"form": "แมว"}]}]
    (tmp_path / "in").write_text(json.dumps([{"version": 1} | tree for tree in trees]))
    result = run("parse", model, tmp_path / "in", "--input", "words")
    assert "sentence 1 was not parsed" in result.err
    assert [(t.words[0].form, t.words[0].head) for t in parsed(result)] == [
        ("ปลา", None),
        ("แมว", 0),
    ]


def test_file_tools_load_neither_django_nor_numba_and_read_a_pipe():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", ROOT / "manage.py", "convert", "-", "--to", "conllu"],
        input=CLEAN.read_bytes(),
        capture_output=True,
        check=True,
    )
    assert done.stdout == CLEAN.read_bytes()
    assert b"treebank.formats" in done.stderr
    assert b"django" not in done.stderr
    assert b"numba" not in done.stderr
