"""Analyses of a plan that take solves of their own. Each is a run whose parent is the plan's."""

from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Response

from chainwright.api import schemas_views as schemas
from chainwright.api.boards import Board, csv_download, row_page
from chainwright.api.context import API, EndedSolve, Parts, Service
from chainwright.api.describing import describe_run
from chainwright.api.downloads import downloads
from chainwright.api.parameters import Paged, Sorted
from chainwright.planners import get_planner
from chainwright.planners.options import Options
from chainwright.planners.planner import Study
from chainwright.store import runs
from chainwright.store.models import Run

router = APIRouter(tags=["studies"])

_STUDY = "/runs/{run_id}/studies/{name}"


def _offered(run: EndedSolve, name: str) -> Study:
    studies = {study.name: study for study in get_planner(run.version.planner).studies}
    if name not in studies:
        known = ", ".join(studies) or "none"
        raise HTTPException(404, f"There is no study “{name}”. Choose from: {known}.")
    return studies[name]


Offered = Annotated[Study, Depends(_offered)]


def _board(service: Parts, parent: Run, study: Study, run: Run | None) -> Board | None:
    if run is None or run.state != "done":
        return None
    return service.shelf.study(parent.source, parent.id, study.name, run.id)


def _finished_board(run: EndedSolve, study: Offered, service: Service) -> Board:
    if board := _board(service, run, study, runs.find_child(service.database, run.id, study.name)):
        return board
    raise HTTPException(409, "The study is not done.")


Finished = Annotated[Board, Depends(_finished_board)]


def _describe(service: Parts, parent: Run, study: Study, run: Run | None) -> schemas.Study:
    board = _board(service, parent, study, run)
    path = API + _STUDY.format(run_id=parent.id, name=study.name)
    return schemas.Study(
        **vars(study),
        state=run.state if run else None,
        run=describe_run(run) if run else None,
        blocks=board.blocks(path) if board else [],
    )


@router.post(_STUDY, status_code=202)
def start_study(
    run: EndedSolve, study: Offered, service: Service, options: Options | None = None
) -> schemas.Study:
    """Queues a study, unless it is done or under way already."""
    if not service.shelf.plan(run.id).found:
        raise HTTPException(409, "The run found no plan to study.")
    options = options or Options.model_validate({})
    queued = runs.queue_study(service.database, run, study.name, options)
    service.announce()
    return _describe(service, run, study, queued)


@router.get(_STUDY)
def get_study(run: EndedSolve, study: Offered, service: Service) -> schemas.Study:
    """A study's state, and its blocks once it is done."""
    return _describe(service, run, study, runs.find_child(service.database, run.id, study.name))


@router.get(_STUDY + "/listings/{block}/rows")
def get_study_rows(board: Finished, block: int, sorting: Sorted, paging: Paged) -> schemas.RowPage:
    """A page of the listing at position `block` of a study."""
    return row_page(board.listing(block), sorting, paging)


@router.get(_STUDY + "/listings/{block}/csv", **downloads("csv"))
def download_study_rows(run: EndedSolve, board: Finished, block: int, sorting: Sorted) -> Response:
    """A listing of a study as CSV."""
    return csv_download(board.listing(block), sorting, run.version.network.name)
