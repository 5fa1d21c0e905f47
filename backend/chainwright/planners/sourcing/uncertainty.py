"""What planning for the scenarios is worth (VSS), and what a perfect forecast would be (EVPI)."""

from dataclasses import replace
from typing import Any

import numpy as np

from chainwright.arrays import Floats
from chainwright.optimize.search import Search
from chainwright.planners.planner import Shown
from chainwright.planners.sourcing.data import Sourcing
from chainwright.planners.sourcing.tables import contracts_in
from chainwright.views import charts
from chainwright.views.blocks import Block, Chart, Fact, Facts, Note
from chainwright.wording import listing

_EXACT_GAP = 1e-6


def _average_year(data: Sourcing) -> Sourcing:
    """One scenario in which every number is its expectation."""
    likely = data.only(np.flatnonzero(data.probability))

    def mean(values: Floats) -> Floats:
        return np.tensordot(likely.probability, values, 1)[None]

    lanes = likely.lane_cost
    if len(lanes) == 1:
        factor = mean(likely.cost_factor)
    else:  # a lane costs its mean over the scenarios in which it runs
        runs, factor = np.isfinite(lanes), np.ones(1)
        spent = mean(np.where(runs, lanes, 0.0) * likely.cost_factor[:, None, None, None])
        lanes = np.divide(
            spent, mean(runs * 1.0), out=np.full_like(spent, np.inf), where=runs.any(axis=0)
        )
    return replace(
        likely,
        scenarios=["Average"],
        probability=np.ones(1),
        cost_factor=factor,
        lane_cost=lanes,
        harvest=mean(likely.harvest),
        min_order=mean(likely.min_order),
        price=mean(likely.price),
        demand=mean(likely.demand),
        shortage_cost=mean(likely.shortage_cost),
    )


def compute(shown: Shown[Sourcing], search: Search) -> dict[str, Any]:
    from chainwright.planners.sourcing.auto import branch_on_contracts
    from chainwright.planners.sourcing.shipping import Shipper

    data, count = shown.data, len(shown.data.scenarios)
    result: dict[str, Any] = {
        "average_farms": None,
        "average_cost": None,
        "fails_in": [],
        "foresight_cost": None,
    }
    if count == 1 or not data.farms:
        return result | {"exact": True}
    average = search.part(seconds=search.seconds_left / 3, target_gap=_EXACT_GAP)
    branch_on_contracts(_average_year(data), average)
    exact = average.proven or average.infeasible
    if average.has_plan:
        contracted = contracts_in(data, average.candidates[-1].tables())
        alone = [
            Shipper(data.only(np.array([s])), search.part()).cost(contracted) for s in range(count)
        ]
        result["average_farms"] = [data.farms[farm] for farm in np.flatnonzero(contracted)]
        result["fails_in"] = [data.scenarios[s] for s in np.flatnonzero(np.isinf(alone))]
        result["average_cost"] = None if result["fails_in"] else float(data.probability @ alone)

    foreseen = []
    for scenario in range(count):
        known = search.part(
            seconds=2 * search.seconds_left / (count - scenario + 1), target_gap=_EXACT_GAP
        )
        branch_on_contracts(data.only(np.array([scenario])), known)
        if search.over or not known.has_plan:
            return result | {"exact": False}
        foreseen.append(known.best)
        exact &= known.proven
        search.step()
    return result | {"foresight_cost": float(data.probability @ foreseen), "exact": exact}


def show(shown: Shown[Sourcing], result: dict[str, Any]) -> list[Block]:
    data, cost, money = shown.data, shown.plan.objective or 0.0, shown.data.units.money
    if len(data.scenarios) == 1:
        return [
            Note(
                "This network has one scenario, so nothing in it is uncertain. Add scenarios to see their worth."
            )
        ]
    average, foresight, fails_in = (
        result["average_cost"],
        result["foresight_cost"],
        result["fails_in"],
    )
    saving = "Unknown" if average is None else money(average - cost)
    facts = [
        Fact(
            "Value of planning for uncertainty (VSS)",
            "Essential" if fails_in else saving,
            "against a plan for the average year",
        ),
        Fact(
            "Value of a perfect forecast (EVPI)",
            "Unknown" if foresight is None else money(cost - foresight),
            "the most that any forecast could save",
        ),
    ]
    blocks: list[Block] = [Facts(facts)]
    if (farms := result["average_farms"]) is not None:
        outcome = f" That breaks the rules in {listing(fails_in)}." if fails_in else ""
        blocks.append(
            Note(
                f"A plan for the average year would contract {listing(farms, 8) or 'no farm'}.{outcome}"
            )
        )
    costs = {
        "Plan for the average year": average,
        "This plan": cost,
        "With a perfect forecast": foresight,
    }
    known = {label: value for label, value in costs.items() if value is not None}
    bars = charts.ranked_bars(
        list(known), list(known.values()), [money(value) for value in known.values()]
    )
    blocks.append(Chart("Expected cost", bars))
    if not result["exact"] or shown.plan.status != "optimal":
        blocks.append(
            Note("Not every plan behind these figures is proven best, so they are estimates.")
        )
    return blocks
