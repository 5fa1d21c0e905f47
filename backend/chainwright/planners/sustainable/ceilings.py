"""Finite limits for what the data leave unlimited, and the refusal of an objective that has none."""

from dataclasses import replace

import numpy as np

from chainwright.arrays import Ints, finite
from chainwright.optimize import solver
from chainwright.optimize.program import Program, Solution
from chainwright.optimize.search import Search
from chainwright.planners.options import InvalidOptions
from chainwright.planners.sustainable.data import Sustainable
from chainwright.planners.sustainable.model import Ceilings, SustainableModel

_MARGIN = 3.0


def _needed(data: Sustainable) -> Ceilings:
    """Generous for a plan that does nothing for its own sake."""
    plants, weight = data.sites.of("plant").sum(), data.products.weight
    forced = 2 * plants * len(weight) * data.periods * data.technologies.min_output.max(initial=0.0)
    forced += (
        data.min_order.sum() / data.recipe[data.recipe > 0].min(initial=1.0)
        + data.stocks.least.sum()
    )
    forced += len(data.sites.names) * (
        1 + data.modes.min_load.max(initial=0.0) / weight[weight > 0].min(initial=np.inf)
    )
    finished = data.demand.sum() + data.stocks.initial.sum() + forced
    units = _MARGIN * finished * (1 + data.recipe.sum(axis=2).max(initial=0.0))
    return Ceilings(
        units, max(2 * units * data.products.volume.max(initial=0.0), data.sites.min_area.max())
    )


def _rewards_waste(data: Sustainable) -> bool:
    impacts = data.impacts
    credits = any(
        (part < 0).any()
        for part in (impacts.area, impacts.supply, impacts.technology, impacts.transport)
    )
    matters = {data.aim.objective, *data.aim.limits}
    return "social" in matters or ("environment" in matters and credits)


def _remedy(growing: list[str]) -> str:
    limits = {
        "trucks": "a fleet_budget and a vehicle_cost",
        "area": "a max_area for each plant and warehouse",
        "flows": "a capacity for each site",
    }
    return f"Set min_npv, or {' and '.join(limits[name] for name in growing)}."


def _widest(data: Sustainable) -> Ceilings:
    needed, sites = _needed(data), data.sites
    return Ceilings(
        max(needed.units, finite(sites.capacity).max()),
        max(needed.area, finite(sites.max_area).max()),
    )


def _for_jobs(data: Sustainable) -> dict[str, float]:
    """How much of each thing would make all the jobs that are asked for."""
    sites, modes = data.sites, data.modes
    jobs = max(data.aim.limits.get("social", 0.0), 0.0) / max(
        (sites.working_conditions / sites.gdp_index).min(), 1e-3
    )
    per_km = (
        modes.workers_per_kg_km[modes.workers_per_kg_km > 0].min(initial=np.inf)
        * data.per_year
        / data.periods
    )
    shortest = data.lanes.distance[data.lanes.distance > 0].min(
        initial=np.inf
    ) * data.products.weight[data.products.weight > 0].min(initial=np.inf)
    return {
        "flows": jobs / (per_km * shortest),
        "area": jobs / sites.workers_per_area[sites.workers_per_area > 0].min(initial=np.inf),
        "trucks": 1e4 + jobs / modes.workers[modes.workers > 0].min(initial=np.inf),
    }


def ample_ceilings(data: Sustainable) -> Ceilings:
    """Enough for some plan, if there is one. They take no solve, so they suit a network without any."""
    if not _rewards_waste(data):
        return _needed(data)
    widest, more = _widest(data), _for_jobs(data)
    return Ceilings(
        widest.units + more["flows"], widest.area + more["area"], np.ceil(more["trucks"])
    )


def _settled(program: Program, search: Search) -> Solution:
    """A ceiling taken from an unanswered solve would cut plans off, and so falsify every proof."""
    for backend in ("highs", "scip"):
        answer = solver.solve(program, search.part(), backend=backend)
        if answer.status != "unknown" or search.over:
            return answer
    raise InvalidOptions(
        "The solvers cannot work out how large a plan may grow, as the network's numbers differ "
        "too much in size. Give every site a capacity and a max_area, and set a fleet_budget and "
        "each truck's vehicle_cost."
    )


def build_model(data: Sustainable, search: Search) -> SustainableModel:
    """The whole model. Raises InvalidOptions if its objective can grow without end."""
    needed, sites, modes = _needed(data), data.sites, data.modes
    trucks = modes.kind == "truck"
    limited = np.isfinite(sites.capacity).all() and np.isfinite(sites.max_area).all()
    limited = limited and np.isfinite(data.fleet_budget) and (modes.vehicle_cost[trucks] > 0).all()
    if not _rewards_waste(data):
        return SustainableModel(data, needed)
    widest = _widest(data)
    if limited:
        return SustainableModel(data, widest)

    loose = SustainableModel(data, Ceilings())
    program = loose.program().relaxed()

    def most(columns: Ints) -> float:
        total = np.bincount(columns[columns >= 0], minlength=loose.size).astype(float)
        answer = _settled(replace(program, maximise=True, cost=total, offset=0.0), search)
        return np.inf if answer.status == "unbounded" else answer.objective if answer.found else 0.0

    reach = {name: most(getattr(loose.variables, name)) for name in ("flows", "area", "trucks")}
    growing = [name for name, value in reach.items() if np.isinf(value)]
    if growing and _settled(program, search).status == "unbounded":
        raise InvalidOptions(
            f"Nothing limits the {data.aim.objective} objective: pointless building and shipping would "
            f"improve it without end. {_remedy(growing)}"
        )
    # What is still unlimited serves only to meet a limit on jobs, so that limit caps it.
    by_jobs = _for_jobs(data)
    units, area, fleet = (by_jobs[name] if name in growing else reach[name] for name in reach)
    return SustainableModel(
        data, Ceilings(widest.units + units, widest.area + area, np.ceil(fleet))
    )
