from datetime import timedelta
from os import getpid
from unittest.mock import Mock

import pytest
from django.utils import timezone
from kombu.exceptions import OperationalError

from annotator.corpus.models import Document
from annotator.exchange.importing import Importer
from annotator.jobs import broker, recovery, runner
from annotator.jobs.models import Job
from tests.annotator.helpers import CAT, error_of


@pytest.fixture
def job(api):
    return api.send_file(CAT)


@pytest.fixture
def sent(monkeypatch):
    monkeypatch.setattr(broker.run_job, "apply_async", send := Mock())
    monkeypatch.setattr(broker._sender, "submit", lambda task: task())
    monkeypatch.setattr(broker, "connections", Mock())
    return send


def before_publishing(monkeypatch, action):
    store = Importer.store
    monkeypatch.setattr(Importer, "store", lambda self: (store(self), action()))


def test_a_job_is_sent_on_commit(api, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        job = api.send_file(CAT)
        sent.assert_not_called()
    sent.assert_called_once_with([job["id"]], queue="short")


def test_a_job_sent_twice_runs_once(job):
    runner.run(job["id"])
    runner.run(job["id"])
    assert Job.objects.get(pk=job["id"]).state == "done"
    assert Document.objects.count() == 1


def test_a_failed_job_says_why_and_can_be_retried(api, job, monkeypatch):
    with monkeypatch.context() as patch:
        before_publishing(patch, Mock(side_effect=OSError("the disk is full")))
        failed = api.outcome(job)
    assert failed["state"] == "failed"
    assert "the disk is full" in failed["message"]
    assert not Document.objects.exists()
    assert api.outcome(api.post(f"jobs/{job['id']}/retry/").json())["state"] == "done"
    assert error_of(api.post(f"jobs/{job['id']}/retry/")) == (409, "job_not_failed")


def test_a_queued_job_is_cancelled_at_once(api, job):
    assert api.post(f"jobs/{job['id']}/cancel/").json()["state"] == "cancelled"
    runner.run(job["id"])
    assert not Document.objects.exists()


def test_a_running_job_stops_and_leaves_nothing(api, job, monkeypatch):
    before_publishing(monkeypatch, lambda: api.post(f"jobs/{job['id']}/cancel/"))
    assert api.outcome(job)["state"] == "cancelled"
    assert not Document.objects.exists()


def test_a_worker_that_lost_its_job_writes_nothing(api, job, monkeypatch):
    before_publishing(monkeypatch, lambda: Job.objects.update(claim="another worker"))
    assert api.outcome(job)["state"] == "running"
    assert not Document.objects.exists()


def test_a_silent_job_is_queued_again_until_it_has_crashed_too_often(job, sent):
    states = []
    for _ in range(recovery.MAX_CRASHES):
        Job.objects.update(state="running", heartbeat=timezone.now() - timedelta(minutes=5))
        recovery.recover()
        states.append(Job.objects.get().state)
    assert states == ["queued", "queued", "failed"]
    assert sent.call_count == 2


def test_a_living_job_is_left_alone_and_a_clean_stop_is_no_crash(job, sent):
    claim = runner.claim_prefix(getpid()) + "x"
    Job.objects.update(state="running", heartbeat=timezone.now(), claim=claim)
    recovery.recover()
    recovery.release_jobs_of(getpid() * 10, crashed=True)
    assert Job.objects.get().state == "running"
    recovery.release_jobs_of(getpid(), crashed=False)
    assert Job.objects.values_list("state", "crashes").get() == ("queued", 0)


def test_a_job_waits_for_a_broker_that_is_down(job, sent):
    sent.side_effect = [OperationalError("no connection"), None]
    Job.objects.update(heartbeat=timezone.now() - broker.RESEND_AFTER)
    messages = []
    for _ in range(3):
        recovery.recover()
        messages.append(Job.objects.get().message)
    assert sent.call_count == 2
    assert messages == [broker.UNREACHABLE, "", ""]
