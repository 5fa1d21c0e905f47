"""Stored networks and their versions."""

from sqlalchemy import delete, select, update
from sqlalchemy.orm import undefer

from chainwright.engine.checking import Checked
from chainwright.store.database import Database, NotFound
from chainwright.store.models import StoredNetwork, Version
from chainwright.store.packing import pack_network

_LATEST_VERSIONS = (
    select(Version).join(StoredNetwork).where(Version.number == StoredNetwork.latest_version)
)
_UNTITLED = "Untitled network"
_LONGEST_NAME = 200


class StaleVersion(Exception):  # noqa: N818
    """A change was made to a version that is no longer the latest."""

    def __init__(self, based_on: int, latest: int) -> None:
        super().__init__(
            f"This change is based on version {based_on}, and the network is now at version "
            f"{latest}. Nothing was stored. Look at the latest version, then try again."
        )


def _missing(network_id: str) -> NotFound:
    return NotFound(f"There is no network “{network_id}”. It may have been deleted.")


def _as_name(text: object) -> str:
    return str(text or "").replace("\0", "").strip()[:_LONGEST_NAME]


def _version(checked: Checked, number: int, note: str) -> Version:
    network, units = checked.network, checked.lookup.units
    return Version(
        number=number,
        note=note,
        planner=checked.planner.name,
        currency=units.currency,
        unit=units.unit,
        table_sizes={table.name: len(table) for table in network.tables.values()},
        report=checked.report.to_dict(),
        content=pack_network(network),
    )


def add(database: Database, name: str, checked: Checked, *, note: str = "") -> Version:
    version = _version(checked, 1, note)
    version.network = StoredNetwork(name=_as_name(name) or _UNTITLED)
    with database.transaction() as session:
        session.add(version)
    return version


def add_version(
    database: Database, network_id: str, checked: Checked, *, based_on: int, note: str
) -> Version:
    """Raises StaleVersion unless `based_on` is the latest. The network takes the `name` setting."""
    version = _version(checked, based_on + 1, note)
    # One statement tests and moves the number, so only one of two rivals can succeed.
    advance = (
        update(StoredNetwork)
        .where(StoredNetwork.id == network_id, StoredNetwork.latest_version == based_on)
        .values(latest_version=version.number)
        .returning(StoredNetwork.id)
    )
    with database.transaction() as session:
        advanced = session.scalar(advance)
        if (network := session.get(StoredNetwork, network_id)) is None:
            raise _missing(network_id)
        if not advanced:
            raise StaleVersion(based_on, network.latest_version)
        network.name = _as_name(checked.network.setting("name")) or network.name
        version.network = network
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
