"""The limits of an expansion network that could give way. Demand is none: it may go unserved."""

from functools import partial

import numpy as np

from chainwright.arrays import Ints, finite
from chainwright.network.changes import Change
from chainwright.network.lookup import Lookup
from chainwright.optimize.elastic import Elastic
from chainwright.planners.easing import Easing, Limit, forced_sites, min_order_limit
from chainwright.planners.expansion.data import Budget, Expansion
from chainwright.planners.expansion.model import ExpansionModel
from chainwright.planners.shortfalls import Remedy
from chainwright.wording import percent

_NO_BUDGET = Remedy(
    title="Plan without a budget", changes=[Change(action="remove", table="funding")]
)


def _more_funding(budget: Budget, elastic: Elastic) -> Ints:
    model, years = elastic.model, len(budget.funding)
    extra, none = model.amounts(np.ones(years)), model.at_most(np.zeros(years))
    reaches = np.tri(years) if budget.cumulative else np.eye(years)
    model.add(elastic.rows("budget")[:, None], extra, -reaches)
    model.add(none, extra)
    return none


def easing(data: Expansion, lookup: Lookup) -> Easing:
    sites, plants, units = data.facilities, len(data.plants), data.units
    stocked = np.concatenate([np.zeros(plants, dtype=bool), data.stocks.initial.any(axis=1)])
    capacity = finite(sites.capacity[:plants, None])
    limits = [
        Limit(
            "sites.min_utilisation",
            "plant period",
            data.min_use[:, None],
            "min_utilisation",
            "{site} can run at {available} of its capacity{when}, and its min_utilisation is {needed}.",
            unit=1 / np.where(capacity > 0, capacity, 1.0),
            shown=percent,
            exact=not sites.has_option[:plants].any(),
        ),
        forced_sites(
            "site", sites.must_open.any(axis=1) & ~stocked, lambda elastic: elastic.columns("open")
        ),
        Limit(
            "sites.capacity",
            "warehouse period",
            sites.capacity[plants:, None],
            "volume",
            "{site} would need a capacity of {needed}{when}, and has {available}.",
            upper=True,
        ),
        Limit(
            "supply.capacity",
            "supplier raw period",
            np.where(data.supply > 0, data.supply, np.inf),
            "supply",
            "{site} would have to supply {needed}{of}{when}, and has {available}.",
            "supply",
            upper=True,
            shown=units.quantity,
            shared="period",
            exact=not data.min_order.any(),
        ),
        min_order_limit("supplier raw period", data.min_order, units),
    ]
    if data.budget:
        message = "Year {year} needs funding of {needed}, and has {available}."
        rows = partial(_more_funding, data.budget)
        limits.insert(
            0,
            Limit(
                "funding.amount",
                "year",
                data.budget.funding,
                rows,
                message,
                "funding",
                upper=True,
                shown=units.money,
                removal=_NO_BUDGET,
            ),
        )
    return Easing(ExpansionModel, limits, shipments=data.shipments)
