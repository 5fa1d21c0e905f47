"""Stored networks and their versions."""

from dataclasses import replace
from typing import Any

from sqlalchemy import delete, select, update
from sqlalchemy.orm import undefer

from chainwright.engine.checking import Checked
from chainwright.network.tables import Network
from chainwright.store.database import Database, NotFound
from chainwright.store.models import StoredNetwork, Version, WhatIf
from chainwright.store.packing import pack_network, unpack
from chainwright.store.searching import mentions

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
    database: Database,
    network_id: str,
    checked: Checked,
    *,
    based_on: int,
    note: str,
    keep_name: bool = False,
) -> Version:
    """Raises StaleVersion unless `based_on` is the latest.

    The network takes the `name` setting only where this version changes it, so a rename lasts.
    """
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
        name = checked.network.setting("name")
        if name and name != network.name and not keep_name:
            before = select(Version.content).filter_by(network_id=network_id, number=based_on)
            if name != unpack(session.scalars(before).one())["settings"].get("name"):
                network.name = _as_name(name) or network.name
        version.network = network
        session.add(version)
    return version


def latest_version(database: Database, network_id: str) -> Version:
    query = _LATEST_VERSIONS.where(StoredNetwork.id == network_id).options(undefer(Version.report))
    with database.transaction() as session:
        if version := session.scalar(query):
            return version
    raise _missing(network_id)


def version(database: Database, network_id: str, number: int) -> Version:
    with database.transaction() as session:
        if found := session.scalar(select(Version).filter_by(network_id=network_id, number=number)):
            return found
    latest = latest_version(database, network_id).number
    raise NotFound(f"There is no version {number}. The latest is {latest}.")


def history(
    database: Database, network_id: str, offset: int, limit: int
) -> tuple[list[Version], int]:
    query = select(Version).filter_by(network_id=network_id).order_by(Version.number.desc())
    return database.page(query, offset, limit)


def as_named(network: Network, stored: Version) -> Network:
    """With the name that it goes by now, if it has a `name` setting that a rename left behind."""
    if "name" not in network.settings:
        return network
    return replace(network, settings=network.settings | {"name": stored.network.name})


def amend(database: Database, network_id: str, columns: dict[str, Any]) -> None:
    if columns:
        with database.transaction() as session:
            session.execute(update(StoredNetwork).filter_by(id=network_id).values(columns))


def copy(database: Database, original: Version, name: str) -> Version:
    """A new network that starts at this version, with the what-ifs of the old."""
    same = ("planner", "currency", "unit", "table_sizes", "report")
    copied = Version(
        **{column: getattr(original, column) for column in same},
        number=1,
        note=f"Copied from version {original.number} of {original.network.name}",
        content=content(database, original.id),
        network=StoredNetwork(name=_as_name(name)),
    )
    what_ifs = select(WhatIf).filter_by(network_id=original.network_id)
    kept = ("name", "changes", "baseline", "created_at")
    with database.transaction() as session:
        session.add(copied)
        session.flush()
        session.add_all(
            WhatIf(network_id=copied.network_id, **{column: getattr(w, column) for column in kept})
            for w in session.scalars(what_ifs).all()
        )
    return copied


def page(
    database: Database, offset: int, limit: int, *, search: str = "", archived: bool = False
) -> tuple[list[Version], int]:
    """The latest version of each network, the newest network first."""
    query = _LATEST_VERSIONS.where(
        StoredNetwork.archived == archived, mentions(search, StoredNetwork.name, Version.planner)
    ).order_by(StoredNetwork.created_at.desc(), StoredNetwork.id)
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
