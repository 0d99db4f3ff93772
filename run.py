#!/usr/bin/env python3
"""Espalier's command line, on a machine that has only Python.

    python3 run.py              start the application
    python3 run.py test         run the tests, but for the slow ones
    python3 run.py test --slow  run the slow ones
    python3 run.py test ARGS    run pytest with ARGS, such as a file's name
    python3 run.py --help       list the other commands

The first run makes a virtual environment in .venv (or in $ESPALIER_VENV) and installs into it.
"""

# An old Python must get far enough to be told that it is too old.
from __future__ import annotations

import contextlib
import hashlib
import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = Path(os.environ.get("ESPALIER_VENV") or ROOT / ".venv").absolute()
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
ENCODER = "requirements-encoder.txt"


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(
            f"Espalier needs Python 3.11 or newer, and this is {sys.version.split()[0]}. "
            "Install one from https://www.python.org/downloads/ and run this with it."
        )
    if arguments[:1] == ["test"]:
        prepare(["requirements.txt", ENCODER, "requirements-postgres.txt", "requirements-dev.txt"])
        os.chdir(ROOT)
        if not arguments[1:]:
            say("The slow tests are left out. `python3 run.py test --slow` runs them.")
        return hand_over(["-m", "pytest", *pytest_arguments(arguments[1:])])
    on_postgres = os.environ.get("DATABASE_URL", "").startswith(("postg", "psql", "pgsql"))
    prepare(["requirements.txt", *(["requirements-postgres.txt"] if on_postgres else [])])
    prepare_encoder(needed=any(each.startswith("--encoder") for each in arguments))
    return hand_over([str(ROOT / "manage.py"), *arguments])


def pytest_arguments(given: list[str]) -> list[str]:
    """Either part of the suite runs in two processes; a choice of tests runs in one."""
    in_two = ["-n", "2", "--dist", "loadgroup"]
    if "--slow" in given:
        return [*in_two, "-m", "slow", *(each for each in given if each != "--slow")]
    return given or [*in_two, "-m", "not slow"]


def prepare(requirements: list[str]) -> None:
    """Install what has changed since the last run. If nothing has, this needs no network."""
    if not any(map(is_stale, requirements)):
        return
    with one_installer():
        stale = [name for name in requirements if is_stale(name)]
        if not stale:
            return
        if not works([str(PYTHON), "-c", ""]):
            make_environment()
            stale = requirements
        say(f"Installing {' and '.join(stale)}. The first time, this takes a few minutes.")
        step(
            installing(requirements),
            "The requirements could not be installed; pip says why above. Check the network "
            "(behind a proxy, set HTTPS_PROXY) and the free disk space, then run this again. If "
            "pip found no numba for this Python, delete .venv and use the Python before it.",
        )
        for name in requirements:
            stamp(name).write_text(fingerprint(name))


def prepare_encoder(needed: bool) -> None:
    """Its packages are optional. After a failure they are tried again only when they are needed."""
    failed = VENV / f"{ENCODER}.failed.installed"
    if not is_stale(ENCODER):
        return
    if not needed and failed.exists() and failed.read_text() == fingerprint(ENCODER):
        return
    with one_installer():
        say(f"Installing {ENCODER}.")
        # With no wheel for this machine, pip would try to compile Rust.
        if succeeds([*installing([ENCODER]), "--only-binary=:all:", "--retries=1"]):
            stamp(ENCODER).write_text(fingerprint(ENCODER))
            return
        failed.write_text(fingerprint(ENCODER))
        say(
            "The packages for pretrained encoders could not be installed; pip says why above. "
            f"Everything else works without them. To try again, delete {failed}."
        )


def installing(requirements: list[str]) -> list[str]:
    install = [*pip(), "install", "--disable-pip-version-check", "--quiet"]
    return [*install, *(f"--requirement={ROOT / name}" for name in requirements)]


def make_environment() -> None:
    say(f"Making a virtual environment in {VENV}.")
    for old in VENV.glob("*.installed"):
        old.unlink()
    if PYTHON.is_symlink():  # to a Python that is gone
        for link in PYTHON.parent.glob("python*"):
            link.unlink()
    step(
        [sys.executable, "-m", "venv", "--without-pip", str(VENV)],
        f"The virtual environment could not be made. Check that {VENV} can be written, or set "
        "ESPALIER_VENV to a folder that can.",
    )


def pip() -> list[str]:
    """A pip that installs into the environment. Debian's Python comes without `ensurepip`."""
    own = [str(PYTHON), "-m", "pip"]
    if works([*own, "--version"]) or works([str(PYTHON), "-m", "ensurepip"]):
        return own
    outer = [sys.executable, "-m", "pip", "--python", str(PYTHON)]
    if works([*outer, "--version"]):
        return outer
    sys.exit(
        "This Python has no pip to install with. On Debian or Ubuntu, run "
        "`sudo apt install python3-venv`, then run this again."
    )


def stamp(name: str) -> Path:
    return VENV / f"{name}.installed"


def fingerprint(name: str) -> str:
    # An upgrade of the system's Python can leave the environment with another version's packages.
    return hashlib.sha256((ROOT / name).read_bytes() + os.fsencode(PYTHON.resolve())).hexdigest()


def is_stale(name: str) -> bool:
    return not (PYTHON.exists() and stamp(name).exists()) or stamp(name).read_text() != fingerprint(
        name
    )


@contextlib.contextmanager
def one_installer() -> Iterator[None]:
    """Make commands that start together take turns."""
    with Path(__file__).open("rb") as lock:
        if sys.platform != "win32":
            import fcntl

            with contextlib.suppress(OSError):  # some network file systems have no locks
                fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def works(command: list[str]) -> bool:
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    except OSError:
        return False
    return done.returncode == 0


def succeeds(command: list[str]) -> bool:
    """Standard input and output belong to the user's command, so this one gets neither."""
    done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=sys.stderr, check=False)
    return done.returncode == 0


def step(command: list[str], advice: str) -> None:
    if not succeeds(command):
        sys.exit(f"\n{advice}")


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def hand_over(arguments: list[str]) -> int:
    """Become the command, so that signals and the exit status are its own."""
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Windows has no exec. Its console sends Ctrl-C to the child too, so only wait for that.
    with subprocess.Popen(command) as child:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        return child.wait()


if __name__ == "__main__":
    # Leaving by an exception stops a running pip too.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
