"""Reads an expansion network's tables into arrays, and flags what cannot be used."""

import numpy as np

from chainwright.arrays import Floats
from chainwright.network.lanes import read_lanes
from chainwright.network.lookup import Lookup, compact
from chainwright.planners.expansion.data import Budget, Expansion, Facilities
from chainwright.planners.stocks import Stocks, read_stocks


def load(lookup: Lookup) -> Expansion:
    kinds = ("plant", "warehouse", "customer")
    suppliers, (plants, warehouses, customers) = (
        lookup.sites("supplier", "farm"),
        map(lookup.sites, kinds),
    )
    lookup.require_sites(*kinds)
    raws, products = lookup.raw_and_finished()
    calendar, per_year = lookup.calendar, int(lookup.setting("periods_per_year"))
    if len(calendar) % per_year:
        message = (
            f"The horizon of {len(calendar)} periods is not a whole number of years of {per_year}."
        )
        remedy = "Change periods or periods_per_year."
        lookup.report.add(
            lookup.network.setting_problem("error", "periods_per_year", message, remedy)
        )
    years = -(-len(calendar) // per_year)

    supply = lookup.grid("supply", site=suppliers, product=raws, period=calendar)
    capacity, min_order = (
        np.where(supply.listed, supply.numbers("capacity"), 0.0),
        supply.numbers("min_order"),
    )
    supply.flag(
        "warning",
        min_order > capacity,
        "min_order",
        "It is above the capacity, so nothing can be bought.",
        "Check both.",
    )
    making = lookup.grid("production", site=plants, product=products, period=calendar)
    stocks = read_stocks(lookup, warehouses, products)
    inbound = read_lanes(lookup, plants, warehouses, product=products, period=calendar)
    deliveries = inbound.grid.numbers("deliveries")
    inbound.grid.flag(
        "error",
        compact(deliveries) <= 0,
        "deliveries",
        "There must be some deliveries.",
        "Use a number above 0.",
    )
    facilities = _facilities(lookup, plants, warehouses, stocks, years)
    min_use, max_use = _utilisation(lookup, plants, facilities)
    return Expansion(
        suppliers=suppliers,
        plants=plants,
        warehouses=warehouses,
        customers=customers,
        raws=raws,
        products=products,
        calendar=calendar,
        units=lookup.units,
        year_of=np.arange(len(calendar)) // per_year,
        discount=(1.0 + lookup.setting("interest_rate")) ** -np.arange(years),
        budget=_budget(lookup, years),
        facilities=facilities,
        min_use=min_use,
        max_use=max_use,
        supply=np.where(min_order > capacity, 0.0, capacity),
        min_order=np.where(min_order > capacity, 0.0, min_order),
        raw_price=np.array(supply.numbers("unit_cost")),
        recipe=np.array(lookup.grid("recipes", product=products, input=raws).numbers("quantity")),
        can_make=np.array(making.listed),
        unit_cost=np.array(making.numbers("unit_cost")),
        workload=np.array(making.numbers("workload")),
        price=lookup.numbers("products", "price", products),
        volume=lookup.numbers("products", "volume", products),
        stocks=stocks,
        demand=np.array(
            lookup.grid("demand", site=customers, product=products, period=calendar).numbers(
                "quantity"
            )
        ),
        procuring=read_lanes(
            lookup, suppliers, plants, product=raws, period=calendar
        ).cost_or_infinity,
        inbound=inbound.cost_or_infinity,
        deliveries=deliveries,
        outbound=read_lanes(
            lookup, warehouses, customers, product=products, period=calendar
        ).cost_or_infinity,
    )


def _facilities(
    lookup: Lookup, plants: list[str], warehouses: list[str], stocks: Stocks, years: int
) -> Facilities:
    names = plants + warehouses
    public = np.array(
        [False] * len(plants)
        + [o == "public" for o in lookup.texts("sites", "ownership", warehouses)],
        dtype=bool,
    )
    built = [name for name, hired in zip(names, public, strict=True) if not hired]

    def of_built(values: Floats, otherwise: float) -> Floats:
        spread = np.full((len(names), *values.shape[1:]), otherwise)
        spread[~public] = values
        return spread

    existing = np.array(lookup.texts("sites", "status", names), dtype=object) == "existing"
    must_open = np.repeat(existing[:, None], years, axis=1)
    must_open[:, -1] |= lookup.must_open(names)
    must_open[len(plants) :, 0] |= stocks.initial.sum(axis=1) > 0
    capacity, ceiling = (
        of_built(lookup.numbers("sites", c, built), np.inf) for c in ("capacity", "max_capacity")
    )
    for site in np.flatnonzero(np.isfinite(capacity) & (capacity > ceiling)):
        lookup.flag(
            "error",
            "sites",
            names[site],
            "max_capacity",
            "It is below the site's capacity.",
            "Raise it, or leave it blank.",
        )
    options = [
        name for name in dict.fromkeys(lookup.network.table("options")["option"]) if name
    ] or ["Extension"]
    grid = lookup.grid("options", site=built, option=options)
    return Facilities(
        names=names,
        public=public,
        existing=existing,
        must_open=must_open,
        capacity=np.minimum(capacity, ceiling),
        max_capacity=ceiling,
        opening_cost=of_built(lookup.numbers("sites", "opening_cost", built), 0.0) * ~existing,
        fixed_cost=lookup.numbers("sites", "fixed_cost", names),
        options=options,
        has_option=of_built(grid.listed.astype(float), 0.0) > 0,
        option_capacity=of_built(grid.numbers("capacity"), 0.0),
        option_cost=of_built(grid.numbers("opening_cost"), 0.0),
        option_fixed_cost=of_built(grid.numbers("fixed_cost"), 0.0),
    )


def _utilisation(
    lookup: Lookup, plants: list[str], facilities: Facilities
) -> tuple[Floats, Floats]:
    least, most = (
        lookup.numbers("sites", column, plants) for column in ("min_utilisation", "max_utilisation")
    )
    for plant, name in enumerate(plants):
        if least[plant] > most[plant]:
            lookup.flag(
                "error",
                "sites",
                name,
                "min_utilisation",
                "It is above max_utilisation.",
                "Lower it.",
            )
        if least[plant] > 0 and np.isinf(facilities.capacity[plant]):
            message = f"{name} has a min_utilisation, but no capacity for it to be a share of."
            lookup.flag("error", "sites", name, "capacity", message, "Fill in its capacity.")
    return least, most


def _budget(lookup: Lookup, years: int) -> Budget | None:
    if "funding" not in lookup.network.tables:
        return None
    return Budget(
        funding=np.array(lookup.grid("funding", year=range(1, years + 1)).numbers("amount")),
        keep=(1 - lookup.setting("tax_rate")) * (1 - lookup.setting("dividend_share")),
        cumulative=lookup.setting("budget_rule") == "cumulative",
    )
