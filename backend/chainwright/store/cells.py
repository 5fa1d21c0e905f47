"""The cells that a front offers to other workers. Each is a run, which lasts until it is read."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import delete, exists, select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import aliased

from chainwright.planners.options import Options
from chainwright.store import workers
from chainwright.store.database import Database
from chainwright.store.models import Result, Run, RunState
from chainwright.store.runs import inherited


@dataclass(frozen=True)
class Seen:
    """A cell as its front sees it."""

    state: RunState
    heartbeat_at: datetime | None
    worker: str | None
    answer: bytes | None


def _name(front: Run, number: int) -> str:
    """With the claim, so that no attempt at a front mistakes the cells of another for its own."""
    return f"{front.claim}/{number}"


def others_wait(database: Database) -> bool:
    """Whether any user's run is queued, in which case no worker is idle."""
    with database.transaction() as session:
        return bool(
            session.scalar(select(exists().where(Run.state == "queued", Run.kind != "cell")))
        )


def offer(database: Database, front: Run, number: int, options: Options, task: bytes) -> None:
    """It has no owner, and so counts against nobody's limits."""
    cell = Run(
        version_id=front.version_id,
        kind="cell",
        **inherited(front),
        study=_name(front, number),
        options=options.model_dump(),
    )
    # The front has been deleted, or an offer that seemed to fail had got through.
    with suppress(IntegrityError), database.transaction() as session:
        session.add(cell)
        session.flush()
        session.add(Result(run_id=cell.id, content=task))


def look(database: Database, front: Run, numbers: Collection[int]) -> dict[int, Seen]:
    """Those of the cells that are still there."""
    names = {_name(front, number): number for number in numbers}
    query = (
        select(Run.study, Run.state, Run.heartbeat_at, Run.worker, Result.content)
        .outerjoin(Result, (Result.run_id == Run.id) & (Run.state == "done"))
        .where(Run.parent_id == front.id, Run.study.in_(names))
    )
    with database.transaction() as session:
        return {names[row.study]: Seen(*row[1:]) for row in session.execute(query)}


def withdraw(database: Database, front: Run, numbers: Collection[int] | None = None) -> None:
    """Deletes these cells, or all. A worker that has one of them notices, and stops."""
    named = (
        Run.study.startswith(f"{front.claim}/")
        if numbers is None
        else Run.study.in_([_name(front, number) for number in numbers])
    )
    with database.transaction() as session:
        session.execute(delete(Run).where(Run.parent_id == front.id, named))


def sweep(database: Database, silence_seconds: float, front_id: str | None = None) -> None:
    """Deletes the cells, of one front or of any, whose front's worker no longer waits for them."""
    front = aliased(Run)
    awaited = exists().where(
        front.id == Run.parent_id,
        Run.study.startswith(front.claim),
        front.heartbeat_at > workers.time(database) - timedelta(seconds=silence_seconds),
    )
    orphans = delete(Run).where(Run.kind == "cell", ~awaited)
    with database.transaction() as session:
        session.execute(orphans.where(Run.parent_id == front_id) if front_id else orphans)
