"""The limits of a sustainable network that could give way.

The model works many bounds out of its upper limits. So each of those is lifted from the data, and
comes back as plain rows. Lower limits stay: bounds that leave room for them leave room for less.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from chainwright.arrays import Floats, Ints
from chainwright.network.lookup import Lookup
from chainwright.optimize.elastic import Elastic
from chainwright.optimize.model import ABSENT
from chainwright.planners.aims import Objective
from chainwright.planners.easing import (
    Easing,
    Limit,
    demand_limit,
    forced_sites,
    max_stock_limit,
    min_order_limit,
    min_stock_limit,
)
from chainwright.planners.sustainable.ceilings import ample_ceilings
from chainwright.planners.sustainable.data import OBJECTIVES, Sustainable
from chainwright.planners.sustainable.model import SustainableModel
from chainwright.wording import number

_AT_SITES = "site product period"


def _lifting(part: str, **values: Floats) -> Callable[[Sustainable], Sustainable]:
    def lift(data: Any) -> Any:
        return replace(data, **{part: replace(getattr(data, part), **values)})

    return lift


def _unlimited(values: Floats) -> Floats:
    """What is 0 does not exist, and stays so."""
    return np.where(values > 0, np.inf, 0.0)


def _less_demand(data: Sustainable, elastic: Elastic) -> Ints:
    """What is not delivered earns nothing, and never comes back."""
    model: Any = elastic.model
    short = model.amounts(data.demand > 0)
    model.add(elastic.rows("demand"), short)
    (fewest, worn), lag = data.return_limits, min(data.lifetime, data.periods)
    elastic.drop("returns")
    for rows, rate in (
        (model.at_least(fewest, fewest > 0), data.products.return_rate),
        (model.at_most(worn, worn > 0), 1.0),
    ):
        model.add(rows[data.lanes.origin], elastic.columns("flow"))
        comes_back = (data.returns_as.T * rate)[..., None]
        model.add(rows[:, :, None, lag:], short[:, None, :, : data.periods - lag], comes_back)
    if unit := model.limit_units.get("min_npv"):
        sales = np.outer(data.products.price, data.margin_weight)
        model.add(elastic.rows("min_npv"), short, -sales / unit)
    none = model.at_least(0.0, data.demand > 0)
    model.add(none, short, -1.0)
    return none


def _through_sites(data: Sustainable, capacity: Floats, elastic: Elastic) -> Ints:
    rows = elastic.model.at_most(capacity * np.ones((2, 1, data.periods)))
    for way, end in zip(rows, (data.lanes.origin, data.lanes.destination), strict=True):
        elastic.model.add(way[end, None], elastic.columns("flow"))
    return rows


def _from_suppliers(data: Sustainable, elastic: Elastic) -> Ints:
    rows = elastic.model.at_most(data.supply, data.supply > 0)
    elastic.model.add(rows[data.lanes.origin], elastic.columns("flow"))
    return rows


def _by_mode(data: Sustainable, rows: Ints) -> Ints:
    own = np.arange(len(data.modes.names))[:, None] == data.lanes.mode
    return np.where(own[..., None], rows, ABSENT)


def _loads(data: Sustainable, elastic: Elastic) -> Ints:
    rows = elastic.model.at_most(
        data.modes.contract_load[data.lanes.mode, None] * np.ones(data.periods)
    )
    elastic.model.add(rows[:, None], elastic.columns("flow"), data.products.weight[:, None])
    return _by_mode(data, rows)


def _fleet(data: Sustainable, elastic: Elastic) -> Ints:
    row = elastic.model.at_most(data.fleet_budget)
    elastic.model.add(row, elastic.columns("trucks"), data.modes.vehicle_cost)
    return row


def _objective_limit(data: Sustainable, objective: Objective) -> Limit:
    name, upper = objective.limit, not objective.maximise
    reach, asked = ("needed", "available") if upper else ("available", "needed")
    return Limit(
        f"settings.{name}",
        "",
        data.aim.limits[objective.name],
        name,
        f"The {objective.title.lower()} can be brought to {{{reach}}}, and {name} is {{{asked}}}.",
        upper=upper,
        unit=lambda model: model.limit_units[name],
        shown=data.units.money if objective.in_money else number,
    )


def _upper_limits(data: Sustainable) -> list[Limit]:
    sites, modes, units, most_made = (
        data.sites,
        data.modes,
        data.units,
        data.technologies.max_output,
    )
    capacity = np.where(sites.of("customer"), np.inf, sites.capacity)[:, None]
    output = np.where(most_made > 0, most_made, np.inf)[:, None, None]
    return [
        Limit(
            "settings.fleet_budget",
            "",
            data.fleet_budget,
            partial(_fleet, data),
            "The trucks needed cost {needed}, and the fleet_budget is {available}.",
            upper=True,
            shown=units.money,
            lift=lambda data: replace(data, fleet_budget=np.inf),
        ),
        Limit(
            "sites.capacity",
            "_ site period",
            capacity,
            partial(_through_sites, data, capacity),
            "{site} would have to handle {needed}{when}, and its capacity is {available}.",
            upper=True,
            shown=units.quantity,
            lift=_lifting("sites", capacity=np.full(len(capacity), np.inf)),
        ),
        Limit(
            "technologies.max_output",
            "site technology product period",
            output,
            lambda elastic: elastic.bounds_as_rows("made", output, upper=True),
            "{technology} at {site} would have to make {needed}{of}{when}, and its max_output is {available}.",
            upper=True,
            shown=units.quantity,
            lift=_lifting("technologies", max_output=_unlimited(most_made)),
        ),
        Limit(
            "supply.capacity",
            _AT_SITES,
            np.where(data.supply > 0, data.supply, np.inf),
            partial(_from_suppliers, data),
            "{site} would have to supply {needed}{of}{when}, and has {available}.",
            "supply",
            upper=True,
            shown=units.quantity,
            shared="period",
            lift=lambda data: replace(data, supply=_unlimited(data.supply)),
        ),
        Limit(
            "sites.max_area",
            "site",
            np.where(sites.of("plant", "warehouse"), sites.max_area, np.inf),
            lambda elastic: elastic.bounds_as_rows("area", sites.max_area, upper=True),
            "{site} would need an area of {needed}, and its max_area is {available}.",
            upper=True,
            lift=_lifting("sites", max_area=np.full(len(capacity), np.inf)),
        ),
        Limit(
            "modes.contract_load",
            "mode _ period",
            modes.contract_load[:, None, None],
            partial(_loads, data),
            "{mode} would have to carry {needed} kg on a lane{when}, and its contract_load is {available} kg.",
            upper=True,
            lift=_lifting("modes", contract_load=np.full(len(modes.names), np.inf)),
        ),
        max_stock_limit(
            _AT_SITES,
            np.where(data.stocks.most > 0, data.stocks.most, np.inf),
            "stock",
            shown=units.quantity,
            lift=_lifting("stocks", most=_unlimited(data.stocks.most)),
        ),
    ]


def _lower_limits(data: Sustainable) -> list[Limit]:
    quantity = data.units.quantity
    return [
        min_order_limit(_AT_SITES, data.min_order, data.units),
        min_stock_limit(_AT_SITES, data.stocks.least, "min_stock", shown=quantity),
        Limit(
            "technologies.min_output",
            "site technology product period",
            data.technologies.min_output[:, None, None],
            "min_output",
            "{technology} at {site} can make {available}{of}{when}, and its min_output is {needed}.",
            shown=quantity,
        ),
        Limit(
            "modes.min_load",
            "mode _ period",
            data.modes.min_load[:, None, None],
            lambda elastic: _by_mode(data, elastic.rows("min_load")),
            "A trip by {mode}{when} would carry {available} kg, and its min_load is {needed} kg.",
            # All the trips of a lane share one row.
            exact=False,
        ),
        Limit(
            "products.return_rate",
            _AT_SITES,
            data.return_limits[0],
            "returns",
            "{site} must return {needed}{of}{when}, and {available} can be taken back.",
            shown=quantity,
            shared="product",
            scaled=("return_rate",),
            alone=True,
        ),
        forced_sites(
            "site",
            data.must_use & ~data.stocks.initial.any(axis=1),
            lambda elastic: elastic.columns("used"),
        ),
    ]


def easing(data: Sustainable, lookup: Lookup) -> Easing:
    limits = [
        *(_objective_limit(data, o) for o in OBJECTIVES if o.name in data.aim.limits),
        demand_limit(_AT_SITES, data.demand, partial(_less_demand, data), data.units.quantity),
        *_upper_limits(data),
        *_lower_limits(data),
    ]
    return Easing(partial(SustainableModel, ceilings=ample_ceilings(data)), limits)
