"""Jobs among several workers."""

from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.utils import timezone

import parser
from annotator.jobs import broker, recovery, runner, turns
from annotator.jobs.models import Job
from annotator.parsing import loading, preannotation
from tests.annotator.helpers import RAW, work


def due():
    return list(turns.due())


def test_jobs_that_would_collide_take_turns_in_order(project):
    kinds = ["import", "relabel", "import", "grammar", "grammar", "train", "score"]
    jobs = [project.jobs.create(kind=kind) for kind in kinds]
    assert due() == [jobs[0], jobs[3], jobs[5]]
    assert [turns.queue_of(job) for job in due()] == ["short", "short", "long"]
    Job.objects.filter(pk=jobs[3].pk).update(state="running")
    runner.run(jobs[4].pk)
    assert Job.objects.get(pk=jobs[4].pk).state == "queued"
    Job.objects.filter(pk__in=[jobs[0].pk, jobs[3].pk]).update(state="done")
    assert due() == [jobs[1], jobs[4], jobs[5]]


@pytest.fixture
def shared(api, sample, taught, monkeypatch):
    """A pre-annotation of 20 sentences that has handed out its four batches."""
    monkeypatch.setattr(preannotation, "BATCH", 6)
    monkeypatch.setattr(broker.run_job, "apply_async", Mock())
    api.outcome(api.post("models/").json())
    runner.run(api.send_file(RAW.read_bytes())["id"])
    [job] = due()
    runner.run(job.pk)
    assert job.batches.count() == 4
    return job


def test_batches_run_side_by_side_as_one_job(api, shared, monkeypatch):
    parse, parsed = parser.Model.parse, []
    monkeypatch.setattr(
        parser.Model, "parse", lambda m, tree, **k: parsed.append(tree) or parse(m, tree, **k)
    )
    monkeypatch.setattr(loading, "loaded", loaded := Mock(wraps=loading.loaded))
    assert [job["state"] for job in api.rows("jobs/")].count("running") == 1

    def others_overtake():
        work()
        job = api.get(f"jobs/{shared.pk}/")
        assert (job["state"], job["message"]) == ("running", "Parsing sentence 19 of 20")

    [first] = due()
    runner.run(first.pk, on_start=others_overtake)
    assert api.get(f"jobs/{shared.pk}/")["message"] == "Sentences parsed: 20."
    assert len(parsed) == len(set(parsed)) == 20
    assert loaded.call_count == 1


def test_one_cancel_stops_every_batch_and_a_retry_does_the_rest(api, shared):
    runner.run(due()[0].pk)
    runner.run(due()[0].pk, on_start=lambda: api.post(f"jobs/{shared.pk}/cancel/"))
    assert api.outcome({"id": shared.pk})["state"] == "cancelled"
    assert api.get("sentences/", status="parsed")["count"] == 6
    retried = api.outcome(api.post(f"jobs/{shared.pk}/retry/").json())
    assert retried["message"] == "Sentences parsed: 14."


def test_a_batch_that_keeps_crashing_fails_its_job(api, shared):
    batch = Job.objects.filter(pk=due()[0].pk)
    for _ in range(recovery.MAX_CRASHES):
        assert api.get(f"jobs/{shared.pk}/")["state"] == "running"
        batch.update(state="running", heartbeat=timezone.now() - timedelta(minutes=5))
        recovery.recover()
    assert "died 3 times" in api.get(f"jobs/{shared.pk}/")["message"]
    assert due() == []


def test_training_starts_again_if_a_label_is_renamed_meanwhile(api, sample, model, monkeypatch):
    def train(trees, **options):
        rename = {"label": "relation", "old": "subj", "new": "subject"}
        api.post("relabellings/", **rename)
        runner.run(Job.objects.get(kind="relabel").pk)
        return model

    monkeypatch.setattr(parser, "train", train)
    runner.run(job := api.post("models/").json()["id"])
    assert api.get(f"jobs/{job}/")["state"] == "queued"
    assert api.rows("models/") == []
