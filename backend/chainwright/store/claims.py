"""Runs as workers see them. Each write names its claim, so a worker that lost a run is harmless."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import asdict, dataclass
from datetime import timedelta
from typing import Any

from sqlalchemy import case, delete, func, literal, select, update
from sqlalchemy.orm import Session, aliased

from chainwright.optimize.search import Progress
from chainwright.store.database import Database
from chainwright.store.models import Point, Result, Run, RunKind, RunState, new_id, now
from chainwright.store.packing import Packed

MOST_ATTEMPTS = 3
SILENCE = timedelta(seconds=30)  # a worker without a heartbeat for this long is taken for dead
_RELEASED = {"claim": None, "message": ""}


class ClaimLost(RuntimeError):  # noqa: N818
    """The run was deleted, or given to another worker."""


def take(
    database: Database, worker: str, libraries: dict[str, str], *, skip: Collection[RunKind] = ()
) -> "Claim | None":
    """Claims the next run. No two workers ever get the same one.

    Single runs come first, the oldest of them first. Then the experiment that has come least far
    gets its next step, so that a long sweep holds up neither a plan nor a short race.
    """
    waiting = aliased(Run)
    first = (
        select(waiting.id)
        .where(waiting.state == "queued", waiting.kind.not_in(skip))
        .order_by(
            waiting.experiment_id.is_not(None), waiting.position, waiting.created_at, waiting.id
        )
        .limit(1)
        .with_for_update(skip_locked=True)
    )
    claiming = (
        update(Run)
        .where(Run.id == first.scalar_subquery(), Run.state == "queued")
        .values(
            state="running",
            worker=worker,
            claim=new_id(),
            libraries=libraries,
            attempts=Run.attempts + 1,
            heartbeat_at=now(),
            started_at=func.coalesce(Run.started_at, now()),
        )
    )
    with database.transaction() as session:
        run_id = session.scalar(claiming.returning(Run.id))
        return Claim(database, session.get_one(Run, run_id)) if run_id else None


@dataclass(frozen=True)
class Claim:
    """The right to work on a run. Its methods raise ClaimLost once that right is gone."""

    database: Database
    run: Run  # as it was when claimed

    def _write(self, session: Session, **values: Any) -> bool:
        held = update(Run).where(Run.id == self.run.id, Run.claim == self.run.claim)
        stop_requested = session.scalar(held.values(values).returning(Run.stop_requested))
        if stop_requested is None:
            raise ClaimLost(self.run.id)
        return stop_requested

    def beat(self, seconds: float, message: str = "", points: Sequence[Progress] = ()) -> bool:
        """Shows that the worker lives, and records its news. True if the run is to stop."""
        latest = {"progress": asdict(points[-1])} if points else {}
        with self.database.transaction() as session:
            stop = self._write(
                session, heartbeat_at=now(), seconds=seconds, message=message, **latest
            )
            if points:
                last = select(func.max(Point.number)).where(Point.run_id == self.run.id)
                session.add_all(
                    Point(run_id=self.run.id, number=number, **asdict(point))
                    for number, point in enumerate(points, (session.scalar(last) or 0) + 1)
                )
            return stop

    def _keep(self, session: Session, result: Packed) -> None:
        self._write(session, headline=result.headline)
        session.execute(delete(Result).where(Result.run_id == self.run.id))
        session.add(Result(run_id=self.run.id, content=result.content))

    def keep(self, result: Packed) -> None:
        """Stores the best result so far, which then outlives any crash."""
        with self.database.transaction() as session:
            self._keep(session, result)

    def finish(
        self,
        state: RunState,
        result: Packed | None = None,
        error: str | None = None,
        *,
        refused: bool = False,
    ) -> None:
        """Ends the run. Without `result`, the one that was last kept stands."""
        with self.database.transaction() as session:
            if result:
                self._keep(session, result)
            self._write(
                session, state=state, error=error, refused=refused, finished_at=now(), **_RELEASED
            )

    def hand_back(self, *, blameless: bool) -> None:
        """Queues the run again, unless it was to stop. A blameless attempt is not counted."""
        with self.database.transaction() as session:
            self._write(
                session,
                state=case((Run.stop_requested, "stopped"), else_="queued"),
                finished_at=case((Run.stop_requested, literal(now(), Run.finished_at.type))),
                attempts=Run.attempts - int(blameless),
                **_RELEASED,
            )


def recover(database: Database, is_gone: Callable[[str], bool]) -> None:
    """Takes back the runs of workers that are silent, or that `is_gone` knows to be dead."""
    with database.transaction() as session:
        running = list(session.scalars(select(Run).where(Run.state == "running")))
    for run in running:
        assert run.worker and run.heartbeat_at
        if now() - run.heartbeat_at < SILENCE and not is_gone(run.worker):
            continue
        try:
            if run.attempts < MOST_ATTEMPTS or run.stop_requested:
                Claim(database, run).hand_back(blameless=False)
            else:
                error = f"The run was given up, after it was interrupted {run.attempts} times."
                Claim(database, run).finish("failed", error=error)
        except ClaimLost:
            continue  # it has ended meanwhile, or someone else has recovered it
