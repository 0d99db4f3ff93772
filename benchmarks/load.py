"""Fifty annotators saving while a pre-annotation runs, and two workers against one.

python -m benchmarks.load [--servers] [--words N] [--seconds N]

All on loopback. Half of the project is finished trees and half raw text, stored without an import.
"""

import json
import os
import subprocess
import sys
import time
from argparse import ArgumentParser
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import django

from benchmarks.importing import WORDS, corpus_of
from tests import servers
from tests.annotator.server import environment, serving, wait_for
from treebank import Tree
from treebank.formats import tree_to_json

ANNOTATORS, PAUSE_SECONDS, SAVES_PER_TREE = 50, 2, 4  # the last save of a tree is Done
MOST_SLOWDOWN, LEAST_SPEED_UP = 3, 1.7

Work = Iterator[tuple[int, Tree]]  # raw sentences' ids, with the trees to give them


class Save(NamedTuple):
    sentence: int
    note: str
    sent: float
    seconds: float
    revision: int | None  # None if it failed


def annotate(url: str, project: int, token: str, work: Work, times: list[float]) -> list[Save]:
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    saves = []
    with closing(HTTPConnection(url.removeprefix("http://"), timeout=60)) as connection:
        for number, moment in enumerate(times):
            if number % SAVES_PER_TREE == 0:
                (sentence, tree), parent = next(work), 0
            body = {
                "parent": parent,
                "tree": tree_to_json(tree.with_comment("note", str(moment))),
                "done": (number + 1) % SAVES_PER_TREE == 0,
            }
            path = f"/api/projects/{project}/sentences/{sentence}/revisions/"
            time.sleep(max(0, moment - time.monotonic()))
            try:
                connection.request("POST", path, json.dumps(body), headers)
                answer = json.load(connection.getresponse())
            except (OSError, HTTPException, ValueError) as error:
                answer = {"error": error}
                connection.close()
            if "error" in answer:
                print(answer["error"], file=sys.stderr)
            # From when it was due, so that a slow answer cannot hide the wait of the next.
            seconds = time.monotonic() - moment
            saves.append(Save(sentence, str(moment), moment, seconds, answer.get("revision")))
            parent = answer.get("revision", parent)
    return saves


def load(url: str, project: int, tokens: list[str], work: Work, seconds: int) -> list[Save]:
    start = time.monotonic() + 0.5

    def annotator(number: int) -> list[Save]:
        # Spread evenly over a tree's time, so that they do not all press Done together.
        first = start + PAUSE_SECONDS * (number / ANNOTATORS + number % SAVES_PER_TREE)
        times = [first + pause for pause in range(0, seconds, PAUSE_SECONDS)]
        return annotate(url, project, tokens[number], work, times)

    with ThreadPoolExecutor(ANNOTATORS) as pool:
        return [save for saves in pool.map(annotator, range(ANNOTATORS)) for save in saves]


def summary(name: str, saves: list[Save]) -> float:
    times = [1000 * save.seconds for save in saves]
    high = quantiles(times, n=20)[-1]
    print(f"{name}: {len(times):,} saves, median {median(times):.0f} ms, 95% in {high:.0f} ms")
    return high


@contextmanager
def worker(queue: str) -> Iterator[None]:
    """As `serve` starts it. It ends with its input."""
    command = [sys.executable, "-m", "django", "worker", "--attached", "--queue", queue]
    with subprocess.Popen(command, stdin=subprocess.PIPE):
        yield


def measure(url: str, trees: list[Tree], seconds: int) -> bool:
    from benchmarks.load_project import Site

    site = Site(trees, ANNOTATORS)
    print(f"{sum(len(tree.words) for tree in trees):,} words in {len(trees):,} sentences")
    arguments: Any = (url, site.project.pk, site.tokens, site.work)
    with worker("short"):
        one = site.parsing_rate(workers=1, seconds=seconds / 2)
        with worker("long"):
            two = site.parsing_rate(workers=2, seconds=seconds / 2)
            idle = load(*arguments, seconds)
            with site.preannotating(workers=2) as running, ThreadPoolExecutor(1) as pool:
                loading = pool.submit(load, *arguments, seconds)
                while running() and not loading.done():
                    time.sleep(0.5)
                ended, busy = time.monotonic(), loading.result()
            wait_for(site.is_idle)

    saves = idle + busy
    errors = sum(save.revision is None for save in saves)
    lost = sum(site.note_of(s.sentence, s.revision) != s.note for s in saves if s.revision)
    usual = summary("With no pre-annotation", idle)
    slowdown = summary("During one", [save for save in busy if save.sent < ended]) / usual
    print(f"Errors: {errors}. Lost saves: {lost}. Failed jobs: {(failed := site.failed_jobs())}.")
    print(f"The 95th percentile is {slowdown:.2f} times its idle value (at most {MOST_SLOWDOWN}).")
    print(
        f"One worker parses {one:.0f} sentences a second, and two {two:.0f}: "
        f"{two / one:.2f} times as many (at least {LEAST_SPEED_UP})."
    )
    met = slowdown <= MOST_SLOWDOWN and two / one >= LEAST_SPEED_UP
    return met and not (errors or lost or failed)


def main() -> None:
    command = ArgumentParser(description=__doc__)
    command.add_argument("--servers", action="store_true", help="on PostgreSQL and Redis")
    command.add_argument("--words", type=int, default=WORDS, help="the project's size")
    command.add_argument("--seconds", type=int, default=30, help="of saving, each time")
    options = command.parse_args()
    with ExitStack() as stack:
        home = Path(stack.enter_context(TemporaryDirectory()))
        trees = corpus_of(options.words)
        needed = 4 * ANNOTATORS * (options.seconds // (PAUSE_SECONDS * SAVES_PER_TREE) + 1)
        if len(trees) < 2 * needed + 2000:
            command.error("The annotators and the parser would run out of text. Give more --words.")
        env = {}
        if options.servers:
            env["DATABASE_URL"] = stack.enter_context(servers.postgres()).new_database()
            env["REDIS_URL"] = stack.enter_context(servers.redis()).url
        os.environ.update(environment(home) | env)
        server = stack.enter_context(serving(home, "--workers", "0", env=env))
        django.setup()
        met = measure(server.url, trees, options.seconds)
    sys.exit(not met)


if __name__ == "__main__":
    main()
