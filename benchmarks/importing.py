"""A million words, and a tenth of that, imported by a real worker. Linux only.

python -m benchmarks.importing
"""

import os
import re
import subprocess
import sys
import time
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory

import django
from django.core.files.base import ContentFile
from django.core.management import call_command

from benchmarks.public_data import conllu, trees_of
from treebank import Tree

WORDS = 1_000_000
MOST_MEGABYTES, MOST_RATIO = 500, 12
POLL_SECONDS = 0.05


def corpus_of(words: int) -> list[Tree]:
    """Thai TUD's training trees, over and over, each with a sent_id of its own."""
    trees, count = [], 0
    for number, tree in enumerate(cycle(trees_of("th_tud-ud-train"))):
        if count >= words:
            break
        trees.append(tree.with_comment("sent_id", str(number)))
        count += len(tree.words)
    return trees


def treebank_of(words: int) -> bytes:
    return conllu(corpus_of(words)).encode()


def wait_until_idle(worker: int) -> None:
    """Warming the parser up, or extracting a grammar, would slow the import that follows."""
    before = -100
    while True:
        fields = Path(f"/proc/{worker}/stat").read_text().rpartition(")")[2].split()
        ticks = int(fields[11]) + int(fields[12])
        if ticks - before < 10:
            return
        before = ticks
        time.sleep(2)


def peak_megabytes(worker: int) -> float:
    status = Path(f"/proc/{worker}/status").read_text()
    return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) / 1024


def timed_import(words: int) -> float:
    """Seconds from running to done, in a new project whose scheme has to be inferred."""
    from annotator.accounts.models import User
    from annotator.exchange.services import upload
    from annotator.jobs.models import ACTIVE, State
    from annotator.projects.services import create_project

    user = User.objects.create(username=str(words), is_superuser=True)
    project = create_project(user=user, name="Benchmark", language="th")
    file = ContentFile(treebank_of(words), "large.conllu")
    job = upload(user=user, project=project, files=[file])
    start, steps = time.monotonic(), set()
    while job.state in ACTIVE:
        if job.state == State.QUEUED:
            start = time.monotonic()
        time.sleep(POLL_SECONDS)
        job.refresh_from_db()
        steps.add(job.progress)
    seconds = time.monotonic() - start
    if job.state != State.DONE or job.details["words"] < words:
        sys.exit(f"The import failed: {job.message}")
    print(
        f"{job.details['words']:,} words ({file.size / 2**20:.0f} MB): {seconds:.1f} s, "
        f"{len(steps)} steps of progress"
    )
    return seconds


def main() -> None:
    with TemporaryDirectory() as home:
        os.environ.update(ESPALIER_HOME=home, DATABASE_URL="", REDIS_URL="")
        os.environ["DJANGO_SETTINGS_MODULE"] = "annotator.settings"
        django.setup()
        call_command("migrate", verbosity=0)
        command = [sys.executable, "-m", "django", "worker", "--attached"]
        with subprocess.Popen(command, stdin=subprocess.PIPE) as worker:  # it ends with its input
            seconds = []
            for words in (WORDS // 10, WORDS):
                wait_until_idle(worker.pid)
                seconds.append(timed_import(words))
            peak = peak_megabytes(worker.pid)
    ratio = seconds[1] / seconds[0]
    print(f"Ten times the words took {ratio:.1f} times as long (at most {MOST_RATIO}).")
    print(f"The worker's peak memory was {peak:.0f} MB (under {MOST_MEGABYTES}).")
    sys.exit(ratio > MOST_RATIO or peak >= MOST_MEGABYTES)


if __name__ == "__main__":
    main()
