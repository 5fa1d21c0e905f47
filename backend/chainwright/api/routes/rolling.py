"""Rolling a plan forward into the network of one period later."""

from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Response

from chainwright.api import schemas
from chainwright.api.context import EndedSolve, Service
from chainwright.api.routes.networks import add_network
from chainwright.engine.checking import check
from chainwright.planners import get_planner
from chainwright.planners.rolling import Rolling

router = APIRouter(tags=["runs"])


def _offered(run: EndedSolve, service: Service) -> Rolling[Any]:
    planner = get_planner(run.version.planner)
    if planner.rolling is None:
        raise HTTPException(404, f"A {planner.name} plan cannot be rolled forward.")
    if not service.shelf.plan(run.id).found:
        raise HTTPException(409, "The run found no plan to roll forward.")
    return planner.rolling


Offered = Annotated[Rolling[Any], Depends(_offered)]


@router.get("/runs/{run_id}/roll")
def get_roll_question(run: EndedSolve, rolling: Offered, service: Service) -> schemas.RollQuestion:
    """What to ask before rolling this plan forward."""
    question = rolling.question(service.shelf.checked(run.source).data)
    return schemas.RollQuestion.model_validate(question)


@router.post("/runs/{run_id}/roll", status_code=201)
def roll_forward(
    run: EndedSolve, rolling: Offered, answer: schemas.Roll, response: Response, service: Service
) -> schemas.NetworkDetail:
    """Stores a new network that starts one period later, with the plan's first period done."""
    shown = service.shelf.checked(run.source).shown(service.shelf.plan(run.id))
    network = rolling.next_network(shown, answer.demand, run.version.network.name)
    note = f"Rolled forward from {run.version.network.name}"
    return add_network(service, check(network), "", note, response)
