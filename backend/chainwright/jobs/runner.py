"""The runner: a few workers in threads, fed from the queue in the database.

It works inside the server, or with a broker inside each `chainwright worker`.
"""

import contextlib
import logging
import platform
import threading
import time
from collections.abc import Callable
from datetime import timedelta
from typing import Self

from sqlalchemy.exc import SQLAlchemyError

from chainwright.child import Child
from chainwright.jobs.lookout import Lookout
from chainwright.jobs.worker import WORKER_NAME, Worker, library_versions
from chainwright.settings import Settings
from chainwright.store import claims, turns, workers
from chainwright.store.database import Database
from chainwright.store.models import RunKind

_log = logging.getLogger(__name__)
# How often an idle worker looks for runs that nobody announced, or whose message was lost.
_LOOK_SECONDS = 1.0


class LocalRunner:
    """Works while its `with` block lasts, and then hands unfinished runs back to the queue.

    `ring` tells the workers of other processes that there may be work.
    """

    def __init__(
        self, database: Database, settings: Settings, ring: Callable[[], None] = lambda: None
    ) -> None:
        self._database, self._settings, self._ring = database, settings, ring
        self._libraries = library_versions()
        self._leaving = threading.Event()
        self._queue_changed = threading.Condition()
        self._found_empty = threading.Event()
        self._studying = 0
        self._renew_at = 0.0
        self._compiler: Child | None = None
        self._workers: list[Worker] = []
        self._parts = contextlib.ExitStack()

    def __enter__(self) -> Self:
        with contextlib.ExitStack() as parts:
            parts.callback(self._sign_off)
            parts.enter_context(Lookout(self._database, self._settings, self.wake, self._tend))
            for slot in range(self._settings.slots):
                worker = Worker(self._settings, self._leaving, self._announce)
                self._workers.append(worker)
                thread = threading.Thread(
                    target=self._serve, args=(worker,), name=f"worker-{slot}", daemon=True
                )
                thread.start()
                parts.callback(thread.join)
            if self._settings.precompile:
                self._compiler = Child("chainwright.jobs.precompile")
                parts.callback(self._compiler.kill)
            self._parts = parts.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._leaving.set()
        for worker in self._workers:
            worker.hand_back()
        self.wake()
        self._parts.close()

    def wake(self) -> None:
        with self._queue_changed:
            self._found_empty.clear()
            self._queue_changed.notify_all()

    def drain(self) -> None:
        """Has runs claimed and solved, until a slot is free and there is nothing left for it."""
        self.wake()
        self._found_empty.wait()

    def _announce(self) -> None:
        self.wake()
        self._ring()

    def _tend(self) -> None:
        silence = self._settings.silence_seconds
        if time.monotonic() >= self._renew_at:
            workers.renew(
                self._database,
                WORKER_NAME,
                host=platform.node(),
                slots=self._settings.slots,
                version=self._libraries["chainwright"],
                lasting=timedelta(seconds=silence),
            )
            self._renew_at = time.monotonic() + silence / 6
        if willing := [worker for worker in self._workers if worker.may_make_way]:
            in_the_way = turns.steps_in_the_way(self._database)
            for worker in willing:
                worker.hand_back(only=in_the_way)

    def _sign_off(self) -> None:
        with contextlib.suppress(SQLAlchemyError):  # the row then expires by itself
            workers.forget(self._database, lambda name: name == WORKER_NAME)

    def _claim_or_wait(self, worker: Worker) -> claims.Claim | None:
        with self._queue_changed:
            # Studies leave one worker free, so that they never delay a plan.
            full = self._studying >= max(1, self._settings.slots - 1)
            skip: list[RunKind] = ["study"] if full else []
            claim = claims.take(
                self._database, WORKER_NAME, self._libraries, skip=skip, leaving=self._leaving
            )
            if claim:
                self._studying += claim.run.kind == "study"
                return claim
            self._found_empty.set()
            woken = self._leaving.is_set() or self._queue_changed.wait(_LOOK_SECONDS)
            if not woken and self._compiler and self._compiler.process.poll() == 0:
                worker.rehearse()
            return None

    def _work_once(self, worker: Worker) -> None:
        if claim := self._claim_or_wait(worker):
            try:
                self._ring()  # one message may stand for a whole sweep, so it is passed on
                worker.work(claim)
            finally:
                with self._queue_changed:
                    self._studying -= claim.run.kind == "study"
                    self._queue_changed.notify_all()

    def _serve(self, worker: Worker) -> None:
        with contextlib.closing(worker):
            while not self._leaving.is_set():
                try:
                    self._work_once(worker)
                except Exception as error:
                    if not claims.is_outage(error):  # which the lookout reports, once
                        _log.exception("A worker failed. Trying again.")
                    self._leaving.wait(_LOOK_SECONDS)
