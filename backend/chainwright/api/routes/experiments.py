"""Sweeps, tornadoes and races: runs that are queued and read together."""

from collections import Counter
from dataclasses import replace
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, HTTPException, Query, Response

from chainwright.analysis import inputs
from chainwright.analysis.designs import MOST_RUNS, Design
from chainwright.analysis.experiments import Results
from chainwright.analysis.steps import programme
from chainwright.api import schemas_experiments as schemas
from chainwright.api.boards import Board, csv_download, row_page
from chainwright.api.context import API, LatestVersion, Parts, Service
from chainwright.api.describing import describe_run
from chainwright.api.downloads import download, downloads
from chainwright.api.parameters import Paged, Sorted
from chainwright.api.queuing import Queuing
from chainwright.api.schemas import Page
from chainwright.api.schemas_views import RowPage
from chainwright.network.changes import Change
from chainwright.store import experiments, networks
from chainwright.store.models import UNDER_WAY, Experiment, RunState, Version, WhatIf

router = APIRouter(tags=["experiments"])

_ONE = "/experiments/{experiment_id}"
_VIEW = _ONE + "/view"


def _experiment(experiment_id: str, service: Service) -> Experiment:
    return experiments.get(service.database, experiment_id)


Stored = Annotated[Experiment, Depends(_experiment)]


def _results(experiment: Stored, service: Service) -> Results:
    source = experiments.source(experiment.version_id, experiments.design_of(experiment))
    return experiments.results(service.database, experiment, service.shelf.checked(source))


Read = Annotated[Results, Depends(_results)]


def _facts(experiment: Experiment, states: Counter[RunState]) -> dict[str, Any]:
    version, pending = experiment.version, sum(states[state] for state in UNDER_WAY)
    ended = "failed" if states["failed"] else "stopped" if states["stopped"] else "done"
    return {
        **{name: getattr(experiment, name) for name in ("id", "kind", "name", "created_at")},
        **{name: getattr(version, name) for name in ("network_id", "currency", "unit")},
        "state": "running" if pending else ended,
        "runs_ended": states.total() - pending,
        "runs_total": states.total(),
        "network_name": version.network.name,
        "version": version.number,
        "latest_version": version.network.latest_version,
        "what_if": experiment.design["what_if"],
    }


def _describe(service: Parts, experiment_id: str) -> schemas.Experiment:
    experiment = experiments.get(service.database, experiment_id)
    runs = experiments.runs_of(service.database, experiment_id)
    design = experiments.design_of(experiment)
    return schemas.Experiment(
        **_facts(experiment, Counter(run.state for run in runs)),
        design=design,
        changes_in_words=[str(change) for change in design.changes],
        runs=[describe_run(run) for run in runs],
    )


def _what_if(service: Parts, version: Version, what_if_id: str | None) -> WhatIf | None:
    known = experiments.what_ifs(service.database, version.network_id)
    return next((what_if for what_if in known if what_if.id == what_if_id), None)


def _start(
    service: Parts,
    version: Version,
    design: Design,
    what_if: WhatIf | None,
    name: str | None,
    response: Response,
) -> schemas.Experiment:
    if what_if:
        changes = [*map(Change.model_validate, what_if.changes), *design.changes]
        design = design.model_copy(update={"changes": changes})
    made = programme(service.shelf.checked(experiments.source(version.id, design)), design)
    made = replace(made, name=name or made.name)
    experiment = experiments.add(service.database, version, made, what_if)
    service.announce()
    response.headers["Location"] = f"{API}/experiments/{experiment.id}"
    return _describe(service, experiment.id)


@router.get("/networks/{network_id}/experiments/offer")
def get_experiment_offer(version: LatestVersion, service: Service) -> schemas.ExperimentOffer:
    """Experiments that suit the network, and all that can be varied or raced in it."""
    checked = service.shelf.checked(version.source)
    variables, main = inputs.variables(checked), inputs.main_inputs(checked)
    offered = [
        vars(variable)
        | {"title": str(variable.input), "main": variable.input in main}
        | {"help": field.help, "unit": field.unit, "whole": field.type == "whole"}
        for variable in variables
        for field in [variable.input.field]
    ]
    tables = dict.fromkeys(variable.input.table for variable in variables)
    entrants = inputs.entrants(checked.planner)
    return schemas.ExperimentOffer.model_validate(
        {
            "presets": inputs.presets(checked),
            "inputs": offered,
            "filters": {table: inputs.filters(checked, table) for table in tables},
            "entrants": [{"entrant": key, "title": title} for key, title in entrants.items()],
            "what_ifs": experiments.what_ifs(service.database, version.network_id),
            "most_runs": MOST_RUNS,
        }
    )


@router.post("/networks/{network_id}/experiments", status_code=202)
def create_experiment(
    version: LatestVersion, request: schemas.ExperimentRequest, response: Response, service: Queuing
) -> schemas.Experiment:
    """Queues the runs of a sweep, a tornado or a race. If any step does not fit, none is queued."""
    what_if = _what_if(service, version, request.what_if_id)
    if request.what_if_id is not None and what_if is None:
        raise HTTPException(422, f"The network has no what-if “{request.what_if_id}”.")
    return _start(service, version, request.design, what_if, request.name, response)


@router.get("/networks/{network_id}/experiments")
def list_experiments(
    version: LatestVersion, paging: Paged, service: Service
) -> Page[schemas.ExperimentSummary]:
    """The network's experiments, the newest first."""
    database = service.database
    found, total = experiments.page(database, version.network_id, paging.offset, paging.limit)
    states = experiments.states(database, [experiment.id for experiment in found])
    items = [schemas.ExperimentSummary(**_facts(one, states[one.id])) for one in found]
    return Page(**paging.around(items, total))


@router.get(_ONE)
def get_experiment(experiment_id: str, service: Service) -> schemas.Experiment:
    """An experiment with its runs, each of which opens as any other does."""
    return _describe(service, experiment_id)


@router.patch(_ONE)
def rename_experiment(
    experiment: Stored, renaming: schemas.ExperimentRenaming, service: Service
) -> schemas.Experiment:
    """Gives it another name."""
    experiments.rename(service.database, experiment.id, renaming.name)
    return _describe(service, experiment.id)


@router.delete(_ONE, status_code=204)
def delete_experiment(experiment: Stored, service: Service) -> None:
    """Deletes it with its runs, and ends those that are under way."""
    experiments.remove(service.database, experiment.id)


@router.post(_ONE + "/stop")
def stop_experiment(experiment: Stored, service: Service) -> schemas.Experiment:
    """Drops the runs that wait, and asks the others to end with their best plans."""
    experiments.request_stop(service.database, experiment.id)
    return _describe(service, experiment.id)


@router.post(_ONE + "/again", status_code=202)
def repeat_experiment(
    experiment: Stored, response: Response, service: Queuing
) -> schemas.Experiment:
    """Queues the same design on the latest version, and on its what-if as that now is."""
    version = networks.latest_version(service.database, experiment.version.network_id)
    design, base = experiments.design_of(experiment), experiment.design["what_if"]
    what_if = _what_if(service, version, base["id"]) if base else None
    if what_if:
        design = design.model_copy(update={"changes": design.changes[base["changes"] :]})
    return _start(service, version, design, what_if, experiment.name, response)


@router.get(_VIEW)
def get_experiment_view(experiment_id: str, results: Read) -> schemas.ExperimentView:
    """Its charts and tables, as far as the runs have come."""
    blocks = Board(results.blocks).blocks(API + _VIEW.format(experiment_id=experiment_id))
    return schemas.ExperimentView(summary=results.summary, blocks=blocks)


@router.get(_VIEW + "/listings/{block}/rows")
def get_experiment_rows(results: Read, block: int, sorting: Sorted, paging: Paged) -> RowPage:
    """A page of the listing at position `block` of the view."""
    return row_page(Board(results.blocks).listing(block), sorting, paging)


@router.get(_VIEW + "/listings/{block}/csv", **downloads("csv"))
def download_experiment_rows(results: Read, block: int, sorting: Sorted) -> Response:
    """A listing of the view as CSV."""
    return csv_download(Board(results.blocks).listing(block), sorting, results.name)


@router.get(_ONE + "/export", **downloads("xlsx", "html", "csv", "json"))
def export_experiment(
    results: Read,
    extension: Annotated[Literal["xlsx", "html", "csv", "json"], Query(alias="format")] = "xlsx",
) -> Response:
    """What has been found so far: as a workbook, an offline report, its main table, or JSON."""
    return download(results.file(extension), results.name, extension)
