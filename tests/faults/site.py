"""A running installation: its admin's requests, its processes, and its database."""

import os
import signal
import sqlite3
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import psycopg

from tests.annotator.server import serving, wait_for
from tests.annotator.visitor import Visitor


def children_of(pid):
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    return [int(child) for each in lists for child in each.read_text().split()]


def is_running(pid):
    try:
        return "zombie" not in Path(f"/proc/{pid}/status").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return False


class Site(ExitStack):
    def __init__(self, folder, disk, env, redis):
        super().__init__()
        self.folder, self.disk, self.env, self.redis = folder, disk, env, redis
        self.start()
        self.admin = Visitor(self.server.url)
        self.admin.become_first_admin(self.server.setup_link)

    def start(self, *arguments):
        options = {"env": self.env, "settings": "tests.browser.settings"}
        self.server = self.enter_context(serving(self.folder, *arguments, **options))

    @property
    def workers(self):
        return children_of(self.server.process.pid)

    def connect(self):
        if url := self.env.get("DATABASE_URL"):
            return psycopg.connect(url, autocommit=True)
        path = Path(self.env["ESPALIER_HOME"], "espalier.sqlite3")
        return closing(sqlite3.connect(path, 30, isolation_level=None))

    def rows(self, query):
        with self.connect() as database:
            return database.execute(query).fetchall()

    def value(self, query):
        return self.rows(query)[0][0]

    @contextmanager
    def holding_writes(self):
        """No job gets further meanwhile, nor is any in the middle of a transaction."""
        with self.connect() as database:
            if self.redis:
                database.execute("BEGIN; LOCK projects_project, jobs_job IN EXCLUSIVE MODE")
            else:
                database.execute("BEGIN IMMEDIATE")
            yield
            database.execute("ROLLBACK")

    def signal_worker(self, condition, number=signal.SIGKILL):
        """The one that runs such a job."""
        query = f"SELECT claim FROM jobs_job WHERE state = 'running' AND claim > '' AND {condition}"

        def attempt():
            with self.holding_writes():
                for (claim,) in self.rows(query):
                    pid = int(claim.split(":")[-2])
                    assert pid in self.workers
                    os.kill(pid, number)
                    return pid
            return None

        return wait_for(lambda: self.rows(query) and attempt())


class Project:
    def __init__(self, site):
        self.site, self.admin = site, site.admin
        fields = {"name": "Faults", "language": "th", "scheme": "naist"}
        self.id = self.admin.post("/api/projects/", json=fields).json()["id"]
        self.path = f"/api/projects/{self.id}/"
        assert self.admin.request("PATCH", self.path, json={"retrain_after": 0}).ok

    def get(self, path, **query):
        return self.admin.get(self.path + path, **query).json()

    def post(self, path, **fields):
        return self.admin.post(self.path + path, json=fields).json()

    def upload(self, data, **fields):
        files = {"file": ("file.txt", data)}
        return self.admin.post(self.path + "uploads/", files=files, data=fields).json()

    def job(self, job):
        return self.get(f"jobs/{job['id']}/")

    def outcome(self, job):
        wait_for(lambda: self.job(job)["state"] not in ("queued", "running"))
        return self.job(job)

    def settle(self):
        self.admin.wait_for_jobs(self.path)

    def count(self, table, condition="TRUE"):
        query = f"SELECT count(*) FROM {table} WHERE project_id = {self.id} AND {condition}"
        return self.site.value(query)

    def sentences(self, count):
        rows = self.get("sentences/", page_size=count)["results"]
        return [self.get(f"sentences/{row['id']}/") for row in rows]

    def save(self, sentence, note, visitor=None, **fields):
        """With the note as a comment, by which `notes` finds it. It updates the sentence."""
        tree = sentence["tree"] | {"comments": [f"# note = {note}"]}
        body = {"parent": sentence["revision"], "tree": tree, **fields}
        path = f"{self.path}sentences/{sentence['id']}/revisions/"
        response = (visitor or self.admin).request("POST", path, json=body)
        if response.ok:
            sentence["revision"] = response.json()["revision"]
        return response

    def notes(self, sentence):
        """Those of its saves, oldest first."""
        notes, page = {}, {"next": True}
        while page["next"]:
            number = len(notes) // 200 + 1
            page = self.get(f"sentences/{sentence['id']}/revisions/", page=number, page_size=200)
            notes |= {each["number"]: "".join(each["tree"]["comments"]) for each in page["results"]}
        return [notes[number].removeprefix("# note = ") for number in sorted(notes)[1:]]
