"""The process behind `chainwright worker`: a Celery worker in front of a runner."""

import logging
import platform
import signal
import threading
import time
from contextlib import closing

from celery import Celery
from kombu.exceptions import OperationalError
from redis import RedisError
from sqlalchemy import event
from sqlalchemy.engine.interfaces import DBAPIConnection

from chainwright.jobs.broker import TASK, Bell, celery_app
from chainwright.jobs.runner import LocalRunner
from chainwright.jobs.worker import WORKER_NAME
from chainwright.settings import Settings
from chainwright.store.database import Database, open_database
from chainwright.wording import counted

_log = logging.getLogger(__name__)
_RESTART_SECONDS = 5


def _reach(app: Celery) -> None:
    with app.connection_for_read() as connection:
        try:
            connection.ensure_connection(max_retries=0)
        except (OperationalError, RedisError) as error:
            where = connection.as_uri()  # without its password
            raise ValueError(
                f"Redis cannot be reached at {where}. Check CHAINWRIGHT_BROKER_URL. {error}"
            ) from None


def limit_locks(database: Database, seconds: float) -> None:
    """A worker that freezes amid a write would otherwise keep its run locked against rescue."""

    def limit(connection: DBAPIConnection, _: object) -> None:
        milliseconds = round(1000 * seconds)
        connection.cursor().execute(f"SET idle_in_transaction_session_timeout = {milliseconds}")
        connection.commit()

    if database.engine.dialect.name == "postgresql":
        event.listen(database.engine, "connect", limit)


def _consume(app: Celery, runner: LocalRunner) -> None:
    def drain() -> None:
        _log.debug("A message has come.")
        runner.drain()

    app.set_current()  # in this thread, where Celery will look the task up
    app.task(drain, name=TASK, shared=False, lazy=False)
    while True:
        # The solo pool works everywhere, and fetches no message while all slots are busy.
        app.WorkController(
            hostname=f"chainwright@{platform.node()}",
            pool_cls="solo",
            concurrency=1,
            without_gossip=True,
            without_heartbeat=True,
            without_mingle=True,
        ).start()
        time.sleep(_RESTART_SECONDS)  # Celery has given up, and has logged why


def work(settings: Settings) -> None:
    """Solves runs until SIGTERM or Ctrl-C. Raises ValueError if the settings cannot be used."""
    app, signals = celery_app(settings), []
    _reach(app)
    with closing(open_database(settings)) as database:
        limit_locks(database, settings.silence_seconds / 2)
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, lambda received, _: signals.append(received))
        with Bell(app) as bell, LocalRunner(database, settings, bell.ring) as runner:
            # Not in the main thread, where a wait for Redis would put off handing the runs back.
            threading.Thread(target=_consume, args=(app, runner), daemon=True).start()
            named = {"worker": WORKER_NAME}
            _log.info("The worker is ready, with %s.", counted(settings.slots, "slot"), extra=named)
            while not signals:
                time.sleep(0.1)
        _log.info("The worker has left.", extra=named)
