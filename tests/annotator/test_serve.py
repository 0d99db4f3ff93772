"""Real processes: the server, and the workers that it looks after."""

import json
import os
import signal
import subprocess
import sys
from contextlib import closing
from functools import partial
from http.client import HTTPConnection
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.annotator.server import environment, serving, wait_for
from tests.conftest import ROOT
from tests.faults.site import children_of, is_running

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds processes through /proc")


def manage(home, *arguments):
    command = [sys.executable, ROOT / "manage.py", *arguments]
    return subprocess.run(command, env=environment(home), capture_output=True, text=True)


@pytest.mark.parametrize("ending", [pytest.param("SIGTERM", marks=pytest.mark.slow), "SIGKILL"])
def test_no_worker_outlives_the_server(tmp_path, ending):
    with serving(tmp_path) as server:
        with build_opener(ProxyHandler({})).open(server.url + "/healthz") as response:
            assert json.load(response) == {"status": "ok"}
        wait_for(lambda: len(children_of(server.process.pid)) == 2)
        workers = children_of(server.process.pid)
        priority = partial(os.getpriority, os.PRIO_PROCESS)
        wait_for(lambda: min(map(priority, workers)) > priority(server.process.pid))
        server.process.send_signal(signal.Signals[ending])
        wait_for(lambda: not any(map(is_running, workers)))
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
def test_a_web_process_may_run_alone_and_a_taken_port_is_explained(tmp_path):
    with serving(tmp_path, "--workers", "0") as server:
        busy = manage(tmp_path, "serve", "--port", server.url.rpartition(":")[2])
        assert children_of(server.process.pid) == []
    assert busy.returncode == 1
    assert "Try another --host or --port" in busy.stderr
