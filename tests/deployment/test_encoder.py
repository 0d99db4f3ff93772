"""A web process and two workers, each with its own home and its own cache of the hub."""

import subprocess
from contextlib import ExitStack, contextmanager

import pytest

from tests.annotator.helpers import RAW, SAMPLE
from tests.annotator.server import MANAGE, environment, serving, wait_for
from tests.annotator.visitor import Visitor
from tests.parser.tiny_encoder import hub

pytestmark = pytest.mark.slow


def test_each_machine_downloads_the_encoder_once(on_servers, tiny_encoder, tmp_path):
    def machine(name):
        (home := tmp_path / name).mkdir()
        return home, on_servers | {"HF_ENDPOINT": address, "HF_HUB_CACHE": str(home / "hub")}

    @contextmanager
    def worker(name):
        home, env = machine(name)
        with subprocess.Popen([*MANAGE, "worker"], env=environment(home) | env) as process:
            try:
                yield
                admin.wait_for_jobs(project)
            finally:
                process.kill()

    with ExitStack() as stack:
        address, downloads = stack.enter_context(hub("ours/tiny", tiny_encoder))
        home, env = machine("web")
        server = stack.enter_context(serving(home, "--workers", "0", env=env))
        (admin := Visitor(server.url)).become_first_admin(server.setup_link)
        made = admin.post("/api/projects/", json={"name": "P", "language": "th", "scheme": "naist"})
        project = f"/api/projects/{made.json()['id']}/"
        admin.post("/api/encoders/", json={"name": "ours/tiny", "allowed": True})
        admin.request("PUT", f"{project}encoder/", json={"chosen": "ours/tiny"}).raise_for_status()
        admin.post(f"{project}related/upload/", files={"file": ("a.conllu", SAMPLE.read_bytes())})
        assert not downloads

        with worker("first"):
            admin.post(f"{project}models/")
        with worker("second"):
            admin.post(f"{project}uploads/", files={"file": ("raw.txt", RAW.read_bytes())})
        parsed = admin.get(f"{project}sentences/", status="parsed").json()["results"]
        assert (len(parsed), downloads.count("model.safetensors")) == (20, 2)

        sentence = f"{project}sentences/{parsed[0]['id']}/"
        body = {"tree": admin.get(sentence).json()["tree"]}
        refusal = admin.request("POST", f"{sentence}reparse/", json=body).json()["error"]
        assert "this server is downloading the encoder ours/tiny" in refusal["message"]
        wait_for(lambda: not admin.get(f"{project}encoder/status/").json()["message"])
        (best,) = admin.post(f"{sentence}reparse/", json=body).json()["candidates"]
        assert best["tree"]["words"] == body["tree"]["words"]
        assert downloads.count("model.safetensors") == 3
    assert "Traceback" not in server.log
