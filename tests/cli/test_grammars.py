from annotator.cli import main
from tests.manual import example
from tests.parser.test_cdg import GRAMMARS, PUT
from treebank import read_trees

PHRASE_RULES = example("grammars.md", "idlp")


def run(capsys, *arguments):
    status = main([str(each) for each in arguments])
    return status, *capsys.readouterr()


def test_constraint_grammars_add_up(capsys):
    files = [GRAMMARS / f"attachment{part}.cdg" for part in ("", "-places", "-support")]
    counts = [run(capsys, "cdg", *files[:n], "--sentence", PUT, "--count")[1] for n in (1, 2, 3)]
    assert counts == ["14\n", "4\n", "1\n"]
    assert run(capsys, "cdg", *files, "--sentence", PUT)[1] == (
        "put/V:ROOT-nil block/NP:OBJ-1 on_floor/PP:POSTMOD-2 on_table/PP:LOC-1 "
        "in_room/PP:POSTMOD-4\n"
    )


def test_no_reading_is_an_answer_and_a_bad_grammar_an_error(capsys, tmp_path):
    status, out, err = run(
        capsys, "cdg", GRAMMARS / "needs.cdg", "--sentence", "eat/verb", "--count"
    )
    assert (status, out) == (0, "0\n")
    assert "“a verb needs a subject” removed the last value of word 1 (eat)" in err
    (bad := tmp_path / "bad.cdg").write_text("(categories w) (labels a)\n(if (eq x y) z)", "utf-16")
    status, _, err = run(capsys, "cdg", bad, "--sentence", "a/w")
    assert status == 1
    assert f"{bad}, line 2, column 14: expected a test" in err


def test_idlp_writes_rules_alone_and_chart_counts(capsys):
    assert len(run(capsys, "idlp", GRAMMARS / "free-phrases.idlp")[1].splitlines()) == 49
    compounds = ("chart", GRAMMARS / "compounds.idlp", "--sentence")
    assert run(capsys, *compounds, "a/n " * 6, "--count") == (0, "42\n", "")
    assert len(run(capsys, *compounds, "a/n " * 40, "-k", 3)[1].splitlines()) == 3
    status, out, err = run(capsys, *compounds, "a/n b/n c/v")
    assert (status, out) == (0, "")
    assert "(np (np (n a)) (np (n b))) (v c)" in err


def test_chart_writes_dependencies_and_takes_a_treebank_and_valencies(capsys, tmp_path):
    (file := tmp_path / "thai.idlp").write_text(PHRASE_RULES, encoding="utf-8")
    command = ("chart", file, "--sentence", "แมว/ncn สอง/nnum ตัว/cl กิน/vt")
    run(capsys, *command, "--to", "conllu", "-o", trees := tmp_path / "trees.conllu")
    assert [word.head for word in read_trees(trees)[0].words] == [4, 3, 1, 0]
    assert "give 1 of the 1 annotated" in run(capsys, *command, "--treebank", trees)[2]
    (frames := tmp_path / "frames.txt").write_text("กิน subj dobj", encoding="utf-8")
    assert run(capsys, *command, "--valencies", frames, "--count")[1] == "0\n"
