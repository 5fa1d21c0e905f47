"""Stored what-ifs, and the runs that they are judged by."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import delete, select, update
from sqlalchemy.exc import IntegrityError

from chainwright.store.database import Database, NotFound
from chainwright.store.models import Run, WhatIf

_OWN_RUNS = (
    select(Run)
    .where(Run.kind.in_(("solve", "pareto")), Run.experiment_id.is_(None), ~Run.archived)
    .order_by(Run.created_at.desc(), Run.id)
)


def _missing(what_if_id: str) -> NotFound:
    return NotFound(f"There is no what-if “{what_if_id}”. It may have been deleted.")


def add(database: Database, network_id: str, **columns: Any) -> WhatIf:
    what_if = WhatIf(network_id=network_id, **columns)
    try:
        with database.transaction() as session:
            session.add(what_if)
    except IntegrityError:
        raise NotFound("The network has been deleted.") from None
    return what_if


def get(database: Database, what_if_id: str) -> WhatIf:
    with database.transaction() as session:
        if what_if := session.get(WhatIf, what_if_id):
            return what_if
    raise _missing(what_if_id)


def find(database: Database, network_id: str, changes: list[dict[str, Any]]) -> WhatIf | None:
    """A what-if of the network that makes just these changes."""
    with database.transaction() as session:
        found = session.scalars(select(WhatIf).where(WhatIf.network_id == network_id)).all()
    return next((what_if for what_if in found if what_if.changes == changes), None)


def page(database: Database, network_id: str, offset: int, limit: int) -> tuple[list[WhatIf], int]:
    """Baselines first, then the newest."""
    order = (WhatIf.baseline.desc(), WhatIf.created_at.desc(), WhatIf.id)
    query = select(WhatIf).where(WhatIf.network_id == network_id).order_by(*order)
    return database.page(query, offset, limit)


def revise(database: Database, what_if_id: str, revision: int, **columns: Any) -> WhatIf | None:
    """None, with nothing stored, unless `revision` is the latest."""
    # One statement tests and moves the revision, so only one of two rivals can succeed.
    advance = (
        update(WhatIf)
        .where(WhatIf.id == what_if_id, WhatIf.revision == revision)
        .values(revision=revision + 1, **columns)
        .returning(WhatIf)
    )
    with database.transaction() as session:
        return session.scalar(advance)


def remove(database: Database, what_if_id: str) -> None:
    """Its runs stay, each with its own copy of the changes."""
    removal = delete(WhatIf).where(WhatIf.id == what_if_id).returning(WhatIf.id)
    with database.transaction() as session:
        if not session.scalar(removal):
            raise _missing(what_if_id)


def latest_runs(database: Database, what_if_ids: Sequence[str]) -> dict[str | None, Run]:
    with database.transaction() as session:
        found = session.scalars(_OWN_RUNS.where(Run.what_if_id.in_(what_if_ids))).all()
    return {run.what_if_id: run for run in reversed(found)}


def base_runs(database: Database, version_id: str) -> list[Run]:
    """The runs of a version as it stands, the newest first."""
    query = _OWN_RUNS.where(Run.version_id == version_id, Run.what_if_id.is_(None))
    with database.transaction() as session:
        return [run for run in session.scalars(query) if not run.changes]
