"""Stored networks and their versions."""

from sqlalchemy import delete, select
from sqlalchemy.orm import undefer

from chainwright.engine.checking import Checked
from chainwright.store.database import Database, NotFound
from chainwright.store.models import StoredNetwork, Version
from chainwright.store.packing import pack_network

_LATEST_VERSIONS = (
    select(Version).join(StoredNetwork).where(Version.number == StoredNetwork.latest_version)
)


def _missing(network_id: str) -> NotFound:
    return NotFound(f"There is no network “{network_id}”. It may have been deleted.")


def add(database: Database, name: str, checked: Checked) -> Version:
    network, units = checked.network, checked.lookup.units
    version = Version(
        network=StoredNetwork(name=name),
        number=1,
        planner=checked.planner.name,
        currency=units.currency,
        unit=units.unit,
        table_sizes={table.name: len(table) for table in network.tables.values()},
        report=checked.report.to_dict(),
        content=pack_network(network),
    )
    with database.transaction() as session:
        session.add(version)
    return version


def latest_version(database: Database, network_id: str) -> Version:
    query = _LATEST_VERSIONS.where(StoredNetwork.id == network_id).options(undefer(Version.report))
    with database.transaction() as session:
        if version := session.scalar(query):
            return version
    raise _missing(network_id)


def page(database: Database, offset: int, limit: int) -> tuple[list[Version], int]:
    """The latest version of each network, the newest network first."""
    query = _LATEST_VERSIONS.order_by(StoredNetwork.created_at.desc(), StoredNetwork.id)
    return database.page(query, offset, limit)


def content(database: Database, version_id: str) -> bytes:
    with database.transaction() as session:
        if found := session.scalar(select(Version.content).where(Version.id == version_id)):
            return found
    raise NotFound("The network has been deleted.")


def remove(database: Database, network_id: str) -> None:
    """Its versions and runs go with it. A worker drops a run once it finds it gone."""
    removal = delete(StoredNetwork).where(StoredNetwork.id == network_id)
    with database.transaction() as session:
        if not session.scalar(removal.returning(StoredNetwork.id)):
            raise _missing(network_id)
