"""Questions across everybody's networks and runs: what is stored, what waits, and whose it is."""

from collections.abc import Mapping

from sqlalchemy import func, select

from chainwright.store.database import Database
from chainwright.store.models import UNDER_WAY, Run, StoredNetwork, Version
from chainwright.store.searching import mentions


def uploads(
    database: Database, offset: int, limit: int, search: str
) -> tuple[list[StoredNetwork], int]:
    query = select(StoredNetwork).where(mentions(search, StoredNetwork.name))
    newest_first = (StoredNetwork.created_at.desc(), StoredNetwork.id)
    return database.page(query.order_by(*newest_first), offset, limit)


def sizes(database: Database, network_ids: list[str]) -> dict[str, int]:
    """The bytes that all the versions of each network take."""
    query = (
        select(Version.network_id, func.sum(func.length(Version.content)))
        .where(Version.network_id.in_(network_ids))
        .group_by(Version.network_id)
    )
    with database.transaction() as session:
        return {network_id: int(size) for network_id, size in session.execute(query)}


def queue(database: Database, offset: int, limit: int) -> tuple[list[Run], int]:
    """Those that run, and then those that wait, the oldest first."""
    query = select(Run).where(Run.state.in_(UNDER_WAY), Run.kind != "cell")
    order = (Run.state.desc(), Run.created_at, Run.position, Run.id)
    return database.page(query.order_by(*order), offset, limit)


def other_owners(database: Database, ids: Mapping[str, str], account: str) -> list[str]:
    """Who else owns runs in the run, experiment or network that a path's parameters name."""
    columns = {
        "run_id": Run.id,
        "experiment_id": Run.experiment_id,
        "network_id": Version.network_id,
    }
    named = [column == ids[name] for name, column in columns.items() if name in ids]
    # A point belongs to its front, whoever opened it.
    query = select(Run.owner).join(Version).where(*named, Run.owner != account, Run.kind != "point")
    with database.transaction() as session:
        return sorted(map(str, session.scalars(query.distinct())))
