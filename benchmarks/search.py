"""Ten requests on a million words: the API, against udapi looping over trees in memory. Linux only.

python -m benchmarks.search
"""

import gc
import os
import re
import sys
import time
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import django
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.test import Client
from udapi.core.document import Document

from benchmarks.importing import WORDS, treebank_of
from benchmarks.requests import REQUESTS, udapi_count
from benchmarks.timing import fastest

LEAST_RATIO, PAGE_SIZE, RUNS = 5, 10, 3


def imported(data: bytes) -> tuple[Client, str]:
    """A signed-in client, and the API's address for a new project with these trees."""
    from annotator.accounts.models import User
    from annotator.exchange.services import upload
    from annotator.jobs import runner
    from annotator.projects.services import create_project

    user = User.objects.create(username="admin", is_superuser=True)
    project = create_project(user=user, name="Benchmark", language="th")
    runner.run(upload(user=user, project=project, files=[ContentFile(data, "large.conllu")]).pk)
    (client := Client(headers={"Host": "localhost"})).force_login(user)
    return client, f"/api/projects/{project.pk}/"


def megabytes(kind: str) -> float:
    return int(re.findall(rf"{kind}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def compare(client: Client, api: str, data: bytes) -> bool:
    """Whether every count agrees, and every request is fast enough."""

    def search(request: str) -> Any:
        return client.get(f"{api}search/", {"request": request, "page_size": PAGE_SIZE}).json()

    def timed(request: str) -> tuple[Any, float]:
        began = time.process_time()
        return search(request), time.process_time() - began

    client.get(api)  # loads the views
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before, first = megabytes("VmRSS"), next(iter(REQUESTS))
    found, seconds = timed(first)
    kept, peak = megabytes("VmRSS") - before, megabytes("VmHWM") - before
    print(f"The first search: {seconds:.1f} s, {kept:.0f} MB more, {peak:.0f} MB at the peak.")

    sentence = found["results"][0]
    body = {"parent": sentence["revision"], "tree": sentence["tree"]}
    client.post(f"{api}sentences/{sentence['id']}/revisions/", body, "application/json")
    print(f"The search after a save: {1000 * timed(first)[1]:.0f} ms.")

    (document := Document()).from_conllu_string(data.decode())
    roots, passed = list(document.trees), True
    gc.freeze()  # or collecting udapi's nodes would be charged to both
    print("matches  first ms  API ms  udapi ms  ratio")
    for request in REQUESTS:
        found, once = timed(request)
        loop = partial(udapi_count, request, roots)
        ours, theirs = fastest(partial(search, request), loop, runs=RUNS)
        agrees = found["count"] == loop()
        passed &= agrees and theirs >= LEAST_RATIO * ours
        print(
            f"{found['count']:7,} {1000 * once:9.0f} {1000 * ours:7.0f} {1000 * theirs:9.0f} "
            f"{theirs / ours:6.1f}  {request}{'' if agrees else '  THE COUNTS DIFFER'}"
        )
    return passed


def main() -> None:
    with TemporaryDirectory() as home:
        os.environ.update(ESPALIER_HOME=home, DATABASE_URL="", REDIS_URL="")
        os.environ["DJANGO_SETTINGS_MODULE"] = "annotator.settings"
        django.setup()
        call_command("migrate", verbosity=0)
        data = treebank_of(WORDS)
        sys.exit(not compare(*imported(data), data))


if __name__ == "__main__":
    main()
