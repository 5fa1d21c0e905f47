"""The limits of a distribution network that could give way."""

from dataclasses import replace
from functools import partial

import numpy as np

from chainwright.network.lookup import Lookup
from chainwright.optimize.search import Tables
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.model import DistributionModel
from chainwright.planners.distribution.tables import Flows, plan_tables
from chainwright.planners.easing import (
    Easing,
    Limit,
    demand_limit,
    forced_sites,
    max_stock_limit,
    min_stock_limit,
    unserved_at_a_cost,
)


def _idle(data: Distribution) -> Tables:
    lanes = (data.inbound, data.outbound, data.direct)
    return plan_tables(data, Flows(*(np.zeros(leg.shape) for leg in lanes)))


def easing(data: Distribution, lookup: Lookup) -> Easing:
    stocks, quantity = data.stocks, data.units.quantity
    per_unit = [data.unit_cost, data.inbound, data.outbound, data.direct, stocks.holding_cost]
    fixed = data.plant_cost.sum() + data.warehouse_cost.sum() + data.setup_cost.sum() * data.periods
    waiver = unserved_at_a_cost(data.units, data.demand, data.shortage_cost, per_unit, fixed)
    limits = [
        demand_limit("customer product period", data.required, "demand", quantity, waiver=waiver),
        Limit(
            "sites.capacity",
            "plant period",
            data.plant_capacity[:, None],
            "plant_capacity",
            "{site} would need a capacity of {needed}{when}, and has {available}.",
            upper=True,
        ),
        Limit(
            "sites.capacity",
            "warehouse period",
            data.warehouse_capacity[:, None],
            "warehouse_capacity",
            "{site} would have to ship {needed}{when}, and can ship {available}.",
            upper=True,
            shown=quantity,
        ),
        min_stock_limit("warehouse product period", stocks.least, "min_stock", shown=quantity),
        max_stock_limit("warehouse product period", stocks.most, "stock", shown=quantity),
        forced_sites(
            "warehouse",
            data.warehouse_forced & ~stocks.initial.any(axis=1),
            lambda elastic: elastic.columns("open"),
        ),
    ]
    easing = Easing(
        DistributionModel,
        limits,
        ("used", "runs"),
        shipments=data.shipments,
        idle=partial(_idle, data),
    )
    if stocks.least.any():
        return easing
    return replace(easing, harmless=("used", "runs", "open"), implied=("ships_if_open",))
