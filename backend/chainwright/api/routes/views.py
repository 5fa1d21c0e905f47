"""What the dashboard draws: a network's overview, and a run's curve and views."""

from fastapi import APIRouter, HTTPException, Response

from chainwright.api import schemas_views as schemas
from chainwright.api.boards import chart_block, csv_download, row_page
from chainwright.api.context import API, AnyRun, EndedSolve, LatestVersion, Service
from chainwright.api.downloads import downloads
from chainwright.api.parameters import CONTROLS_DOCUMENTED, Chosen, Paged, Sorted
from chainwright.planners.options import Options
from chainwright.store import runs
from chainwright.views.blocks import Chart
from chainwright.views.convergence import convergence

router = APIRouter(tags=["views"])

_OVERVIEW = "/networks/{network_id}/overview"
_VIEW = "/runs/{run_id}/views/{view}"


@router.get(_OVERVIEW)
def get_overview(version: LatestVersion, service: Service) -> schemas.Overview:
    """The network at a glance."""
    path = API + _OVERVIEW.format(network_id=version.network_id)
    return schemas.Overview(blocks=service.shelf.overview(version.source).blocks(path))


@router.get(_OVERVIEW + "/listings/{block}/rows")
def get_overview_rows(
    version: LatestVersion, block: int, sorting: Sorted, paging: Paged, service: Service
) -> schemas.RowPage:
    """A page of the listing at position `block` of the overview."""
    return row_page(service.shelf.overview(version.source).listing(block), sorting, paging)


@router.get(_OVERVIEW + "/listings/{block}/csv", **downloads("csv"))
def download_overview_rows(
    version: LatestVersion, block: int, sorting: Sorted, service: Service
) -> Response:
    """A listing of the overview as CSV."""
    listing = service.shelf.overview(version.source).listing(block)
    return csv_download(listing, sorting, version.network.name)


@router.get("/runs/{run_id}/convergence")
def get_convergence(run: AnyRun, service: Service) -> schemas.ChartBlock:
    """The best plan and the bound over time, as far as the run has come."""
    if run.kind == "pareto":
        raise HTTPException(404, "A front has no curve of its own. Each of its points has one.")
    if run.kind == "point":
        trace = service.shelf.plan(run.id).trace[:]
    else:
        trace = [point.to_dict() for point in runs.points(service.database, run.id)]
    if trace and run.seconds > trace[-1]["seconds"]:
        trace.append(trace[-1] | {"seconds": run.seconds})  # the lines go on while nothing improves
    checked = service.shelf.checked(run.source).as_asked(Options.model_validate(run.options))
    return chart_block(Chart("Convergence", convergence(trace, checked)))


@router.get("/runs/{run_id}/views")
def list_views(run: EndedSolve, service: Service) -> list[schemas.ViewName]:
    """The views of the run's plan, in the order of their tabs."""
    views = service.shelf.views(run.source, run.id)
    return [schemas.ViewName.model_validate(view) for view in views.values()]


@router.get(_VIEW, openapi_extra=CONTROLS_DOCUMENTED)
def get_view(run: EndedSolve, view: str, choices: Chosen, service: Service) -> schemas.View:
    """One view of the plan, with the controls that it offers."""
    board = service.shelf.view(run.source, run.id, view, choices)
    return schemas.View(
        name=view,
        title=service.shelf.views(run.source, run.id)[view].title,
        controls=board.controls,
        blocks=board.blocks(API + _VIEW.format(run_id=run.id, view=view)),
    )


@router.get(_VIEW + "/listings/{block}/rows", openapi_extra=CONTROLS_DOCUMENTED)
def get_view_rows(
    run: EndedSolve,
    view: str,
    block: int,
    choices: Chosen,
    sorting: Sorted,
    paging: Paged,
    service: Service,
) -> schemas.RowPage:
    """A page of the listing at position `block` of a view."""
    listing = service.shelf.view(run.source, run.id, view, choices).listing(block)
    return row_page(listing, sorting, paging)


@router.get(_VIEW + "/listings/{block}/csv", openapi_extra=CONTROLS_DOCUMENTED, **downloads("csv"))
def download_view_rows(
    run: EndedSolve, view: str, block: int, choices: Chosen, sorting: Sorted, service: Service
) -> Response:
    """A listing of a view as CSV."""
    listing = service.shelf.view(run.source, run.id, view, choices).listing(block)
    return csv_download(listing, sorting, run.version.network.name)
