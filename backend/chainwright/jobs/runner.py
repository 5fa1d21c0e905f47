"""The local runner: a few workers in threads of the server, fed from the queue in the database."""

import logging
import threading
from contextlib import closing
from typing import Self

from sqlalchemy.exc import SQLAlchemyError

from chainwright.child import Child
from chainwright.jobs.worker import WORKER_NAME, Worker, is_gone, library_versions
from chainwright.settings import Settings
from chainwright.store import claims
from chainwright.store.database import Database
from chainwright.store.models import RunKind

_log = logging.getLogger(__name__)
# How often an idle worker looks for runs that nobody announced: orphans, or another server's.
_LOOK_SECONDS = 1.0


class LocalRunner:
    """Works while its `with` block lasts, and then hands unfinished runs back to the queue."""

    def __init__(self, database: Database, settings: Settings) -> None:
        self._database, self._settings = database, settings
        self._libraries = library_versions()
        self._leaving = threading.Event()
        self._queue_changed = threading.Condition()
        self._studying = 0
        self._compiler: Child | None = None
        self._threads = [
            threading.Thread(target=self._serve, name=f"worker-{slot}", daemon=True)
            for slot in range(settings.slots)
        ]

    def __enter__(self) -> Self:
        claims.recover(self._database, is_gone)
        for thread in self._threads:
            thread.start()
        if self._settings.precompile:
            self._compiler = Child("chainwright.jobs.precompile")
        return self

    def __exit__(self, *_: object) -> None:
        self._leaving.set()
        self.wake()
        if self._compiler:
            self._compiler.kill()
        for thread in self._threads:
            thread.join()

    def wake(self) -> None:
        with self._queue_changed:
            self._queue_changed.notify_all()

    def _claim_or_wait(self, worker: Worker) -> claims.Claim | None:
        with self._queue_changed:
            # Studies leave one worker free, so that they never delay a plan.
            full = self._studying >= max(1, self._settings.slots - 1)
            skip: list[RunKind] = ["study"] if full else []
            if claim := claims.take(self._database, WORKER_NAME, self._libraries, skip=skip):
                self._studying += claim.run.kind == "study"
            elif not self._leaving.is_set() and not self._queue_changed.wait(_LOOK_SECONDS):
                claims.recover(self._database, is_gone)
                if self._compiler and self._compiler.process.poll() == 0:
                    worker.rehearse()
            return claim

    def _work_once(self, worker: Worker) -> None:
        if claim := self._claim_or_wait(worker):
            try:
                worker.work(claim)
            finally:
                with self._queue_changed:
                    self._studying -= claim.run.kind == "study"
                    self._queue_changed.notify_all()

    def _serve(self) -> None:
        with closing(Worker(self._leaving)) as worker:
            while not self._leaving.is_set():
                try:
                    self._work_once(worker)
                except SQLAlchemyError:
                    _log.exception("The database failed. Trying again.")
                    self._leaving.wait(_LOOK_SECONDS)
