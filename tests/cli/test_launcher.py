"""run.py, beside a stand-in manage.py and requirements that need no network."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from run import ENCODER, pytest_arguments

MANAGE = """
import sys, time
print(sys.prefix, *sys.argv[1:], flush=True)
time.sleep(60 * ("wait" in sys.argv))
sys.exit(3)
"""


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    folder = tmp_path_factory.mktemp("check out")
    shutil.copy(Path(__file__).parents[2] / "run.py", folder)
    (folder / "manage.py").write_text(MANAGE)
    (folder / ENCODER).write_text("--no-index\n")
    return folder


def start(checkout, requirements, *arguments):
    (checkout / "requirements.txt").write_text(f"--no-index\n{requirements}\n")
    return subprocess.Popen(
        [sys.executable, checkout / "run.py", *arguments],
        env=os.environ | {"ESPALIER_VENV": ""},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


@pytest.mark.slow
def test_it_installs_only_when_the_requirements_change(checkout):
    for requirements, installs in [("# one", True), ("# one", False), ("# two", True)]:
        process = start(checkout, requirements, "dig", "a b")
        out, err = process.communicate()
        assert (out, process.returncode) == (f"{checkout / '.venv'} dig a b\n", 3)
        assert ("Installing" in err) == installs


@pytest.mark.slow
def test_a_failed_install_says_what_to_do(checkout):
    process = start(checkout, "./absent-folder")
    out, err = process.communicate()
    assert (out, process.returncode) == ("", 1)
    assert "then run this again" in err


@pytest.mark.slow
def test_it_goes_on_without_the_encoders_packages_and_tries_again_when_they_are_needed(checkout):
    (checkout / ENCODER).write_text("--no-index\nno-such-package\n")
    for arguments, tries in [(["dig"], True), (["dig"], False), (["train", "--encoder=x"], True)]:
        process = start(checkout, "# two", *arguments)
        out, err = process.communicate()
        assert (out, process.returncode) == (f"{checkout / '.venv'} {' '.join(arguments)}\n", 3)
        assert ("Everything else works without them" in err) == tries


def test_the_slow_tests_run_apart_unless_they_are_named():
    assert pytest_arguments([])[-2:] == ["-m", "not slow"]
    assert pytest_arguments(["--slow", "-x"])[-3:] == ["-m", "slow", "-x"]
    assert pytest_arguments(["tests/browser"]) == ["tests/browser"]


@pytest.mark.slow
def test_signals_reach_the_command(checkout):
    with start(checkout, "# two", "wait") as process:
        process.stdout.readline()
        process.terminate()
        process.communicate(timeout=30)  # the pipes would stay open if the command lived on
    assert process.returncode == -signal.SIGTERM
