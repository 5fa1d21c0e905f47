"""Fairness: whose run is next, and which step of a sweep should make way for a single run."""

from collections import Counter
from collections.abc import Collection
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import ScalarSelect, case, func, outerjoin, select
from sqlalchemy.orm import Session, aliased

from chainwright.store import workers
from chainwright.store.database import Database
from chainwright.store.models import UNDER_WAY, Experiment, Run, RunKind

Owner = str | None  # None where there are no accounts

_SINGLE = Run.experiment_id.is_(None) & (Run.kind != "cell")
# Among one owner's runs: single runs, then the cells of fronts, then the next step of the
# experiment that has come least far, so that a long sweep does not hold up a short race.
_PRECEDENCE: tuple[Any, ...] = (
    case((_SINGLE, 0), (Run.kind == "cell", 1), else_=2),
    Run.position,
    Run.created_at,
    Run.id,
)


# A cell has no owner, and takes its turn as the owner of its front.
_front = aliased(Run)
_RUNS = outerjoin(Run, _front, (_front.id == Run.parent_id) & (Run.kind == "cell"))
_OWNER = func.coalesce(Run.owner, _front.owner)


def next_of(owner: Owner, skip: Collection[RunKind]) -> ScalarSelect[str]:
    """The id of the owner's next run, passing over any that another worker is claiming."""
    return (
        select(Run.id)
        .select_from(_RUNS)
        .where(Run.state == "queued", Run.kind.not_in(skip), _OWNER.is_not_distinct_from(owner))
        .order_by(*_PRECEDENCE)
        .limit(1)
        .with_for_update(skip_locked=True, of=Run)
        .correlate(None)
        .scalar_subquery()
    )


def owners_in_turn(session: Session) -> list[Owner]:
    """Those with queued runs: first whoever has fewest running, then whoever waited longest."""
    is_queued = Run.state == "queued"
    query = (
        select(
            _OWNER,
            func.count().filter(~is_queued),
            func.count().filter(is_queued & _SINGLE),
            func.max(Run.heartbeat_at),
        )
        .select_from(_RUNS)
        .where(Run.state.in_(UNDER_WAY))
        .group_by(_OWNER)
        .having(func.count().filter(is_queued) > 0)
    )
    places: dict[Owner, tuple[int, bool, float]] = {}
    for owner, running, singles, heard_at in session.execute(query).all():
        started_at = session.scalar(select(func.max(Run.started_at)).where(Run.owner == owner))
        served = max((at.timestamp() for at in (heard_at, started_at) if at), default=0.0)
        # Those who have runs going are all being served, so among them a single run decides.
        places[owner] = (running, bool(running and not singles), served)
    return sorted(places, key=places.__getitem__)


class _Running(NamedTuple):
    id: str
    owner: Owner
    kind: str
    started_at: datetime
    experiment: str | None


def steps_in_the_way(database: Database) -> set[str]:
    """The running steps to hand back, one for each single run that deserves a slot and has none.

    Every worker comes to the same answer, so they need not confer. A race's runs are never among
    them, because their times would no longer compare.
    """
    with database.transaction() as session:
        columns = (Run.id, _OWNER, Run.kind, Run.started_at, Experiment.kind)
        joined = _RUNS.outerjoin(Experiment, Experiment.id == Run.experiment_id)
        rows = session.execute(select(*columns).select_from(joined).where(Run.state == "running"))
        running = [_Running._make(row) for row in rows]
        singles = select(Run.owner).where(Run.state == "queued", _SINGLE).order_by(*_PRECEDENCE)
        if any(run.kind == "study" for run in running):  # a freed slot may refuse another
            singles = singles.where(Run.kind != "study")
        waiting = list(session.scalars(singles))
    idle = sum(worker.slots for worker in workers.alive(database)) - len(running)
    load = Counter(run.owner for run in running)
    steps = [run for run in running if run.experiment not in (None, "race")]
    chosen = set()
    while waiting and steps:
        owner = min(waiting, key=load.__getitem__)
        waiting.remove(owner)
        if idle > 0:
            idle -= 1
        elif rivals := [s for s in steps if s.owner == owner or load[s.owner] > load[owner]]:
            # The youngest has the least to lose.
            step = max(rivals, key=lambda step: (load[step.owner], step.started_at, step.id))
            steps.remove(step)
            chosen.add(step.id)
            load[step.owner] -= 1
        else:
            waiting = [other for other in waiting if other != owner]
            continue
        load[owner] += 1
    return chosen
