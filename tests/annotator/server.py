"""The real `serve` command, on a free port and in a scratch home."""

import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from tests.conftest import ROOT

MANAGE = (sys.executable, ROOT / "manage.py")


@dataclass
class Server:
    process: subprocess.Popen
    home: Path
    url: str

    @property
    def log(self):
        return (self.home / "log").read_text()

    @property
    def setup_link(self):
        return wait_for(lambda: re.search(r"http\S+/setup/\S+", self.log))[0]


def wait_for(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.05)
    return result


def environment(home, settings="annotator.settings"):
    chosen = {"ESPALIER_HOME": str(home), "ESPALIER_URL": "", "DATABASE_URL": "", "REDIS_URL": ""}
    return os.environ | chosen | {"DJANGO_SETTINGS_MODULE": settings}


@contextmanager
def serving(home, *arguments, env=None, settings="annotator.settings", program=MANAGE):
    command = [*program, "serve", "--port", "0", *arguments]
    env = environment(home, settings) | (env or {})
    with (home / "log").open("w") as log:
        process = subprocess.Popen(command, env=env, stdout=log, stderr=log)
    server = Server(process, home, "")
    try:
        wait_for(lambda: "running at" in server.log or process.poll() is not None)
        assert process.poll() is None, server.log
        server.url = re.search(r"running at (\S+)/ ", server.log)[1]
        yield server
    finally:
        process.terminate()
        process.wait(30)
