"""Celery, on Redis if there is one and otherwise on a SQLite file of its own."""

import json
import logging
import warnings
from queue import Empty
from typing import Any

from celery import Celery
from django.conf import settings
from django.db import close_old_connections
from django.utils import timezone
from kombu.exceptions import OperationalError
from kombu.transport import sqlalchemy
from sqlalchemy.exc import SQLAlchemyError

from annotator.jobs import runner
from annotator.jobs.models import Job, State

log = logging.getLogger(__name__)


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
    app.conf.broker_transport_options = {"visibility_timeout": 24 * 3600, "max_retries": 0}
else:
    app.conf.broker_url = f"sqla+sqlite:///{settings.HOME / 'broker.sqlite3'}"
    app.conf.broker_transport = f"{__name__}:EmbeddedTransport"
    app.conf.broker_transport_options = {"connect_args": {"timeout": 30}}


@app.task(name="run_job")  # type: ignore[untyped-decorator]
def run_job(job_id: int) -> None:
    close_old_connections()
    runner.run(job_id)


def send(job_id: int) -> None:
    """Tell a worker of a queued job. Should that fail, `recovery` tries again."""
    try:
        run_job.delay(job_id)
    except (OperationalError, SQLAlchemyError, OSError) as error:
        log.warning("Job %s waits, since the broker cannot be reached: %s", job_id, error)
    else:
        Job.objects.filter(pk=job_id, state=State.QUEUED).update(heartbeat=timezone.now())


def prepare() -> None:
    """Create the embedded broker's tables, before two processes can race to."""
    if not settings.REDIS_URL:
        with app.connection_for_write() as connection:
            connection.default_channel.queue_declare(app.conf.task_default_queue)


def work() -> None:
    # Celery's warning about running as root recommends a --uid option that we do not have.
    warnings.filterwarnings("ignore", "You're running the worker with superuser privileges")
    app.Worker(
        pool="solo",
        quiet=True,
        redirect_stdouts=False,
        without_mingle=True,
        without_gossip=True,
        without_heartbeat=True,
    ).start()
