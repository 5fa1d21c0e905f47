"""Stored networks and runs as the API's documents."""

from typing import Any

from chainwright.api import schemas
from chainwright.network.changes import Change
from chainwright.store import runs
from chainwright.store.database import Database
from chainwright.store.models import Run, Version

_RUN_COLUMNS = [name for name in schemas.Run.model_fields if name in Run.__table__.columns]


def _version_facts(version: Version) -> dict[str, Any]:
    return {
        "version": version.number,
        "planner": version.planner,
        "currency": version.currency,
        "unit": version.unit,
    }


def describe_run(run: Run) -> schemas.Run:
    plan, front = None, None
    if run.headline and run.kind == "pareto":
        front = schemas.FrontHeadline(**run.headline, plans=len(run.headline["points"]))
    elif run.headline and run.ended:
        plan = schemas.PlanHeadline(**run.headline)
    return schemas.Run(
        **{name: getattr(run, name) for name in _RUN_COLUMNS},
        **_version_facts(run.version),
        network_id=run.version.network_id,
        network_name=run.version.network.name,
        latest_version=run.version.network.latest_version,
        changes_in_words=[str(Change.model_validate(change)) for change in run.changes],
        plan=plan,
        front=front,
    )


def summarise_network(version: Version, latest_run: Run | None) -> schemas.NetworkSummary:
    return schemas.NetworkSummary(
        id=version.network_id,
        name=version.network.name,
        note=version.note,
        tables=version.table_sizes,
        created_at=version.network.created_at,
        archived=version.network.archived,
        latest_run=describe_run(latest_run) if latest_run else None,
        **_version_facts(version),
    )


def describe_network(version: Version, latest_run: Run | None = None) -> schemas.NetworkDetail:
    report = schemas.ValidationReport(**version.report)
    return schemas.NetworkDetail(**dict(summarise_network(version, latest_run)), report=report)


def describe_with_run(database: Database, version: Version) -> schemas.NetworkDetail:
    latest = runs.latest(database, [version.network_id])
    return describe_network(version, latest.get(version.network_id))
