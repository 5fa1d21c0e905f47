"""Starting, following and stopping runs, and reading their plans."""

import asyncio
import time
from dataclasses import replace
from functools import partial
from typing import Annotated, Literal

from fastapi import APIRouter, Body, Header, Query, Request, Response
from sse_starlette import EventSourceResponse
from starlette.concurrency import run_in_threadpool

from chainwright import files
from chainwright.analysis.handing import full_workbook
from chainwright.api import schemas
from chainwright.api.context import (
    AnyRun,
    Archived,
    EndedRun,
    EndedSolve,
    LatestVersion,
    Search,
    Service,
)
from chainwright.api.describing import describe_run
from chainwright.api.downloads import download, downloads
from chainwright.api.events import run_events
from chainwright.api.gate import is_still_known
from chainwright.api.parameters import Paged
from chainwright.api.queuing import Queuing, fitting_options, queue_run
from chainwright.api.run_names import origin_of
from chainwright.planners.options import Options
from chainwright.store import networks, runs
from chainwright.store.packing import json_of, unpack_front
from chainwright.views.report import front_report, plan_report

router = APIRouter(tags=["runs"])

_STOP_WAIT_SECONDS = 1.9
_STOP_POLL_SECONDS = 0.03


@router.post("/networks/{network_id}/runs", status_code=202)
def create_run(
    version: LatestVersion,
    response: Response,
    service: Queuing,
    request: Annotated[schemas.RunRequest | None, Body()] = None,
) -> schemas.Run:
    """Queues a solve of the network, or with `kind: "pareto"` a front. Every option has a default."""
    request = request or schemas.SolveRequest.model_validate({})
    given = request.model_dump(exclude={"kind"})
    options = fitting_options(service, version, version.source, request.kind, given)
    return queue_run(service, version, options, response)


@router.post("/runs/{run_id}/continue", status_code=202)
def continue_run(
    run: EndedSolve, response: Response, service: Queuing, options: Options | None = None
) -> schemas.Run:
    """Queues a run that goes on from this one's plan and bound. Options left out stay the same.

    With another objective or other limits, neither holds any longer, and the search starts afresh.
    """
    before = Options.model_validate(run.options)
    after = before.model_copy(update=options.model_dump(exclude_unset=True) if options else {})
    checked = service.shelf.checked(run.source)
    checked.planner.check_options(after)
    same_aim = not checked.planner.objectives or checked.aim(after) == checked.aim(before)
    start = service.shelf.plan(run.id) if same_aim else None
    return queue_run(service, run.version, after, response, start=start, **runs.inherited(run))


@router.get("/networks/{network_id}/runs")
def list_runs(
    version: LatestVersion,
    paging: Paged,
    service: Service,
    search: Search = "",
    archived: Archived = False,
) -> schemas.Page[schemas.Run]:
    """The network's runs, the newest first, without their studies and points.

    `search` looks in their names, methods and summaries.
    """
    found, total = runs.page(
        service.database,
        version.network_id,
        paging.offset,
        paging.limit,
        search=search,
        archived=archived,
    )
    return schemas.Page(**paging.around([describe_run(run) for run in found], total))


@router.get("/runs/{run_id}")
def get_run(run: AnyRun) -> schemas.Run:
    """A run's state, its latest best and bound, and its outcome once it has ended."""
    return describe_run(run)


@router.get(
    "/runs/{run_id}/events",
    response_class=Response,
    responses={200: {"content": {"text/event-stream": {"schema": {"type": "string"}}}}},
)
async def follow_run(
    run: AnyRun,
    request: Request,
    service: Service,
    last_event_id: Annotated[int, Header(ge=0, lt=2**31)] = 0,
) -> Response:
    """Server-sent events, from the run's start or from after `Last-Event-ID`.

    `progress` is a Progress, and has an id. `state` is the Run, sent at first and whenever its
    state, message or front changes. The stream closes after the `state` in which the run has ended.
    """
    may_follow = partial(is_still_known, request, service)
    events = run_events(service.database, run.id, last_event_id, may_follow)
    return EventSourceResponse(events, sep="\n")


@router.post("/runs/{run_id}/stop")
async def stop_run(run: AnyRun, service: Service) -> schemas.Run:
    """Ends the search and keeps the best plan. It waits up to two seconds for the run to end."""
    give_up = time.monotonic() + _STOP_WAIT_SECONDS
    await run_in_threadpool(runs.request_stop, service.database, run.id)
    while not run.ended and time.monotonic() < give_up:
        await asyncio.sleep(_STOP_POLL_SECONDS)
        run = await run_in_threadpool(runs.get, service.database, run.id)
    return describe_run(run)


@router.get("/runs/{run_id}/plan", response_model=schemas.Plan | schemas.Front)
def get_plan(run: EndedRun, service: Service) -> Response:
    """The plan or front of a run that has ended, in whatever way. Before that the answer is 409."""
    return Response(json_of(runs.result(service.database, run.id)), media_type="application/json")


@router.get("/runs/{run_id}/export", **downloads("xlsx", "json", "html"))
def export_plan(
    run: EndedRun,
    service: Service,
    extension: Annotated[Literal["xlsx", "json", "html"], Query(alias="format")] = "xlsx",
) -> Response:
    """The plan or front as a workbook, as JSON, or as a report that opens offline."""
    title = f"{run.version.network.name} - {'front' if run.kind == 'pareto' else 'plan'}"
    if extension == "json":
        return download(json_of(runs.result(service.database, run.id)), title, extension)
    checked = service.shelf.checked(run.source)
    checked = replace(checked, network=networks.as_named(checked.network, run.version))
    lookup, objectives, origin = checked.lookup, checked.planner.objectives, origin_of(run)
    if run.kind == "pareto":
        front = unpack_front(runs.result(service.database, run.id))
        if extension == "html":
            return download(front_report(checked, front, origin), title, extension)
        workbook = files.front_workbook(front.to_dict(), lookup, objectives, origin)
        return download(workbook, title, extension)
    plan = service.shelf.plan(run.id)
    if extension == "html":
        return download(plan_report(checked, plan, origin), title, extension)
    return download(full_workbook(checked, plan, origin), title, extension)
