"""Runs as their users see them: queued, read and stopped. Workers use `claims`."""

from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy import delete, func, select, update
from sqlalchemy.exc import IntegrityError

from chainwright.planners.options import Options
from chainwright.planners.plan import Plan
from chainwright.store.database import Database, NotFound
from chainwright.store.models import Point, Result, Run, Version, now
from chainwright.store.packing import pack_plan

_DELETED = "The network has been deleted."


def queue_solve(
    database: Database,
    version: Version,
    options: Options,
    *,
    parent_id: str | None = None,
    start: Plan | None = None,
) -> Run:
    """A solve has a result from the outset, so there is one to give however it ends."""
    if start and start.found:
        plan = replace(start, method=options.method, seconds=0.0, trace=[])
    else:
        summary = "No plan was found before the run ended. One may still exist."
        bound = start.bound if start else None
        plan = Plan(version.planner, options.method, "no_plan", bound=bound, summary=summary)
    packed = pack_plan(plan)
    run = Run(
        version_id=version.id,
        kind="solve",
        parent_id=parent_id,
        options=options.model_dump(),
        headline=packed.headline,
    )
    try:
        with database.transaction() as session:
            session.add(run)
            session.flush()
            session.add(Result(run_id=run.id, content=packed.content))
            session.refresh(run)
    except IntegrityError:
        raise NotFound(_DELETED) from None
    return run


def queue_study(database: Database, parent: Run, name: str, options: Options) -> Run:
    """The study that is done or under way, or else a new one."""
    unfinished = Run.state.in_(("stopped", "failed"))
    try:
        with database.transaction() as session:
            session.execute(
                delete(Run).where(Run.parent_id == parent.id, Run.study == name, unfinished)
            )
            session.add(
                Run(
                    version_id=parent.version_id,
                    kind="study",
                    parent_id=parent.id,
                    study=name,
                    options=options.model_dump(),
                )
            )
    except IntegrityError:
        pass  # it is there already, which the database alone can tell without a race
    if run := find_study(database, parent.id, name):
        return run
    raise NotFound(_DELETED)


def find_study(database: Database, parent_id: str, name: str) -> Run | None:
    with database.transaction() as session:
        return session.scalar(select(Run).where(Run.parent_id == parent_id, Run.study == name))


def get(database: Database, run_id: str) -> Run:
    with database.transaction() as session:
        if run := session.get(Run, run_id):
            return run
    raise NotFound(f"There is no run “{run_id}”. Its network may have been deleted.")


def page(database: Database, network_id: str, offset: int, limit: int) -> tuple[list[Run], int]:
    """A network's runs, the newest first. Studies are reached through their parents."""
    query = (
        select(Run)
        .join(Version)
        .where(Version.network_id == network_id, Run.kind != "study")
        .order_by(Run.created_at.desc(), Run.id)
    )
    return database.page(query, offset, limit)


def latest(database: Database, network_ids: Sequence[str]) -> dict[str, Run]:
    """The newest run of each of the networks that has one."""
    rank = func.row_number().over(
        partition_by=Version.network_id, order_by=(Run.created_at.desc(), Run.id)
    )
    ranked = (
        select(Run.id, rank.label("rank"))
        .join(Version)
        .where(Version.network_id.in_(network_ids), Run.kind != "study")
        .subquery()
    )
    query = select(Run).join(ranked, ranked.c.id == Run.id).where(ranked.c.rank == 1)
    with database.transaction() as session:
        return {run.version.network_id: run for run in session.scalars(query)}


def result(database: Database, run_id: str) -> bytes:
    with database.transaction() as session:
        if found := session.get(Result, run_id):
            return found.content
    raise NotFound(_DELETED)


def points(database: Database, run_id: str, after: int = 0) -> list[Point]:
    query = select(Point).where(Point.run_id == run_id, Point.number > after)
    with database.transaction() as session:
        return list(session.scalars(query.order_by(Point.number)))


def request_stop(database: Database, run_id: str) -> None:
    """Ends a queued run at once, and asks the worker of a running one to end it."""
    this = update(Run).where(Run.id == run_id)
    with database.transaction() as session:
        session.execute(
            this.where(Run.state == "queued").values(state="stopped", finished_at=now())
        )
        session.execute(this.where(Run.state == "running").values(stop_requested=True))
