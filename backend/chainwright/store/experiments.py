"""Experiments: runs that are queued, stopped, read and deleted together."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from sqlalchemy import delete, func, select, update
from sqlalchemy.exc import IntegrityError

from chainwright.analysis.decisions import decisions
from chainwright.analysis.designs import DESIGNS, Design
from chainwright.analysis.experiments import Results
from chainwright.analysis.outcomes import Outcome
from chainwright.analysis.steps import Programme
from chainwright.engine.checking import Checked, check
from chainwright.planners.plan import Plan
from chainwright.store import networks, runs
from chainwright.store.database import Database, NotFound
from chainwright.store.models import Experiment, Run, RunState, Source, Version, WhatIf, now
from chainwright.store.packing import unpack_network, unpack_plan
from chainwright.wording import listing


def _missing(experiment_id: str) -> NotFound:
    return NotFound(f"There is no experiment “{experiment_id}”. It may have been deleted.")


def source(version_id: str, design: Design) -> Source:
    """The network that the design's steps start from."""
    return Source(version_id, json.dumps([change.model_dump() for change in design.changes]))


def design_of(experiment: Experiment) -> Design:
    return DESIGNS.validate_python(experiment.design["design"])


def add(
    database: Database, version: Version, programme: Programme, what_if: WhatIf | None = None
) -> Experiment:
    """Queues all of its runs, or none. The design's changes begin with those of `what_if`."""
    base = what_if and {"id": what_if.id, "name": what_if.name, "changes": len(what_if.changes)}
    experiment = Experiment(
        version_id=version.id,
        kind=programme.design.kind,
        name=programme.name,
        design={"design": programme.design.model_dump(), "notes": programme.notes, "what_if": base},
    )
    with database.transaction() as session:
        try:
            session.add(experiment)
            session.flush()
        except IntegrityError:
            raise NotFound("The network has been deleted.") from None
        for position, step in enumerate(programme.steps):
            queued = runs.new_solve(
                version,
                step.options,
                changes=[change.model_dump() for change in step.changes],
                name=step.name,
                experiment_id=experiment.id,
                position=position,
            )
            runs.add(session, *queued)
        session.refresh(experiment)
    return experiment


def get(database: Database, experiment_id: str) -> Experiment:
    with database.transaction() as session:
        if experiment := session.get(Experiment, experiment_id):
            return experiment
    raise _missing(experiment_id)


def page(
    database: Database, network_id: str, offset: int, limit: int
) -> tuple[list[Experiment], int]:
    """A network's experiments, the newest first."""
    query = select(Experiment).join(Version).where(Version.network_id == network_id)
    return database.page(query.order_by(Experiment.created_at.desc(), Experiment.id), offset, limit)


def what_ifs(database: Database, network_id: str) -> list[WhatIf]:
    query = select(WhatIf).where(WhatIf.network_id == network_id).order_by(WhatIf.created_at)
    with database.transaction() as session:
        return list(session.scalars(query))


def runs_of(database: Database, experiment_id: str) -> list[Run]:
    query = select(Run).where(Run.experiment_id == experiment_id).order_by(Run.position)
    with database.transaction() as session:
        return list(session.scalars(query))


def states(database: Database, experiment_ids: Sequence[str]) -> dict[str, Counter[RunState]]:
    """How many runs of each experiment are in each state."""
    query = (
        select(Run.experiment_id, Run.state, func.count())
        .where(Run.experiment_id.in_(experiment_ids))
        .group_by(Run.experiment_id, Run.state)
    )
    counts: dict[str, Counter[RunState]] = {key: Counter() for key in experiment_ids}
    with database.transaction() as session:
        for experiment_id, state, count in session.execute(query):
            counts[str(experiment_id)][state] = count
    return counts


def rename(database: Database, experiment_id: str, name: str) -> None:
    with database.transaction() as session:
        session.execute(update(Experiment).where(Experiment.id == experiment_id).values(name=name))


def request_stop(database: Database, experiment_id: str) -> None:
    """The queue is emptied first, so that a worker that stops does not take the next step."""
    own = update(Run).where(Run.experiment_id == experiment_id)
    with database.transaction() as session:
        session.execute(own.where(Run.state == "queued").values(state="stopped", finished_at=now()))
        session.execute(own.where(Run.state == "running").values(stop_requested=True))


def remove(database: Database, experiment_id: str) -> None:
    """Its runs go with it. One that went on from them is listed on its own, and stays."""
    steps = [run.id for run in runs_of(database, experiment_id)]
    later = update(Run).where(Run.parent_id.in_(steps), Run.kind == "solve")
    with database.transaction() as session:
        session.execute(later.values(parent_id=None))
        session.execute(delete(Experiment).where(Experiment.id == experiment_id))


@lru_cache(maxsize=512)
def _decisions(database: Database, run_id: str, solved: Source) -> frozenset[str]:
    """Of a run that has ended, and so never changes. A sweep is read again as each step ends."""
    network = unpack_network(networks.content(database, solved.version_id), solved.changes)
    return decisions(check(network), unpack_plan(runs.result(database, run_id)))


def _outcome(database: Database, kind: str, run: Run) -> Outcome:
    plan = Plan.from_dict(run.headline) if run.ended and run.headline else None
    outcome = Outcome(
        run.position,
        run.name,
        run.state,
        plan,
        run.error,
        started_at=run.started_at,
        finished_at=run.finished_at,
    )
    if kind == "sweep" and plan and plan.found:
        return replace(outcome, decisions=_decisions(database, run.id, run.source))
    if kind == "race":
        trace = [point.to_dict() for point in runs.points(database, run.id)]
        if plan and plan.found:
            trace.append({"seconds": plan.seconds, "best": plan.objective, "bound": plan.bound})
        elif trace:
            trace.append(trace[-1] | {"seconds": max(run.seconds, trace[-1]["seconds"])})
        return replace(outcome, trace=trace)
    return outcome


def results(database: Database, experiment: Experiment, base: Checked) -> Results:
    """What its runs have found so far. `base` is the network of its `source`."""
    version, design = experiment.version, design_of(experiment)
    basis = f"{version.network.name}, version {version.number}"
    if design.changes:
        basis += f", with: {listing([str(change) for change in design.changes])}"
    outcomes = [_outcome(database, design.kind, run) for run in runs_of(database, experiment.id)]
    return Results(experiment.name, basis, base, design, outcomes, experiment.design["notes"])
