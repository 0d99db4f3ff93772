"""Installs Espalier as users do, outside the checkout, and tries each installation.

`python -m tests.installs` builds a wheel for Python 3.11, and gives 3.13 the last commit's git URL.
"""

import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.annotator.server import serving
from tests.annotator.visitor import Visitor
from tests.conftest import ROOT

PIP = ["-m", "pip", "--disable-pip-version-check", "--quiet"]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, f"{command} failed:\n{done.stdout}{done.stderr}"
    return done.stdout


def find_python(version):
    candidates = [shutil.which(f"python{version}")]  # a shim of pyenv's may refuse to run
    if shutil.which("pyenv"):
        candidates += Path(run("pyenv", "root").strip()).glob(f"versions/{version}.*/bin/python")
    for python in filter(None, candidates):
        if subprocess.run([python, "-c", "import ensurepip"], capture_output=True).returncode == 0:
            return python
    sys.exit(f"This check needs Python {version} with ensurepip, on the PATH or in pyenv.")


def wheel(folder):
    run(sys.executable, *PIP, "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    return str(next(folder.glob("espalier-*.whl")))


def git_url(folder):
    return f"espalier[encoder,postgres] @ git+{ROOT.as_uri()}"


def check(python, source, folder):
    folder.mkdir()
    run(python, "-m", "venv", folder / "venv")
    run(folder / "venv/bin/python", *PIP, "install", source(folder))
    espalier = folder / "venv/bin/espalier"
    env = {"NUMBA_CACHE_DIR": str(folder / "kernels"), "PYTHONPATH": ""}
    # A file opened in the system's own encoding would be misread on Windows.
    env |= {"PYTHONWARNDEFAULTENCODING": "1"}
    check_tools(espalier, folder, os.environ | env)
    home = folder / "บ้าน of trees"  # macOS has a space in its default
    home.mkdir()
    with serving(home, env=env, program=[espalier]) as server:
        check_application(server)
    assert "Traceback" not in server.log, server.log
    assert not re.search(r"/(annotator|parser|treebank)/\S+ EncodingWarning", server.log), (
        server.log
    )
    print(f"It works from the {source.__name__.replace('_', ' ')}, on {python}.", flush=True)


def check_tools(espalier, folder, env):
    sample = ROOT / "annotator" / "sample"
    run(espalier, "train", sample / "sample.conllu", "-o", "model", cwd=folder, env=env)
    arguments = ["parse", "model", sample / "raw.txt", "--input", "raw", "-o", "parsed"]
    run(espalier, *arguments, cwd=folder, env=env)
    table = run(espalier, "convert", "parsed", "--to", "conllx", cwd=folder, env=env)
    roots = [row for row in table.splitlines() if row.split("\t")[6:7] == ["0"]]
    assert len(roots) == len((sample / "raw.txt").read_text(encoding="utf-8").splitlines())


def check_application(server):
    admin = Visitor(server.url)
    admin.become_first_admin(server.setup_link)
    for name in run("git", "ls-files", "static", cwd=ROOT).splitlines():
        assert admin.get(f"/{name}").content, name

    number = admin.post("/api/projects/sample/").json()["id"]
    project = f"/api/projects/{number}/"
    admin.wait_for_jobs(project, seconds=600)
    assert admin.get(f"{project}sentences/", status="parsed").json()["count"] == 20
    assert admin.get(f"{project}export/", to="conllu").text.count("\troot\t") >= 100
    for kind in ("constraints", "phrases"):
        assert admin.get(f"{project}rules/{kind}/").json()["starter"]

    admin.session.headers["Accept-Language"] = "th"
    overview = admin.get(f"/projects/{number}/").text
    assert "ภาพรวม" in overview
    links = set(re.findall(r'(?:href|src)="(/[^"]*)"', overview))
    assert len(links) > 10
    for link in links:
        admin.get(link)


def main():
    ways = [(find_python("3.11"), wheel), (find_python("3.13"), git_url)]
    with TemporaryDirectory(prefix="espalier-installs-") as scratch, ThreadPoolExecutor() as pool:
        for each in [pool.submit(check, *way, Path(scratch, way[1].__name__)) for way in ways]:
            each.result()


if __name__ == "__main__":
    main()
