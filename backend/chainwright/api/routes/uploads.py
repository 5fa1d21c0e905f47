"""Looking at files before they are stored, updating a network, and remembered mappings."""

from dataclasses import replace
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Query, Response
from pydantic import Field

from chainwright.api import schemas, schemas_uploads
from chainwright.api.context import LatestVersion, Service
from chainwright.api.describing import describe_network
from chainwright.api.downloads import download, downloads
from chainwright.api.network_schema import FILES_DOCUMENTED
from chainwright.api.parameters import Paged
from chainwright.api.routes.networks import add_network
from chainwright.api.uploads import Upload, Uploaded
from chainwright.files.mapping import Mapping, counterparts
from chainwright.files.surveys import has_unknowns
from chainwright.files.vocabulary import misspelt
from chainwright.network.differences import differences
from chainwright.network.fields import TABLES
from chainwright.network.problems import Report
from chainwright.network.updating import Mode
from chainwright.store import mappings, networks, runs
from chainwright.wording import listing

router = APIRouter(tags=["uploads"])

_UPDATES = "/networks/{network_id}/updates"
_MODE = Query(description="Whether a table takes the place of the old, or is merged by key.")
_BASED_ON = Query(description="The version that was previewed. 409 if it is no longer the latest.")


def _update(
    version: LatestVersion,
    upload: Uploaded,
    service: Service,
    mode: Annotated[Mode, _MODE] = "replace",
) -> Upload:
    base = service.shelf.network(version.source)
    return replace(upload, content=replace(upload.content, base=base, mode=mode))


Update = Annotated[Upload, Depends(_update)]


def _preview(upload: Upload, report: Report) -> dict[str, Any]:
    survey, mapping = upload.content.survey(), upload.content.mapping or Mapping()
    if survey:  # a mapping made for “March” is corrected further under the name “April”
        called = counterparts([sheet.name for sheet in survey.sheets], mapping.sheets)
        mapping = Mapping(sheets={name: mapping.sheets[old] for name, old in called.items()})
    unread = [sheet.name for sheet in survey.sheets if not sheet.table] if survey else []
    return {
        "survey": survey,
        "suggestions": {name: table for name in unread if (table := misspelt(name, TABLES))},
        "mapping": mapping,
        "remembered": upload.remembered,
        "report": report.to_dict(),
    }


def _marked(upload: Upload) -> Response:
    title = upload.name or "network"
    _, report = upload.content.attempt()
    return download(upload.content.marked(report), f"{title} - marked", "xlsx")


class Received(schemas.Schema):
    network: schemas.NetworkDetail | None = Field(description="Null if nothing was stored.")
    preview: schemas_uploads.Preview | None = Field(description="Null if the network was stored.")


@router.post(
    "/uploads",
    openapi_extra=FILES_DOCUMENTED,
    responses={201: {"model": Received, "description": "The network was stored."}},
)
def receive_upload(upload: Uploaded, response: Response, service: Service) -> Received:
    """Stores the network if it has no error and no unknown sheet or column, or else previews it."""
    content = upload.content
    checked, report = content.attempt()
    preview = schemas_uploads.Preview(**_preview(upload, report))
    if not checked or not preview.survey or has_unknowns(preview.survey, report):
        return Received(network=None, preview=preview)
    network = add_network(service, checked, upload.name, f"Read from {content.source}", response)
    upload.remember(service.database)
    response.status_code = 201
    return Received(network=network, preview=None)


@router.post("/uploads/preview", openapi_extra=FILES_DOCUMENTED)
def preview_upload(upload: Uploaded) -> schemas_uploads.Preview:
    """What is made of each sheet and column, and every problem. Nothing is stored."""
    _, report = upload.content.attempt()
    return schemas_uploads.Preview(**_preview(upload, report))


@router.post("/uploads/marked", openapi_extra=FILES_DOCUMENTED, **downloads("xlsx"))
def mark_upload(upload: Uploaded) -> Response:
    """The uploaded tables as a workbook, with the faulty cells marked. Nothing is stored."""
    return _marked(upload)


@router.post(f"{_UPDATES}/preview", openapi_extra=FILES_DOCUMENTED)
def preview_update(
    version: LatestVersion, update: Update, service: Service
) -> schemas_uploads.UpdatePreview:
    """What the files would change, and the problems of the whole network. Nothing is stored."""
    checked, report = update.content.attempt()
    changes = checked and differences(service.shelf.network(version.source), checked.network)
    return schemas_uploads.UpdatePreview.model_validate(
        _preview(update, report) | {"based_on": version.number, "differences": changes}
    )


@router.post(f"{_UPDATES}/marked", openapi_extra=FILES_DOCUMENTED, **downloads("xlsx"))
def mark_update(update: Update) -> Response:
    """The tables of an update as a workbook, with the faulty cells marked. Nothing is stored."""
    return _marked(update)


@router.post(
    _UPDATES,
    status_code=201,
    openapi_extra=FILES_DOCUMENTED,
    responses={200: {"model": schemas.NetworkDetail, "description": "Nothing changes."}},
)
def update_network(
    version: LatestVersion,
    update: Update,
    response: Response,
    service: Service,
    based_on: Annotated[int | None, _BASED_ON] = None,
) -> schemas.NetworkDetail:
    """Stores the network with the uploaded tables as its next version, unless nothing changes."""
    if based_on not in (None, version.number):
        raise networks.StaleVersion(based_on or 0, version.number)
    checked = update.content.checked()
    if changes := differences(service.shelf.network(version.source), checked.network, listed=0):
        note = f"Updated {listing([c.table for c in changes])} from {update.content.source}"
        version = networks.add_version(
            service.database, version.network_id, checked, based_on=version.number, note=note
        )
    else:
        response.status_code = 200
    update.remember(service.database)
    latest = runs.latest(service.database, [version.network_id])
    return describe_network(version, latest.get(version.network_id))


@router.get("/mappings")
def list_mappings(
    paging: Paged, service: Service
) -> schemas.Page[schemas_uploads.RememberedMapping]:
    """The remembered mappings, the newest first."""
    found, total = mappings.page(service.database, paging.offset, paging.limit)
    items = [schemas_uploads.RememberedMapping.model_validate(mapping) for mapping in found]
    return schemas.Page(**paging.around(items, total))


@router.delete("/mappings/{shape}", status_code=204, response_class=Response)
def forget_mapping(shape: str, service: Service) -> None:
    """Forgets a mapping. The networks that were read with it stay as they are."""
    if not mappings.forget(service.database, shape):
        raise HTTPException(404, f"No mapping is remembered for the shape “{shape}”.")
