"""A run that draws a Pareto front: its points so far, their picture, and each as a plan."""

from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Response

from chainwright.api import schemas, schemas_views
from chainwright.api.boards import chart_block
from chainwright.api.context import API, FrontRun, Service
from chainwright.api.describing import describe_run
from chainwright.api.parameters import FrontChoices
from chainwright.planners import get_planner
from chainwright.planners.options import Options
from chainwright.store import runs
from chainwright.store.packing import json_of, point_id, unpack_front
from chainwright.views.front_charts import CHARTS
from chainwright.views.fronts import metric_facts, shown_front
from chainwright.wording import Units

router = APIRouter(tags=["fronts"])


@router.get("/runs/{run_id}/front", response_model=schemas.Front)
def get_front(run: FrontRun, service: Service) -> Response:
    """The front with the whole plan of each point, as far as the run has come."""
    return Response(json_of(runs.result(service.database, run.id)), media_type="application/json")


@router.get("/runs/{run_id}/front/view")
def get_front_view(
    run: FrontRun, choices: Annotated[FrontChoices, Query()]
) -> schemas_views.FrontView:
    """The points so far without their tables, narrowed by any limits, drawn and compared."""
    assert run.headline
    objectives = get_planner(run.version.planner).objectives
    limits = {o.name: limit for o in objectives if (limit := getattr(choices, o.limit)) is not None}
    units = Units(run.version.currency, run.version.unit)
    shown = shown_front(objectives, units, run.headline, limits)
    comparison = shown.compare(choices.base, choices.other)
    named = (comparison.base, comparison.other) if comparison else ()
    charts = CHARTS[choices.chart](shown, named) if shown.points else []
    return schemas_views.FrontView.model_validate(
        {
            "points": shown.points,
            "charts": [chart_block(chart) for chart in charts],
            "comparison": comparison,
            "metrics": metric_facts(run.headline["metrics"]),
        }
    )


@router.post("/runs/{run_id}/points/{point}", status_code=201)
def open_point(run: FrontRun, point: str, response: Response, service: Service) -> schemas.Run:
    """A point as a run that has ended, with a plan's views and downloads. It is made only once."""
    opened = runs.find_child(service.database, run.id, point)
    if opened is None:
        front = unpack_front(runs.result(service.database, run.id))
        plan = next((plan for plan in front.points if point_id(plan) == point), None)
        if plan is None:
            raise HTTPException(404, "The front has no such plan. A better one may have its place.")
        limits, objectives = plan.limits or {}, get_planner(run.version.planner).objectives
        options = Options.model_validate(
            {name: run.options[name] for name in ("gap", "seed", "threads", "backend")}
            | {"method": plan.method, "objective": plan.optimised}
            | {objective.limit: limits.get(objective.name) for objective in objectives}
        )
        opened = runs.add_point(service.database, run, plan, options)
    response.headers["Location"] = f"{API}/runs/{opened.id}"
    return describe_run(opened)
