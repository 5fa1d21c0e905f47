"""Renaming, copying and archiving networks and runs, and deleting runs."""

from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Response

from chainwright.api import schemas
from chainwright.api.context import API, AnyRun, LatestVersion, Service
from chainwright.api.describing import describe_network, describe_run, describe_with_run
from chainwright.api.queuing import Queuing, fitting_options, queue_run
from chainwright.store import networks, runs

router = APIRouter(tags=["housekeeping"])

_LATEST = Query(description="Solve the network's latest version, and not the run's own.")


@router.patch("/networks/{network_id}")
def amend_network(
    network_id: str, amendment: schemas.NetworkAmendment, service: Service
) -> schemas.NetworkDetail:
    """Renames, archives or restores a network. That makes no new version."""
    networks.amend(service.database, network_id, amendment.model_dump(exclude_none=True))
    return describe_with_run(
        service.database, networks.latest_version(service.database, network_id)
    )


@router.post("/networks/{network_id}/copy", status_code=201)
def copy_network(
    version: LatestVersion,
    response: Response,
    service: Service,
    naming: schemas.Naming | None = None,
) -> schemas.NetworkDetail:
    """A new network with this one's latest version and its what-ifs, but not its runs."""
    name = (naming and naming.name) or f"{version.network.name} (copy)"
    copy = networks.copy(service.database, version, name)
    response.headers["Location"] = f"{API}/networks/{copy.network_id}"
    return describe_network(copy)


@router.patch("/runs/{run_id}")
def amend_run(run_id: str, amendment: schemas.RunAmendment, service: Service) -> schemas.Run:
    """Renames, archives or restores a run. An empty name takes its name away."""
    runs.amend(service.database, run_id, amendment.model_dump(exclude_none=True))
    return describe_run(runs.get(service.database, run_id))


@router.post("/runs/{run_id}/copy", status_code=202)
def copy_run(
    run: AnyRun,
    response: Response,
    service: Queuing,
    naming: schemas.Naming | None = None,
    latest: Annotated[bool, _LATEST] = False,
) -> schemas.Run:
    """Queues the run again, with the same options and changes."""
    if run.kind == "study":
        raise HTTPException(409, "This run is a study. Copy the run that it studies.")
    version = run.version
    if latest:
        version = networks.latest_version(service.database, version.network_id)
    source = run.source._replace(version_id=version.id)
    service.shelf.checked(source)  # the changes may not fit a later version
    options = fitting_options(service, version, source, run.kind, run.options)
    name = (naming and naming.name) or run.name
    columns = {"name": name, "changes": run.changes, "what_if_id": run.what_if_id}
    return queue_run(service, version, options, response, **columns)


@router.delete("/runs/{run_id}", status_code=204, response_class=Response)
def delete_run(run: AnyRun, service: Service) -> None:
    """Deletes a run with its studies and points, even if it is under way."""
    if run.experiment_id:
        raise HTTPException(409, "This run is part of a sweep or a race. Delete that instead.")
    runs.remove(service.database, run.id)
