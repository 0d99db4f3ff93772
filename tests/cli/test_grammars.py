import re

from annotator.cli import main
from tests.conftest import ROOT
from tests.parser.test_cdg import GRAMMARS, PUT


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


def test_the_manuals_constraint_grammar_gives_what_it_says(capsys, tmp_path):
    page = (ROOT / "docs" / "constraints.md").read_text(encoding="utf-8")
    (file := tmp_path / "verbs.cdg").write_text(re.search(r"```cdg\n(.*?)```", page, re.S)[1])
    out = run(capsys, "cdg", file, "--sentence", re.search("--sentence '(.*)'", page)[1])[1]
    assert f"`{out.strip()}`" in page
