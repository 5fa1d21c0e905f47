"""How much the database holds, for whoever monitors it."""

from dataclasses import dataclass
from typing import get_args

from sqlalchemy import func, select

from chainwright.store.database import Database
from chainwright.store.models import UNDER_WAY, Run, RunState, StoredNetwork, now

# A front's points and cells are parts of it, and no runs of their own.
_ASKED_FOR = Run.kind.in_(("solve", "study", "pareto"))


@dataclass(frozen=True)
class Census:
    runs: dict[str, int]  # by state
    waited: float  # by the oldest queued run, in seconds
    solving_seconds: float
    networks: int


def take(database: Database) -> Census:
    by_state = select(Run.state, func.count(), func.sum(Run.seconds)).where(_ASKED_FOR)
    queued = select(Run.created_at).where(_ASKED_FOR, Run.state == "queued")
    with database.transaction() as session:
        rows = session.execute(by_state.group_by(Run.state)).all()
        oldest = session.scalar(queued.order_by(Run.created_at).limit(1))
        networks = session.scalar(select(func.count()).select_from(StoredNetwork))
    return Census(
        runs=dict.fromkeys(get_args(RunState), 0) | {state: count for state, count, _ in rows},
        waited=max(0.0, (now() - oldest).total_seconds()) if oldest else 0.0,
        solving_seconds=sum(seconds for *_, seconds in rows),
        networks=networks or 0,
    )


def under_way(database: Database) -> dict[RunState, int]:
    """The runs that are queued, and running. Unlike `take`, it is cheap enough to poll."""
    query = select(Run.state, func.count()).where(_ASKED_FOR, Run.state.in_(UNDER_WAY))
    with database.transaction() as session:
        return dict.fromkeys(UNDER_WAY, 0) | dict(session.execute(query.group_by(Run.state)).all())
