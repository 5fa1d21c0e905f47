"""Adding, reading and deleting networks."""

from pathlib import PureWindowsPath
from typing import Annotated, Literal

from fastapi import APIRouter, HTTPException, Query, Request, Response
from pydantic_core import from_json
from starlette.concurrency import run_in_threadpool

from chainwright import files
from chainwright.api import schemas, schemas_views
from chainwright.api.boards import csv_download, row_page
from chainwright.api.context import API, Archived, LatestVersion, Parts, Search, Service
from chainwright.api.describing import describe_network, describe_with_run, summarise_network
from chainwright.api.downloads import download, downloads
from chainwright.api.network_schema import UPLOAD_DOCUMENTED
from chainwright.api.parameters import Paged, Sorted
from chainwright.api.uploads import Upload, media_type, receive
from chainwright.engine.checking import Checked, check
from chainwright.files.samples import read_sample, samples
from chainwright.network.problems import refusal
from chainwright.store import networks, runs

router = APIRouter(tags=["networks"])

NetworkFormat = Annotated[Literal["xlsx", "zip", "json"], Query(alias="format")]

_HOW_TO_UPLOAD = "Send the network as application/json, or as files in the multipart field “file”."


def add_network(
    service: Parts, checked: Checked, fallback_name: str, note: str, response: Response
) -> schemas.NetworkDetail:
    name = checked.network.setting("name") or fallback_name
    version = networks.add(service.database, name, checked, note=note)
    response.headers["Location"] = f"{API}/networks/{version.network_id}"
    return describe_network(version)


def _add_document(service: Parts, body: bytes, response: Response) -> schemas.NetworkDetail:
    try:
        document = from_json(body.removeprefix(b"\xef\xbb\xbf"))
    except ValueError as error:
        raise refusal(f"This is not valid JSON: {error}.", "Mend it and send it again.") from None
    checked = check(*files.read_document(document))
    return add_network(service, checked, "", "Sent as JSON", response)


def _add_upload(service: Parts, upload: Upload, response: Response) -> schemas.NetworkDetail:
    content = upload.content
    # A Windows path parts at either kind of slash.
    name = PureWindowsPath(content.files[0][0]).stem if len(content.files) == 1 else ""
    added = add_network(service, content.checked(), name, f"Read from {content.source}", response)
    upload.remember(service.database)
    return added


@router.post("/networks", status_code=201, openapi_extra=UPLOAD_DOCUMENTED)
async def create_network(
    request: Request, response: Response, service: Service
) -> schemas.NetworkDetail:
    """Checks and stores a network. One with errors is refused with 422 and its whole report."""
    if media_type(request) == "application/json":
        return await run_in_threadpool(_add_document, service, await request.body(), response)
    if media_type(request) != "multipart/form-data":
        raise HTTPException(415, _HOW_TO_UPLOAD)
    return await run_in_threadpool(_add_upload, service, await receive(request, service), response)


@router.post("/samples/{name}/networks", status_code=201)
def create_network_from_sample(
    name: str, response: Response, service: Service
) -> schemas.NetworkDetail:
    """Stores a copy of a sample."""
    titles = {sample.name: sample.title for sample in samples()}
    if name not in titles:
        raise HTTPException(404, f"There is no sample “{name}”. Choose from: {', '.join(titles)}.")
    return add_network(service, check(read_sample(name)), titles[name], "From the sample", response)


@router.get("/networks")
def list_networks(
    paging: Paged, service: Service, search: Search = "", archived: Archived = False
) -> schemas.Page[schemas.NetworkSummary]:
    """The networks, the newest first. `search` looks in their names and planners."""
    versions, total = networks.page(
        service.database, paging.offset, paging.limit, search=search, archived=archived
    )
    latest = runs.latest(service.database, [version.network_id for version in versions])
    items = [summarise_network(version, latest.get(version.network_id)) for version in versions]
    return schemas.Page(**paging.around(items, total))


@router.get("/networks/{network_id}")
def get_network(version: LatestVersion, service: Service) -> schemas.NetworkDetail:
    """A network, with the warnings and notices from reading it."""
    return describe_with_run(service.database, version)


@router.delete("/networks/{network_id}", status_code=204, response_class=Response)
def delete_network(network_id: str, service: Service) -> None:
    """Deletes a network with all its runs, even those under way."""
    networks.remove(service.database, network_id)


@router.get("/networks/{network_id}/export", **downloads("xlsx", "zip", "json"))
def export_network(
    version: LatestVersion,
    service: Service,
    extension: NetworkFormat = "xlsx",
) -> Response:
    """The network as a workbook, a zip of CSV files, or JSON."""
    network = networks.as_named(service.shelf.network(version.source), version)
    return download(files.network_bytes(network, extension), version.network.name, extension)


@router.get("/networks/{network_id}/tables/{table}")
def get_table_rows(
    version: LatestVersion, table: str, sorting: Sorted, paging: Paged, service: Service
) -> schemas_views.RowPage:
    """A page of one table, or of `settings`. Blank cells are left out of the rows."""
    return row_page(service.shelf.table(version.source, table), sorting, paging)


@router.get("/networks/{network_id}/tables/{table}/csv", **downloads("csv"))
def download_table(
    version: LatestVersion, table: str, sorting: Sorted, service: Service
) -> Response:
    """The rows of one table as CSV."""
    return csv_download(service.shelf.table(version.source, table), sorting, version.network.name)
