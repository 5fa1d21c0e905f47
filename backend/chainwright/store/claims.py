"""Runs as workers see them. Each write names its claim, so a worker that lost a run is harmless."""

import logging
import threading
import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import asdict
from datetime import timedelta
from typing import Any

from sqlalchemy import ColumnElement, case, delete, func, select, update
from sqlalchemy.exc import DBAPIError, OperationalError
from sqlalchemy.orm import Session

from chainwright.optimize.search import Progress
from chainwright.store import turns, workers
from chainwright.store.database import Database
from chainwright.store.models import Point, Result, Run, RunKind, RunState, new_id
from chainwright.store.packing import Packed
from chainwright.store.worker_models import clock

_log = logging.getLogger(__name__)
MOST_ATTEMPTS = 3
SILENCE = timedelta(seconds=30)  # a worker without a heartbeat for this long is taken for dead
_RELEASED = {"claim": None, "message": ""}
# How long the end of a run waits for a database that is away, and how often it tries.
_PATIENCE_SECONDS = 600.0
_RETRY_SECONDS = 0.5


class ClaimLost(RuntimeError):  # noqa: N818
    """The run was deleted, or given to another worker."""


def is_outage(error: BaseException) -> bool:
    """Whether the database is away, so that the same call may succeed later."""
    dropped = isinstance(error, DBAPIError) and error.connection_invalidated
    return dropped or isinstance(error, OperationalError)


def take(
    database: Database,
    worker: str,
    libraries: dict[str, str],
    *,
    skip: Collection[RunKind] = (),
    leaving: threading.Event | None = None,
) -> "Claim | None":
    """Claims the run whose turn it is. No two workers ever get the same one.

    Once `leaving` is set, the claim no longer waits for a database that is away.
    """
    with database.transaction() as session:
        for owner in turns.owners_in_turn(session):
            claiming = (
                update(Run)
                .where(Run.id == turns.next_of(owner, skip), Run.state == "queued")
                .values(
                    state="running",
                    worker=worker,
                    claim=new_id(),
                    libraries=libraries,
                    attempts=Run.attempts + 1,
                    heartbeat_at=clock(session),
                    started_at=func.coalesce(Run.started_at, clock(session)),
                )
            )
            if run_id := session.scalar(claiming.returning(Run.id)):
                return Claim(database, session.get_one(Run, run_id), leaving)
    return None


class Claim:
    """The right to work on a run. Its methods raise ClaimLost once that right is gone.

    While the database is away, news is held back and the search goes on. An ending waits.
    """

    def __init__(
        self, database: Database, run: Run, leaving: threading.Event | None = None
    ) -> None:
        self.database = database
        self.run = run  # as it was when claimed
        self.seconds = run.seconds  # as of the latest beat
        self._leaving = leaving or threading.Event()
        self._held: ColumnElement[bool] = (Run.id == run.id) & (Run.claim == run.claim)
        self._message = ""
        self._stop_requested = False
        self._unsent_points: list[Progress] = []
        self._unsent_result: Packed | None = None

    def log(self, event: str, level: int = logging.INFO, **fields: object) -> None:
        run = self.run
        known = {"run_id": run.id, "kind": run.kind, "owner": run.owner, "worker": run.worker}
        # A front has hundreds of cells.
        level = logging.DEBUG if run.kind == "cell" and level == logging.INFO else level
        _log.log(level, "Run %s %s.", run.id, event, extra=known | fields)

    def _write(self, session: Session, **values: Any) -> None:
        """Writes `values`, and with them all news that is not stored yet."""
        points, result = self._unsent_points, self._unsent_result
        news: dict[str, Any] = {"seconds": self.seconds, "message": self._message}
        if points:
            news["progress"] = asdict(points[-1])
        if result:
            news["headline"] = result.headline
        held = update(Run).where(self._held).values(news | values).returning(Run.stop_requested)
        stop_requested = session.scalar(held, execution_options={"synchronize_session": False})
        if stop_requested is None:
            raise ClaimLost(self.run.id)
        self._stop_requested = stop_requested
        if points:
            last = select(func.max(Point.number)).where(Point.run_id == self.run.id)
            session.add_all(
                Point(run_id=self.run.id, number=number, **asdict(point))
                for number, point in enumerate(points, (session.scalar(last) or 0) + 1)
            )
        if result:
            session.execute(delete(Result).where(Result.run_id == self.run.id))
            session.add(Result(run_id=self.run.id, content=result.content))

    def _send(self) -> None:
        try:
            with self.database.transaction() as session:
                self._write(session, heartbeat_at=clock(session))
        except DBAPIError as error:
            if not is_outage(error):
                self._unsent_points, self._unsent_result = [], None  # or the failure is lost too
                raise
        else:
            self._unsent_points, self._unsent_result = [], None

    def _release(self, values: Callable[[Session], dict[str, Any]]) -> None:
        give_up = time.monotonic() + _PATIENCE_SECONDS
        while True:
            try:
                with self.database.transaction() as session:
                    return self._write(session, **values(session), **_RELEASED)
            except DBAPIError as error:
                may_wait = is_outage(error) and time.monotonic() < give_up
                if not may_wait or self._leaving.wait(_RETRY_SECONDS):
                    self._unsent_points, self._unsent_result = [], None
                    raise

    def beat(self, seconds: float, message: str = "", points: Sequence[Progress] = ()) -> bool:
        """Shows that the worker lives, and records its news. True if the run is to stop."""
        self.seconds, self._message = seconds, message
        self._unsent_points += points
        self._send()
        return self._stop_requested

    def keep(self, result: Packed) -> None:
        """Stores the best result so far, which then outlives any crash."""
        self._unsent_result = result
        self._send()

    def finish(
        self,
        state: RunState,
        result: Packed | None = None,
        error: str | None = None,
        *,
        refused: bool = False,
    ) -> None:
        """Ends the run. Without `result`, the one that was last kept stands."""
        self._unsent_result = result or self._unsent_result
        ending = {"state": state, "error": error, "refused": refused}
        self._release(lambda session: ending | {"finished_at": clock(session)})
        self.log("ended", state=state, seconds=self.seconds, reason=error)

    def hand_back(self, *, blameless: bool) -> None:
        """Queues the run again, unless it was to stop. A blameless attempt is not counted."""
        self._release(
            lambda session: {
                "state": case((Run.stop_requested, "stopped"), else_="queued"),
                "finished_at": case((Run.stop_requested, clock(session))),
                "attempts": Run.attempts - int(blameless),
            }
        )
        if self._stop_requested:
            self.log("ended", state="stopped", seconds=self.seconds)
        else:
            self.log("was handed back" if blameless else "was interrupted, and is queued again")

    def abandon(self) -> None:
        """After an interruption: queues the run again, or fails it if that has happened often."""
        if self.run.attempts < MOST_ATTEMPTS or self.run.stop_requested:
            self.hand_back(blameless=False)
        else:
            error = f"The run was given up, after it was interrupted {self.run.attempts} times."
            self.finish("failed", error=error)


class _Orphan(Claim):
    """Another's claim, which holds only if no heartbeat has come since its run was read."""

    def __init__(self, database: Database, run: Run) -> None:
        super().__init__(database, run)
        self._held &= Run.heartbeat_at == run.heartbeat_at
        self._leaving.set()  # after an outage, its worker deserves a new chance


def recover(
    database: Database, is_gone: Callable[[str], bool], silence: timedelta = SILENCE
) -> int:
    """Takes back the runs of workers that are silent or that `is_gone` names, and counts them."""
    moment, recovered = workers.time(database), 0
    for run in workers.running(database):
        assert run.worker and run.heartbeat_at
        if moment - run.heartbeat_at >= silence or is_gone(run.worker):
            try:
                _Orphan(database, run).abandon()
                recovered += 1
            except ClaimLost:
                continue  # its worker spoke after all, or someone else has recovered it
    return recovered
