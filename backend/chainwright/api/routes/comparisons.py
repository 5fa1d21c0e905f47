"""Two or more runs side by side."""

from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Path, Response

from chainwright.analysis.comparing import MOST_COMPARED, Incomparable, check_comparable
from chainwright.analysis.comparison_blocks import comparison_report
from chainwright.analysis.comparison_figures import ComparisonFigures, comparison_figures
from chainwright.analysis.verdicts import verdict
from chainwright.api.boards import csv_download, row_page
from chainwright.api.context import API, EndedSolve, Service
from chainwright.api.downloads import download, downloads
from chainwright.api.parameters import CONTROLS_DOCUMENTED, Chosen, Paged, Sorted
from chainwright.api.run_names import labels, origin_of
from chainwright.api.schemas_comparisons import ComparisonView, Partner
from chainwright.api.schemas_views import RowPage
from chainwright.api.shelf import Lineup
from chainwright.store import partners, runs
from chainwright.store.models import Run

router = APIRouter(tags=["comparisons"])

_COMPARISON = "/comparisons/{run_ids}"
_VIEW = _COMPARISON + "/view"
_IDS = f"From 2 to {MOST_COMPARED} ids, parted by commas. The others are set against the first."


def _runs(
    run_ids: Annotated[str, Path(description=_IDS, max_length=1000)], service: Service
) -> list[Run]:
    ids = [part.strip() for part in run_ids.split(",") if part.strip()]
    if len(set(ids)) < len(ids):
        raise HTTPException(422, "A run is given twice. Give each run once.")
    found = [runs.get(service.database, run_id) for run_id in ids]
    try:
        check_comparable([r.version.planner for r in found], [r.version.currency for r in found])
    except Incomparable as error:
        raise HTTPException(422, str(error)) from None
    for number, run in enumerate(found, 1):
        if run.kind == "pareto":
            raise HTTPException(422, f"Run {number} is a front. Compare plans opened from it.")
        if run.kind == "study":
            raise HTTPException(422, f"Run {number} is a study. Compare the run that it studies.")
        if not run.ended:
            advice = "Wait for it to end, or stop it."
            raise HTTPException(409, f"Run {number} is still {run.state}. {advice}")
    return found


ComparedRuns = Annotated[list[Run], Depends(_runs)]


def _lineup(compared: ComparedRuns, service: Service) -> Lineup:
    lineup = tuple(
        (label, run.source, run.id, partners.is_baseline(service.database, run))
        for label, run in zip(labels(compared), compared, strict=True)
    )
    try:
        service.shelf.comparison(lineup)
    except Incomparable as error:  # a what-if may have set another currency
        raise HTTPException(422, str(error)) from None
    return lineup


Compared = Annotated[Lineup, Depends(_lineup)]


@router.get(_COMPARISON)
def compare_runs(lineup: Compared, service: Service) -> ComparisonFigures:
    """Each run's figures, and how each differs from the first. A run under way is refused with 409."""
    return comparison_figures(service.shelf.comparison(lineup))


@router.get(_VIEW, openapi_extra=CONTROLS_DOCUMENTED)
def get_comparison_view(lineup: Compared, choices: Chosen, service: Service) -> ComparisonView:
    """The comparison as blocks. `against` picks the run to detail, from 0 for the second."""
    comparison, board = service.shelf.comparison(lineup), service.shelf.compared(lineup, choices)
    path = API + _VIEW.format(run_ids=",".join(run_id for _, _, run_id, _ in lineup))
    return ComparisonView(
        verdict=verdict(comparison),
        labels=[entry.label for entry in comparison.entries],
        **vars(comparison.units),
        controls=board.controls,
        blocks=board.blocks(path),
    )


@router.get(_VIEW + "/listings/{block}/rows", openapi_extra=CONTROLS_DOCUMENTED)
def get_comparison_rows(
    lineup: Compared, block: int, choices: Chosen, sorting: Sorted, paging: Paged, service: Service
) -> RowPage:
    """A page of the listing at position `block` of a comparison."""
    return row_page(service.shelf.compared(lineup, choices).listing(block), sorting, paging)


@router.get(_VIEW + "/listings/{block}/csv", openapi_extra=CONTROLS_DOCUMENTED, **downloads("csv"))
def download_comparison_rows(
    lineup: Compared, block: int, choices: Chosen, sorting: Sorted, service: Service
) -> Response:
    """A listing of a comparison as CSV."""
    listing = service.shelf.compared(lineup, choices).listing(block)
    return csv_download(listing, sorting, "Comparison")


@router.get(_COMPARISON + "/report", **downloads("html"))
def download_comparison(compared: ComparedRuns, lineup: Compared, service: Service) -> Response:
    """The comparison as a page that opens offline."""
    comparison = service.shelf.comparison(lineup)
    origins = {
        entry.label: " ".join(origin_of(run).in_words())
        for entry, run in zip(comparison.entries, compared, strict=True)
    }
    title = f"{compared[0].version.network.name} - comparison"
    return download(comparison_report(comparison, origins), title, "html")


@router.get("/runs/{run_id}/partner")
def get_partner(run: EndedSolve, service: Service) -> Partner:
    """The natural comparison: a what-if with its base, a base with its as-is, or the run before."""
    if (found := partners.partner(service.database, run)) is None:
        return Partner(runs=[run.id], title="")
    other, title = found
    leads = partners.is_baseline(service.database, run) or (
        title == "the latest run" and other.created_at > run.created_at
    )
    return Partner(runs=[run.id, other.id] if leads else [other.id, run.id], title=title)
