"""Which runs go together in a comparison."""

from sqlalchemy import select

from chainwright.store.database import Database
from chainwright.store.models import Run, Version, WhatIf

_LOOKED_AT = 200


def is_baseline(database: Database, run: Run) -> bool:
    with database.transaction() as session:
        what_if = session.get(WhatIf, run.what_if_id) if run.what_if_id else None
        return bool(what_if and what_if.baseline)


def _others_with_plans(database: Database, run: Run) -> list[Run]:
    """The newest first. A point goes with the points of its own front."""
    related = (
        (Run.kind == "point") & (Run.parent_id == run.parent_id)
        if run.kind == "point"
        else (Run.kind == "solve") & Run.experiment_id.is_(None)
    )
    query = (
        select(Run)
        .join(Version)
        .where(Version.network_id == run.version.network_id, related, Run.id != run.id)
        .where(~Run.archived)
        .order_by(Run.created_at.desc(), Run.id)
        .limit(_LOOKED_AT)
    )
    with database.transaction() as session:
        others = session.scalars(query)
        return [r for r in others if r.ended and (r.headline or {}).get("objective") is not None]


def partner(database: Database, run: Run) -> tuple[Run, str] | None:
    """The run that this one is most naturally set against, and what to call it."""
    others = _others_with_plans(database, run)
    same_version = [other for other in others if other.version_id == run.version_id]
    if run.changes:
        natural = ((other, "the base") for other in same_version if not other.changes)
    else:
        natural = ((other, "as-is") for other in same_version if is_baseline(database, other))
    earlier = ((r, "the previous run") for r in others if r.created_at <= run.created_at)
    later = ((other, "the latest run") for other in others)
    return next(natural, None) or next(earlier, None) or next(later, None)
