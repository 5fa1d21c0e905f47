"""Runs as their users see them: queued, read and stopped. Workers use `claims`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sqlalchemy import Text, cast, delete, func, select, update
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from chainwright.planners.front import Front
from chainwright.planners.options import FrontOptions, Options
from chainwright.planners.plan import Plan
from chainwright.store.admission import Repeated, admit
from chainwright.store.database import Database, NotFound
from chainwright.store.models import Point, Result, Run, Version, now
from chainwright.store.packing import Packed, pack_front, pack_plan, point_id
from chainwright.store.searching import mentions

_DELETED = "The network has been deleted."
_NO_PLAN = "No plan was found before the run ended. One may still exist."
# The others are reached through their parents or their experiments.
_LISTED = Run.kind.in_(("solve", "pareto")) & Run.experiment_id.is_(None)
# PostgreSQL cannot compare JSON, but it can compare its text.
_UNCHANGED = cast(Run.changes, Text) == "[]"


def add(session: Session, run: Run, result: Packed) -> Run:
    run.headline = result.headline
    try:
        admit(session, run)
    except IntegrityError:
        if run.request_key:
            raise Repeated(session.info["asker"]) from None
        raise NotFound(_DELETED) from None
    session.add(Result(run_id=run.id, content=result.content))
    session.refresh(run)
    return run


def _add(database: Database, run: Run, result: Packed) -> Run:
    with database.transaction() as session:
        return add(session, run, result)


def new_solve(
    version: Version, options: Options, *, start: Plan | None = None, **columns: Any
) -> tuple[Run, Packed]:
    """A solve has a result from the outset, so there is one to give however it ends."""
    if start and start.found:
        plan = replace(start, method=options.method, seconds=0.0, trace=[])
    else:
        bound = start.bound if start else None
        plan = Plan(version.planner, options.method, "no_plan", bound=bound, summary=_NO_PLAN)
    run = Run(version_id=version.id, kind="solve", options=options.model_dump(), **columns)
    return run, pack_plan(plan)


def queue_solve(
    database: Database,
    version: Version,
    options: Options,
    *,
    start: Plan | None = None,
    **columns: Any,
) -> Run:
    return _add(database, *new_solve(version, options, start=start, **columns))


def queue_front(database: Database, version: Version, options: FrontOptions, **columns: Any) -> Run:
    front = Front(version.planner, options.method, "no_plan", summary=_NO_PLAN)
    run = Run(version_id=version.id, kind="pareto", options=options.model_dump(), **columns)
    return _add(database, run, pack_front(front))


def inherited(parent: Run) -> dict[str, Any]:
    """The columns of a run that goes on from another, and so solves the same network."""
    return {"parent_id": parent.id} | {
        column: getattr(parent, column) for column in ("name", "changes", "what_if_id")
    }


def add_point(database: Database, front: Run, plan: Plan, options: Options) -> Run:
    """A plan of a front as a run that has ended. It stays, even if the front drops the point."""
    run = Run(
        version_id=front.version_id,
        kind="point",
        **inherited(front),
        study=point_id(plan),
        options=options.model_dump(),
        libraries=front.libraries,
        state="done",
        seconds=plan.seconds,
        progress=plan.trace[-1] if plan.trace else None,
        started_at=front.started_at,
        finished_at=now(),
    )
    try:
        return _add(database, run, pack_plan(plan))
    except NotFound:
        if twin := find_child(database, front.id, point_id(plan)):  # two requests raced
            return twin
        raise


def queue_study(database: Database, parent: Run, name: str, options: Options) -> Run:
    """The study that is done or under way, or else a new one."""
    unfinished = Run.state.in_(("stopped", "failed"))
    try:
        with database.transaction() as session:
            session.execute(
                delete(Run).where(Run.parent_id == parent.id, Run.study == name, unfinished)
            )
            admit(
                session,
                Run(
                    version_id=parent.version_id,
                    kind="study",
                    **inherited(parent),
                    study=name,
                    options=options.model_dump(),
                ),
            )
    except IntegrityError:
        pass  # it is there already, which the database alone can tell without a race
    if run := find_child(database, parent.id, name):
        return run
    raise NotFound(_DELETED)


def find_child(database: Database, parent_id: str, name: str) -> Run | None:
    """A study by its name, or a point by its id."""
    with database.transaction() as session:
        return session.scalar(select(Run).where(Run.parent_id == parent_id, Run.study == name))


def get(database: Database, run_id: str) -> Run:
    """A front's cell is no user's run, and is not found."""
    with database.transaction() as session:
        if (run := session.get(Run, run_id)) and run.kind != "cell":
            return run
    raise NotFound(f"There is no run “{run_id}”. It or its network may have been deleted.")


def page(
    database: Database,
    network_id: str,
    offset: int,
    limit: int,
    *,
    search: str = "",
    archived: bool = False,
) -> tuple[list[Run], int]:
    """A network's runs, the newest first."""
    texts = (Run.name, Run.options["method"].as_string(), Run.headline["summary"].as_string())
    query = (
        select(Run)
        .join(Version)
        .where(Version.network_id == network_id, _LISTED, Run.archived == archived)
        .where(mentions(search, *texts))
        .order_by(Run.created_at.desc(), Run.id)
    )
    return database.page(query, offset, limit)


def latest(database: Database, network_ids: Sequence[str]) -> dict[str, Run]:
    """The newest run of each of the networks, leaving out what-ifs and the archive."""
    rank = func.row_number().over(
        partition_by=Version.network_id, order_by=(Run.created_at.desc(), Run.id)
    )
    ranked = (
        select(Run.id, rank.label("rank"))
        .join(Version)
        .where(Version.network_id.in_(network_ids), _LISTED, _UNCHANGED, ~Run.archived)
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


def amend(database: Database, run_id: str, columns: dict[str, Any]) -> None:
    if columns:
        with database.transaction() as session:
            session.execute(update(Run).where(Run.id == run_id, Run.kind != "cell").values(columns))


def remove(database: Database, run_id: str) -> None:
    """Its studies and points go with it. A run that went on from any of these is a run of its own."""
    points = select(Run.id).where(Run.parent_id == run_id, Run.kind == "point")
    successors = (Run.kind == "solve") & ((Run.parent_id == run_id) | Run.parent_id.in_(points))
    with database.transaction() as session:
        session.execute(update(Run).where(successors).values(parent_id=None))
        session.execute(delete(Run).where(Run.id == run_id))
