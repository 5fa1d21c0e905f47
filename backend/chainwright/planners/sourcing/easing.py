"""The limits of a sourcing network that could give way."""

import math
from dataclasses import replace

import numpy as np

from chainwright.network.lookup import Lookup
from chainwright.planners.easing import (
    Easing,
    Limit,
    demand_limit,
    forced_sites,
    min_order_limit,
    unserved_at_a_cost,
)
from chainwright.planners.sourcing.data import Sourcing
from chainwright.planners.sourcing.model import SourcingModel
from chainwright.wording import percent


def easing(data: Sourcing, lookup: Lookup) -> Easing:
    units, per_unit = (
        data.units,
        [data.lane_cost * data.cost_factor.max(), data.price, data.quality_cost],
    )
    fixed = data.contract_cost.sum() * len(data.scenarios)
    limits = [
        demand_limit(
            "scenario product customer",
            data.required,
            "demand",
            units.quantity,
            unit=np.where(data.demand > 0, data.demand, 1.0),
            drops=("enough_harvest",),
            waiver=unserved_at_a_cost(units, data.demand, data.shortage_cost, per_unit, fixed),
        ),
        Limit(
            "settings.max_contracts",
            "",
            data.max_contracts if data.max_contracts < len(data.farms) else np.inf,
            "max_contracts",
            "It takes {needed} contracts to meet every rule, and max_contracts is {available}.",
            upper=True,
            title="Allow {value} contracts",
        ),
        Limit(
            "supply.capacity",
            "scenario product farm",
            np.where(data.harvest > 0, data.harvest, np.inf),
            "harvest",
            "{site} would have to supply {needed}{of}{when}, and has {available}.",
            "harvest",
            upper=True,
            shown=units.quantity,
            shared="scenario",
            drops=("enough_harvest",),
            scaled=("capacity", "yield"),
            # A minimum order that is above the harvest grows with it.
            exact=not data.min_order.any(),
        ),
        Limit(
            "settings.max_share",
            "scenario product _ customer",
            data.max_share if data.max_share < 1 else np.inf,
            lambda elastic: elastic.bounds_as_rows("share", data.max_share, upper=True),
            "{site} must buy {needed} of its demand{of}{when} from one farm, and max_share is {available}.",
            upper=True,
            shown=percent,
            lift=lambda data: replace(data, max_share=1.0),
        ),
        min_order_limit("scenario product farm", data.min_order, units),
        forced_sites("farm", data.must_contract, lambda elastic: elastic.columns("contract")[0]),
    ]
    easing = Easing(SourcingModel, limits, shipments=math.prod(data.shape))
    if data.min_order.any() or data.max_contracts < len(data.farms):
        return easing
    return replace(easing, harmless=("contract",), implied=("under_contract",))
