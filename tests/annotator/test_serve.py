"""Real processes: the server, and the worker that it looks after."""

import json
import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.annotator.helpers import SAMPLE
from tests.annotator.server import environment, serving, wait_for
from tests.conftest import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds processes through /proc")

COPIES = 30
QUEUE_AN_IMPORT = f"""
from django.core.files.base import ContentFile
from annotator.exchange.services import upload
from annotator.projects.services import create_project
user = User.objects.create(username="admin", is_superuser=True)
file = ContentFile(open({str(SAMPLE)!r}, "rb").read() * {COPIES}, "many.conllu")
upload(user=user, project=create_project(user=user, name="P", language="th"), files=[file])
"""


def worker_of(server):
    lists = Path(f"/proc/{server.process.pid}/task").glob("*/children")
    return next((int(pid) for each in lists for pid in each.read_text().split()), None)


def is_running(pid):
    try:
        return "zombie" not in Path(f"/proc/{pid}/status").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return False


def manage(home, *arguments):
    command = [sys.executable, ROOT / "manage.py", *arguments]
    return subprocess.run(command, env=environment(home), capture_output=True, text=True)


@pytest.mark.parametrize("ending", [pytest.param("SIGTERM", marks=pytest.mark.slow), "SIGKILL"])
def test_no_worker_outlives_the_server(tmp_path, ending):
    with serving(tmp_path) as server:
        with build_opener(ProxyHandler({})).open(server.url + "/healthz") as response:
            assert json.load(response) == {"status": "ok"}
        worker = wait_for(lambda: worker_of(server))
        server.process.send_signal(signal.Signals[ending])
        wait_for(lambda: not is_running(worker))
        assert "Traceback" not in server.log
    assert (tmp_path / "secret-key").stat().st_mode & 0o077 == 0


@pytest.mark.slow
def test_a_huge_upload_is_refused_before_its_body_is_sent(tmp_path):
    with serving(tmp_path) as server:
        connection = HTTPConnection(server.url.removeprefix("http://"), timeout=60)
        with closing(connection):
            headers = {"Content-Length": str(202 * 2**20)}
            connection.request("POST", "/api/projects/1/uploads/", headers=headers)
            assert connection.getresponse().status == 413


@pytest.mark.slow
def test_a_killed_worker_is_replaced_and_its_import_runs_again_whole(tmp_path):
    with serving(tmp_path) as server, closing(sqlite3.connect(tmp_path / "espalier.sqlite3")) as db:

        def value(query):
            return db.execute(query).fetchall()[0][0]

        assert manage(tmp_path, "shell", "-c", QUEUE_AN_IMPORT).stderr == ""
        wait_for(lambda: value("select count(*) from corpus_sentence"))
        os.kill(worker_of(server), signal.SIGKILL)
        wait_for(lambda: value("select state from jobs_job where kind = 'import'") == "done")
        assert value("select crashes from jobs_job where kind = 'import'") == 1
        assert value("select count(*) from corpus_document") == 1
        trees = SAMPLE.read_text().count("\n\n")
        assert value("select count(*) from corpus_sentence") == COPIES * trees

        busy = manage(tmp_path, "serve", "--port", server.url.rpartition(":")[2])
        assert busy.returncode == 1
        assert "Try another --host or --port" in busy.stderr
