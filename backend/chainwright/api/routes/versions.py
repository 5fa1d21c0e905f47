"""Editing a network, and its earlier versions."""

from contextlib import suppress
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Query, Response

from chainwright import files
from chainwright.api import schemas
from chainwright.api import schemas_versions as documents
from chainwright.api.context import API, AnyVersion, LatestVersion, Parts, Service
from chainwright.api.describing import describe_with_run
from chainwright.api.downloads import download, downloads
from chainwright.api.parameters import Paged
from chainwright.api.routes.networks import NetworkFormat
from chainwright.engine.checking import Checked, check
from chainwright.files.editing import numbered, read_edit
from chainwright.network.differences import TableDifferences, differences
from chainwright.network.edits import Edit, carry_over
from chainwright.network.fields import TABLES
from chainwright.network.problems import InvalidNetwork
from chainwright.network.tables import Network
from chainwright.store import networks
from chainwright.store.models import Version
from chainwright.wording import listing

router = APIRouter(tags=["versions"])

_VERSIONS = "/networks/{network_id}/versions"
_VERSION = _VERSIONS + "/{number}"
_SINCE = Query(ge=1, lt=2**31, description="The version to compare with. Left out, the one before.")
_STORES: dict[str, Any] = {
    "status_code": 201,
    "responses": {200: {"model": schemas.NetworkDetail, "description": "Nothing changes."}},
}


def _network(service: Parts, network_id: str, number: int) -> Network:
    return service.shelf.network(networks.version(service.database, network_id, number).source)


def _require_latest(latest: Version, based_on: int) -> None:
    if based_on != latest.number:
        raise networks.StaleVersion(based_on, latest.number)


def _stored(
    service: Parts, latest: Version, checked: Checked, response: Response, **how: Any
) -> schemas.NetworkDetail:
    """Stores the next version, unless it would equal the latest."""
    if changes := differences(service.shelf.network(latest.source), checked.network, listed=0):
        how["note"] = how["note"] or f"Edited {listing([change.table for change in changes])}"
        latest = networks.add_version(
            service.database, latest.network_id, checked, based_on=latest.number, **how
        )
        path = _VERSION.format(network_id=latest.network_id, number=latest.number)
        response.headers["Location"] = API + path
    else:
        response.status_code = 200
    return describe_with_run(service.database, latest)


@router.post("/networks/{network_id}/edits/check")
def check_edit(network_id: str, edit: Edit, service: Service) -> documents.EditCheck:
    """Every problem that the network would have after the edit. Nothing is stored."""
    edited = read_edit(_network(service, network_id, edit.based_on), edit)
    with suppress(InvalidNetwork):
        check(edited.network, edited.report)
    report = schemas.ValidationReport(**edited.report.to_dict())
    return documents.EditCheck(report=report, readings=edited.readings)


@router.post("/networks/{network_id}/edits/carry-over")
def carry_edit_over(version: LatestVersion, edit: Edit, service: Service) -> documents.CarriedEdit:
    """Turns an edit that came too late into one of the latest version. Nothing is stored."""
    base = _network(service, version.network_id, edit.based_on)
    latest = service.shelf.network(version.source)
    sides = (edit, base, read_edit(base, edit).network, latest)
    mine, clashes = carry_over(*sides, onto=version.number, keep="mine")
    theirs = carry_over(*sides, onto=version.number, keep="theirs")[0] if clashes else mine
    return documents.CarriedEdit(
        differences=differences(base, latest),
        clashes=clashes,
        keeping_mine=mine,
        keeping_theirs=theirs,
    )


@router.post(_VERSIONS, **_STORES)
def save_edit(
    version: LatestVersion, edit: documents.NotedEdit, response: Response, service: Service
) -> schemas.NetworkDetail:
    """Stores the edited network as the next version. 409 unless `based_on` is the latest."""
    _require_latest(version, edit.based_on)
    edited = read_edit(service.shelf.network(version.source), edit)
    checked = check(edited.network, edited.report)
    if any(t.row_numbers[-1] != len(t) for t in edited.network.tables.values()):
        checked = check(numbered(edited.network))  # the rows close up, and their warnings too
    return _stored(service, version, checked, response, note=edit.note)


@router.get(_VERSIONS)
def list_versions(
    version: LatestVersion, paging: Paged, service: Service
) -> schemas.Page[documents.NetworkVersion]:
    """The network's versions, the newest first."""
    found, total = networks.history(
        service.database, version.network_id, paging.offset, paging.limit
    )
    items = [documents.NetworkVersion.model_validate(each) for each in found]
    return schemas.Page(**paging.around(items, total))


@router.get(_VERSION)
def get_version(version: AnyVersion) -> documents.NetworkVersion:
    """When a version was stored, why, and the sizes of its tables."""
    return documents.NetworkVersion.model_validate(version)


@router.get(_VERSION + "/tables/{table}")
def get_table_cells(version: AnyVersion, table: str, service: Service) -> documents.TableCells:
    """A whole table by column, in the order by which an edit counts its rows."""
    if table not in TABLES:
        raise HTTPException(404, f"There is no table “{table}”. Choose from: {', '.join(TABLES)}.")
    network = service.shelf.network(version.source)
    if table == "settings":
        return documents.TableCells(columns={n: [value] for n, value in network.settings.items()})
    return documents.TableCells(columns=network.table(table).columns)


@router.get(_VERSION + "/export", **downloads("xlsx", "zip", "json"))
def export_version(
    version: AnyVersion, service: Service, extension: NetworkFormat = "xlsx"
) -> Response:
    """A version as a workbook, a zip of CSV files, or JSON."""
    content = files.network_bytes(service.shelf.network(version.source), extension)
    return download(content, f"{version.network.name} - version {version.number}", extension)


@router.get(_VERSION + "/differences")
def get_differences(
    version: AnyVersion, service: Service, since: Annotated[int | None, _SINCE] = None
) -> list[TableDifferences]:
    """What changed from the version `since` to this one."""
    before = _network(service, version.network_id, since or max(version.number - 1, 1))
    return differences(before, service.shelf.network(version.source))


@router.post(_VERSION + "/restore", **_STORES)
def restore_version(
    version: AnyVersion,
    latest: LatestVersion,
    restoration: documents.Restoration,
    response: Response,
    service: Service,
) -> schemas.NetworkDetail:
    """Stores a new version equal to this one. The versions between them stay."""
    _require_latest(latest, restoration.based_on)
    checked = check(numbered(service.shelf.network(version.source)))
    note = f"Restored version {version.number}"
    return _stored(service, latest, checked, response, note=note, keep_name=True)
