"""Nothing is lost when a process dies, Redis stops, or the disk fills."""

import os
import secrets
import shutil
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import pytest
import requests

from annotator.disk import FULL
from annotator.jobs.broker import UNREACHABLE
from tests.annotator.helpers import CAT, RAW, SAMPLE
from tests.annotator.server import wait_for
from tests.annotator.visitor import PASSWORD, Visitor
from tests.faults.site import Project, is_running

pytestmark = [
    pytest.mark.slow,
    pytest.mark.xdist_group("faults"),
    pytest.mark.skipif(sys.platform != "linux", reason="finds processes through /proc"),
]

SMALL = "\n\n".join(SAMPLE.read_text(encoding="utf-8").split("\n\n")[:15]) + "\n\n"
LINES = RAW.read_text(encoding="utf-8").splitlines()


def raw_text(sentences):
    return "".join(f"{LINES[n % len(LINES)]}\n" for n in range(sentences))


def test_a_killed_import_runs_again_whole(site, project):
    job = project.upload(raw_text(1500), format="text")
    stored = f"EXISTS (SELECT 1 FROM corpus_sentence WHERE project_id = {project.id})"
    killed = site.signal_worker(f"id = {job['id']} AND {stored}")
    assert project.get("documents/")["count"] == project.get("sentences/")["count"] == 0

    project.settle()
    assert project.count("jobs_job", "crashes = 1") == 1
    assert project.count("corpus_document") == 1
    assert project.count("corpus_sentence") == project.get("sentences/")["count"] == 1500
    assert len(site.workers) == 2
    assert killed not in site.workers


def test_training_holds_up_no_short_job_and_survives_a_kill_as_does_pre_annotation(site, project):
    project.upload(SMALL)
    project.settle()
    training = project.post("models/")
    trainer = site.signal_worker(f"id = {training['id']}", signal.SIGSTOP)
    try:
        other = Project(site)
        assert other.outcome(other.upload(CAT))["state"] == "done"
        assert project.job(training)["state"] == "running"
    finally:
        os.kill(trainer, signal.SIGKILL)
    project.settle()
    assert project.count("jobs_job", "kind = 'train' AND crashes = 1") == 1
    assert project.count("parsing_parsermodel") == 1

    project.upload(raw_text(600), format="text")
    parsed = f"FROM corpus_sentence WHERE project_id = {project.id} AND status = 'parsed'"
    # With both workers at it.
    shared = "(SELECT count(*) FROM jobs_job WHERE parent_id > 0 AND state = 'running') = 2"
    site.signal_worker(f"parent_id > 0 AND {shared} AND EXISTS (SELECT 1 {parsed})")
    before = site.rows(f"SELECT id, stamp {parsed}")
    assert 0 < len(before) < 600
    project.settle()
    after = site.rows(f"SELECT id, stamp {parsed}")
    assert len(after) == 600
    assert set(before) < set(after), "what was stored is not parsed again"
    jobs = [job for job in project.get("jobs/")["results"] if job["kind"] == "preannotate"]
    assert [job["message"] for job in jobs] == ["Sentences parsed: 600."]
    assert project.count("jobs_job", "parent_id > 0") == 0


@pytest.mark.parametrize("site", ["servers"], indirect=True)
def test_without_redis_editing_goes_on_and_jobs_wait(site, project):
    project.upload(CAT)
    project.settle()
    [sentence] = project.sentences(1)
    # Hung, it would keep a save that waited for it from ever succeeding.
    site.redis.process.send_signal(signal.SIGSTOP)
    try:
        assert project.save(sentence, "hung", done=True).status_code == 201
        assert [job["message"] for job in project.get("jobs/")["results"][:1]] == [""]
    finally:
        site.redis.process.send_signal(signal.SIGCONT)
    site.redis.stop()
    try:
        job = project.upload(CAT)
        assert project.save(sentence, "stopped", done=True).status_code == 201
        wait_for(lambda: project.job(job)["message"] == UNREACHABLE)
        assert project.job(job)["state"] == "queued"
    finally:
        site.redis.start()
    project.settle()
    assert project.get("sentences/")["count"] == 2
    assert project.notes(sentence) == ["hung", "stopped"]


@contextmanager
def filled(site, room):
    if not site.disk.is_mount():
        pytest.skip("mounting a small disk takes root")
    if not site.redis:  # or its log would have room inside
        wait_for(lambda: site.value("PRAGMA wal_checkpoint(TRUNCATE)") == 0)
    ballast = site.disk / "ballast"
    try:
        with ballast.open("wb") as file:
            os.posix_fallocate(file.fileno(), 0, shutil.disk_usage(site.disk).free - room)
        yield
    finally:
        ballast.unlink()


def until_refused(request):
    """A database has some room of its own."""
    return next(answer for answer in (request() for _ in range(400)) if not answer.ok)


def test_a_full_disk_is_named_and_leaves_the_data_whole(site, project):
    first = project.upload(CAT)
    project.settle()
    [sentence], saved = project.sentences(1), []
    noise = "".join(CAT.replace("ปลา", secrets.token_hex(500)) for _ in range(500))
    # The import waits for its turn, behind one that seems to be running.
    earlier = "UPDATE jobs_job SET state = '{}', heartbeat = NULL WHERE id = {} RETURNING id"
    site.rows(earlier.format("running", first["id"]))
    job = project.upload(noise)
    with filled(site, room=200_000):
        site.rows(earlier.format("done", first["id"]))
        failed = project.outcome(job)
    assert (failed["state"], failed["message"]) == ("failed", FULL)
    assert project.get("sentences/")["count"] == 1

    def save():
        if (answer := project.save(sentence, note := secrets.token_hex(20_000))).ok:
            saved.append(note)
        return answer

    def sign_in():
        return Visitor(site.server.url).submit("/login/", username="admin", password=PASSWORD)

    with filled(site, room=0):
        answer, page = until_refused(save), until_refused(sign_in)
        assert project.notes(sentence) == saved, "reading goes on"
    assert answer.status_code == page.status_code == 507
    assert answer.json()["error"] == {"code": "disk_full", "message": FULL, "details": {}}
    assert "disk is full" in page.text

    assert save().ok
    project.post(f"jobs/{job['id']}/retry/")
    project.settle()
    assert project.notes(sentence) == saved
    assert project.count("corpus_sentence") == project.get("sentences/")["count"] == 501
    assert site.redis or site.value("PRAGMA integrity_check") == "ok"


def test_a_killed_server_keeps_every_acknowledged_save_and_leaves_no_worker(site, project):
    project.upload(CAT * 4)
    project.settle()
    sentences, workers = project.sentences(4), site.workers
    saved = {sentence["id"]: [] for sentence in sentences}

    def keep_saving(sentence):
        visitor = Visitor(site.server.url)
        visitor.session.cookies.update(site.admin.session.cookies)
        with suppress(requests.RequestException):
            for number in range(1000):
                answer = project.save(sentence, number, visitor, done=bool(number % 2))
                assert answer.status_code == 201, answer.text
                saved[sentence["id"]].append(str(number))

    with ThreadPoolExecutor(4) as pool:
        savers = pool.map(keep_saving, sentences)
        try:
            wait_for(lambda: min(map(len, saved.values())) >= 5)
        finally:
            site.server.process.kill()
        list(savers)
    wait_for(lambda: not any(map(is_running, workers)))

    site.start("--port", site.server.url.rpartition(":")[2])
    for sentence in sentences:
        acknowledged = saved[sentence["id"]]
        # One more may have been stored whose answer never left.
        assert project.notes(sentence) in (acknowledged, [*acknowledged, str(len(acknowledged))])
