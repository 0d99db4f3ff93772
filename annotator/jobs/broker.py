"""Celery, on Redis if there is one and otherwise on a SQLite file of its own."""

import json
import logging
import warnings
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from queue import Empty
from typing import Any

from celery import Celery
from django.conf import settings
from django.db import DatabaseError, close_old_connections, connections
from django.db.models import Q
from django.utils import timezone
from kombu.exceptions import OperationalError
from kombu.transport import sqlalchemy
from sqlalchemy.exc import SQLAlchemyError

from annotator.jobs import runner, turns
from annotator.jobs.models import Job, State

log = logging.getLogger(__name__)

RESEND_AFTER = timedelta(seconds=15)  # a message may be lost, and a second one does no harm
UNREACHABLE = (
    "The job queue cannot be reached. This will run as soon as it is back. "
    "Editing and saving go on as usual."
)


class EmbeddedChannel(sqlalchemy.Channel):
    def _get(self, queue: str, timeout: float | None = None) -> Any:
        """Delete a message on delivery, which kombu never does."""
        messages = self._query_all(queue)  # type: ignore[no-untyped-call]
        try:
            message = messages.order_by(self.message_cls.id).first()
            # Of two workers that saw the message, one deletes it.
            payload = message and message.payload
            if message is None or not messages.filter_by(id=message.id).delete():
                raise Empty
            return json.loads(payload)
        finally:
            self.session.commit()


class EmbeddedTransport(sqlalchemy.Transport):
    Channel = EmbeddedChannel
    polling_interval = 0.2  # as a transport option it would reach SQLAlchemy, and crash it


app = Celery("espalier", fixups=[])
app.conf.update(
    task_ignore_result=True,
    task_acks_late=True,
    task_reject_on_worker_lost=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
)
if settings.REDIS_URL:
    app.conf.broker_url = settings.REDIS_URL
    app.conf.broker_transport_options = {
        "visibility_timeout": 24 * 3600,
        "max_retries": 0,
        "socket_connect_timeout": 5,
        "socket_timeout": 10,
    }
else:
    app.conf.broker_url = f"sqla+sqlite:///{settings.HOME / 'broker.sqlite3'}"
    app.conf.broker_transport = f"{__name__}:EmbeddedTransport"
    app.conf.broker_transport_options = {"connect_args": {"timeout": 30}}


_sender = ThreadPoolExecutor(max_workers=1)


@app.task(name="run_job")  # type: ignore[untyped-decorator]
def run_job(job_id: int) -> None:
    close_old_connections()
    try:
        runner.run(job_id, on_start=send_due)  # a batch that starts lets the next one follow
        send_due()
    except DatabaseError as error:
        log.warning("Job %s is left to recovery: %s", job_id, error)


def send_soon(job: Job) -> None:
    """From another thread, so that no request waits for the broker."""

    def send() -> None:
        try:
            _send(job)
        finally:
            connections.close_all()

    _sender.submit(send)


def send_due() -> None:
    """Tell workers of the jobs whose turn has come, unless they have just been told."""
    unsent = Q(heartbeat=None) | Q(heartbeat__lt=timezone.now() - RESEND_AFTER)
    for job in turns.due().filter(unsent).defer("arguments"):
        # Marked first: the worker that finds it blocked after all takes the mark away again.
        if Job.objects.filter(unsent, pk=job.pk, state=State.QUEUED).update(
            heartbeat=timezone.now()
        ):
            _send(job, was_stalled="stalled" in job.details)


def _send(job: Job, was_stalled: bool = False) -> None:
    queued = Job.objects.filter(pk=job.pk, state=State.QUEUED)
    parent = Job.objects.filter(pk__in=[job.parent_id], state=State.RUNNING)
    try:
        run_job.apply_async([job.pk], queue=turns.queue_of(job).value)
    except (OperationalError, SQLAlchemyError, OSError) as error:
        if not was_stalled:
            log.warning("Job %s waits, since the broker cannot be reached: %s", job.pk, error)
        (queued | parent).update(message=UNREACHABLE, details={"stalled": True}, heartbeat=None)
    else:
        if was_stalled:
            (queued | parent).update(message="", details={})


def prepare() -> None:
    """Create the embedded broker's tables, before two processes can race to."""
    if not settings.REDIS_URL:
        with app.connection_for_write() as connection:
            for queue in turns.Queue:
                connection.default_channel.queue_declare(queue.value)


def work(queues: Iterable[turns.Queue]) -> None:
    # Celery's warning about running as root recommends a --uid option that we do not have.
    warnings.filterwarnings("ignore", "You're running the worker with superuser privileges")
    app.Worker(
        queues=[queue.value for queue in queues],
        pool="solo",
        quiet=True,
        redirect_stdouts=False,
        without_mingle=True,
        without_gossip=True,
        without_heartbeat=True,
    ).start()
