"""The limits of a livestock network that could give way."""

from functools import partial

import numpy as np

from chainwright.network.lookup import Lookup
from chainwright.optimize.elastic import Elastic
from chainwright.planners.easing import (
    Easing,
    Limit,
    demand_limit,
    max_stock_limit,
    min_stock_limit,
    unserved_at_a_cost,
)
from chainwright.planners.livestock.data import Livestock
from chainwright.planners.livestock.model import LivestockModel
from chainwright.wording import counted, number


def _animals(head: float) -> str:
    return f"{number(head)} animals"


def _herds(herds: float) -> str:
    return counted(round(herds), "herd")


def easing(data: Livestock, lookup: Lookup) -> Easing:
    pens, silos, plant, mill = data.pens, data.silos, {"site": data.plant}, {"site": data.mill}
    per_head = [data.unit_cost * data.diet.sum(), pens.holding_cost * data.periods]
    waiver = unserved_at_a_cost(
        data.units, data.demand, data.shortage_cost, per_head, data.setup_cost.sum()
    )
    required = np.where(np.isinf(data.shortage_cost), data.demand, 0.0)
    lower_bounds = partial(partial, Elastic.bounds_as_rows, upper=False)
    limits = [
        demand_limit("period", required, "animals", _animals, at=plant, waiver=waiver),
        Limit(
            "sites.capacity",
            "period",
            data.mill_capacity,
            "mill_capacity",
            "The feed{when} takes {needed} of capacity at {site}, which has {available}.",
            upper=True,
            at=mill,
            drops=("made_if_set_up",),
        ),
        Limit(
            "settings.min_cycles",
            "farm",
            float(lookup.setting("min_cycles")),
            "min_cycles",
            "There is room for {available} at {site}, and min_cycles asks for {needed}.",
            shown=_herds,
        ),
        Limit(
            "sites.status",
            "farm",
            1.0 * lookup.must_open(data.farms),
            "min_cycles",
            "The status of {site} makes it raise a herd, and there is no room for one.",
            title="Let the plan do without {names}",
            alone=True,
        ),
        Limit(
            "starts",
            "farm period",
            1.0 * data.agreed,
            lower_bounds(name="start", limit=1.0 * data.agreed),
            "The herd that {site} has agreed to start{when} does not fit.",
            title="Give up agreed starts at {names}",
        ),
        min_stock_limit(
            "period",
            pens.least,
            lower_bounds(name="waiting", limit=pens.least),
            at=plant,
            shown=_animals,
        ),
        max_stock_limit("period", pens.most, "waiting", at=plant, shown=_animals),
        min_stock_limit(
            "feed period",
            silos.least,
            lower_bounds(name="feed_stock", limit=silos.least),
            at=mill,
            shown=data.units.quantity,
        ),
        max_stock_limit(
            "feed period", silos.most, "feed_stock", at=mill, shown=data.units.quantity
        ),
        Limit(
            "storage.initial_stock",
            "",
            float(pens.initial),
            lambda elastic: elastic.rows("animals")[0],
            "{site} would have to start with {needed}, and has {available}.",
            upper=True,
            unit=-1.0,
            shown=_animals,
            at=plant,
            alone=True,
        ),
        Limit(
            "storage.initial_stock",
            "feed",
            silos.initial,
            lambda elastic: elastic.rows("feed_balance")[:, 0],
            "{site} would have to start with {needed}{of}, and has {available}.",
            upper=True,
            unit=-1.0,
            shown=data.units.quantity,
            at=mill,
        ),
    ]
    return Easing(LivestockModel, limits, ("set_up",))
