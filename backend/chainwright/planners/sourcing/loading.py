"""Reads a sourcing network's tables into arrays, and flags what cannot be used."""

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.network.lanes import read_lanes
from chainwright.network.lookup import Lookup, compact
from chainwright.planners.sourcing.data import Sourcing

_PROBABILITY_ROUNDING = 0.0151  # three scenarios of 0.33, or six of 0.167


def load(lookup: Lookup) -> Sourcing:
    farms, customers = lookup.sites("farm", "supplier"), lookup.sites("customer")
    products = lookup.products("finished", "raw", "feed", "recovered")
    named = lookup.names("scenarios")
    scenarios = named or ["Base"]
    lookup.require_sites("customer")
    if not {"farm", "supplier"} & set(lookup.network.table("sites")["kind"]):
        lookup.refuse("sites", "There is no farm.", "Add a site of kind farm or supplier.")

    demand = lookup.grid("demand", scenario=scenarios, product=products, site=customers)
    supply = lookup.grid("supply", scenario=scenarios, product=products, site=farms)
    lanes = read_lanes(lookup, farms, customers, scenario=scenarios, product=products)
    lane_cost = compact(lanes.cost_or_infinity)
    lane_cost = np.broadcast_to(lane_cost, (len(farms), len(customers), *lane_cost.shape[2:]))

    area, per_hectare = lookup.numbers("sites", "area", farms), supply.numbers("yield")
    grown = np.isfinite(per_hectare)
    _require_areas(lookup, farms, np.asarray(grown.any(axis=(0, 1))))
    harvest = np.minimum(
        supply.numbers("capacity"),
        np.where(grown, per_hectare, 0.0) * area + np.where(grown, 0.0, np.inf),
    )
    harvest = np.where(supply.listed, harvest, 0.0)
    return Sourcing(
        farms=farms,
        customers=customers,
        products=products,
        scenarios=scenarios,
        units=lookup.units,
        has_scenarios=bool(named),
        probability=_probabilities(lookup, scenarios),
        cost_factor=lookup.numbers("scenarios", "cost_factor", scenarios),
        contract_cost=lookup.numbers("sites", "fixed_cost", farms),
        must_contract=lookup.must_open(farms),
        may_contract=np.ones(len(farms), dtype=bool),
        quality_cost=lookup.setting("quality_cost") * (10 - _quality(lookup, farms)),
        harvest=harvest,
        min_order=np.minimum(supply.numbers("min_order"), harvest),
        price=np.array(supply.numbers("unit_cost"), order="C"),
        demand=np.array(demand.numbers("quantity"), order="C"),
        shortage_cost=np.array(demand.numbers("shortage_cost"), order="C"),
        lane_cost=np.array(lane_cost.transpose(2, 3, 0, 1), order="C"),
        max_contracts=int(min(lookup.setting("max_contracts"), len(farms))),
        max_share=float(lookup.setting("max_share")),
    )


def _require_areas(lookup: Lookup, farms: list[str], has_yield: Bools) -> None:
    sites = lookup.network.table("sites")
    areas = dict(zip(sites["site"], sites["area"], strict=True))
    for farm, needed in zip(farms, has_yield, strict=True):
        if needed and areas[farm] is None:
            message = f"{farm} has a yield per hectare, but no area."
            remedy = "Fill in its area, or give its harvest as capacity in supply."
            lookup.flag("error", "sites", farm, "area", message, remedy)


def _quality(lookup: Lookup, farms: list[str]) -> Floats:
    rating = lookup.numbers("sites", "quality", farms)
    rated = ~np.isnan(rating)
    return np.where(rated, rating, rating[rated].mean() if rated.any() else 10.0)


def _probabilities(lookup: Lookup, scenarios: list[str]) -> Floats:
    given = lookup.numbers("scenarios", "probability", scenarios)
    blank = np.isnan(given)
    for index in np.flatnonzero(blank & ~blank.all()):
        message = f"{scenarios[index]} has no probability, though other scenarios have."
        remedy = "Fill in every probability, or none for equally likely scenarios."
        lookup.flag("error", "scenarios", scenarios[index], "probability", message, remedy)
    if not blank.any():
        if abs(given.sum() - 1) <= _PROBABILITY_ROUNDING:
            return given / given.sum()
        message = f"The probabilities sum to {given.sum():.6g}."
        lookup.flag(
            "error", "scenarios", scenarios[-1], "probability", message, "Make them sum to 1."
        )
    return np.full(len(scenarios), 1 / len(scenarios))
