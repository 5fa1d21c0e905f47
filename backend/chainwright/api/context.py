"""What a route may ask for: the parts of the service, and the things that its path names."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated

from fastapi import Depends, HTTPException, Path, Query, Request

from chainwright.api.shelf import Shelf
from chainwright.settings import Settings
from chainwright.store import networks, runs
from chainwright.store.database import Asker, Database
from chainwright.store.models import Run, Version

API = "/api/v1"


@dataclass(frozen=True)
class Parts:
    database: Database
    shelf: Shelf
    announce: Callable[[], None]  # tells the workers that a run was queued
    settings: Settings


async def _parts(request: Request) -> Parts:
    """Runs are queued in the name of the request's account, and within its limits."""
    parts: Parts = request.app.state.parts
    if name := getattr(request.state, "account_name", None):
        asker = Asker(name, parts.settings.max_time_limit, parts.settings.max_queued_runs)
        return replace(parts, database=replace(parts.database, asker=asker))
    return parts


Service = Annotated[Parts, Depends(_parts)]


def _latest_version(network_id: str, service: Service) -> Version:
    return networks.latest_version(service.database, network_id)


def _version(
    network_id: str, number: Annotated[int, Path(ge=1, lt=2**31)], service: Service
) -> Version:
    return networks.version(service.database, network_id, number)


def _run(run_id: str, service: Service) -> Run:
    return runs.get(service.database, run_id)


LatestVersion = Annotated[Version, Depends(_latest_version)]
AnyVersion = Annotated[Version, Depends(_version)]
AnyRun = Annotated[Run, Depends(_run)]


async def _ended(run: AnyRun) -> Run:
    if run.kind == "study":
        raise HTTPException(404, "This run is a study, and has no plan of its own.")
    if not run.ended:
        raise HTTPException(409, f"The run is still {run.state}. Wait for it to end, or stop it.")
    return run


async def _ended_solve(run: AnyRun) -> Run:
    if run.kind == "pareto":
        raise HTTPException(404, "This run is a front of many plans. Open one of its points.")
    return await _ended(run)


async def _front_run(run: AnyRun) -> Run:
    if run.kind != "pareto":
        raise HTTPException(404, f"This run is a {run.kind}, and has no front.")
    return run


EndedRun = Annotated[Run, Depends(_ended)]
EndedSolve = Annotated[Run, Depends(_ended_solve)]
FrontRun = Annotated[Run, Depends(_front_run)]

Search = Annotated[str, Query(max_length=200, description="Text to look for, in any letter case.")]
Archived = Annotated[bool, Query(description="List those in the archive, and not the others.")]
