"""Reads a sustainable network's tables into arrays, and flags what cannot be used."""

from collections.abc import Sequence
from dataclasses import fields
from typing import TypeVar

import numpy as np

from chainwright.arrays import Array, Bools, Floats
from chainwright.network.lanes import read_lanes
from chainwright.network.lookup import Lookup
from chainwright.planners.aims import Aim
from chainwright.planners.stocks import Stocks, read_stocks
from chainwright.planners.sustainable.data import (
    ACTIVITIES,
    KINDS,
    OBJECTIVES,
    Impacts,
    LaneList,
    Modes,
    Products,
    Sites,
    Sustainable,
    Technologies,
)

Columns = TypeVar("Columns", Sites, Products, Technologies, Modes)


def _spread(values: Array, where: Bools, otherwise: float = 0.0) -> Floats:
    """Values for the marked entries of a first axis, and `otherwise` for the rest."""
    spread = np.full((len(where), *values.shape[1:]), otherwise)
    spread[where] = values
    return spread


def _pick(names: Sequence[str], where: Bools) -> list[str]:
    return [name for name, chosen in zip(names, where, strict=True) if chosen]


def _columns(
    lookup: Lookup,
    shape: type[Columns],
    table: str,
    names: list[str],
    applies: dict[str, Sequence[str]],
) -> Columns:
    """Reads each column of `shape`. Those in `applies` are 0 but for rows of the given kinds."""
    kind = np.array(lookup.texts(table, "kind", names), dtype=object)
    numbers = {}
    for column in fields(shape)[2:]:
        where = (
            np.isin(kind, applies[column.name])
            if column.name in applies
            else np.ones(len(names), dtype=bool)
        )
        numbers[column.name] = _spread(
            lookup.numbers(table, column.name, _pick(names, where)), where
        )
    return shape(names, kind, **numbers)


def load(lookup: Lookup) -> Sustainable:
    lookup.require_sites("plant", "customer")
    run = [kind for kind in KINDS if kind != "customer"]
    built = dict.fromkeys(
        ("min_area", "max_area", "area_cost", "workers_per_area"), ("plant", "warehouse")
    )
    sites = _columns(
        lookup,
        Sites,
        "sites",
        lookup.sites(*KINDS),
        {**built, **dict.fromkeys(("capacity", "fixed_cost", "workers"), run)},
    )
    products = _columns(
        lookup,
        Products,
        "products",
        lookup.products("raw", "finished", "recovered"),
        {"return_rate": ["finished"]},
    )
    products.kind[np.isin(products.names, lookup.raw_and_finished()[0])] = "raw"
    technologies = _columns(lookup, Technologies, "technologies", lookup.names("technologies"), {})
    modes = _columns(
        lookup,
        Modes,
        "modes",
        lookup.names("modes"),
        dict.fromkeys(("speed", "hours", "vehicle_cost", "workers"), ("truck",)),
    )
    _check_ranges(lookup, sites, technologies, modes)
    calendar, finished, raw = lookup.calendar, products.kind == "finished", products.kind == "raw"

    def everywhere(values: Array, at: Bools, of: Bools, otherwise: float = 0.0) -> Floats:
        return _spread(_spread(values.swapaxes(0, 1), of, otherwise).swapaxes(0, 1), at, otherwise)

    selling, buying, storing = (
        sites.of("supplier"),
        sites.of("customer"),
        sites.of("plant", "warehouse"),
    )
    goods = _pick(products.names, finished)
    supply = lookup.grid(
        "supply",
        site=_pick(sites.names, selling),
        product=_pick(products.names, raw),
        period=calendar,
    )
    demand = lookup.grid("demand", site=_pick(sites.names, buying), product=goods, period=calendar)
    recipes = lookup.grid(
        "recipes", product=goods, technology=technologies.names, input=products.names
    )
    held = read_stocks(lookup, _pick(sites.names, storing), goods)
    stocks = Stocks(
        *(everywhere(getattr(held, part.name), storing, finished) for part in fields(held))
    )
    limits = {
        o.name: float(limit) for o in OBJECTIVES if (limit := lookup.setting(o.limit)) is not None
    }
    return Sustainable(
        sites=sites,
        products=products,
        technologies=technologies,
        modes=modes,
        lanes=_lanes(lookup, sites, products, modes),
        impacts=_impacts(lookup, sites, products, technologies, modes),
        calendar=calendar,
        units=lookup.units,
        aim=Aim("npv", limits),
        must_use=(lookup.must_open(sites.names) | stocks.initial.any(axis=1)) & ~buying,
        has_recipe=_spread(recipes.listed.max(axis=2, initial=False), finished).T > 0,
        recipe=_spread(recipes.numbers("quantity"), finished).swapaxes(0, 1),
        supply=everywhere(np.where(supply.listed, supply.numbers("capacity"), 0.0), selling, raw),
        min_order=everywhere(supply.numbers("min_order"), selling, raw),
        raw_price=everywhere(supply.numbers("unit_cost"), selling, raw),
        demand=everywhere(demand.numbers("quantity"), buying, finished),
        stocks=stocks,
        returns_as=_returns(lookup, products),
        lifetime=int(lookup.setting("product_lifetime")),
        per_year=int(lookup.setting("periods_per_year")),
        interest_rate=lookup.setting("interest_rate"),
        tax_rate=lookup.setting("tax_rate"),
        salvage_share=lookup.setting("salvage_share"),
        fleet_budget=lookup.setting("fleet_budget"),
    )


def _check_ranges(lookup: Lookup, sites: Sites, technologies: Technologies, modes: Modes) -> None:
    unpaced = np.isfinite(modes.hours) & (modes.speed == 0) & (modes.kind == "truck")
    for table, names, column, broken, message in (
        (
            "sites",
            sites.names,
            "min_area",
            sites.min_area > sites.max_area,
            "It is above max_area.",
        ),
        (
            "sites",
            sites.names,
            "gdp_index",
            sites.gdp_index == 0,
            "Jobs are divided by it, so it cannot be 0.",
        ),
        (
            "technologies",
            technologies.names,
            "min_output",
            technologies.min_output > technologies.max_output,
            "It is above max_output.",
        ),
        (
            "modes",
            modes.names,
            "min_load",
            modes.min_load > modes.max_load,
            "It is above max_load.",
        ),
        ("modes", modes.names, "speed", unpaced, "A truck with limited hours needs a speed."),
    ):
        for name in _pick(names, broken):
            lookup.flag("error", table, name, column, message, "Correct it.")


def _returns(lookup: Lookup, products: Products) -> Floats:
    returns_as = np.zeros((len(products.names),) * 2)
    for product in np.flatnonzero(products.kind == "finished"):
        name = products.names[product]
        returns_as[product] = (
            np.array(products.names) == lookup.texts("products", "returns_as", [name])[0]
        )
        if returns_as[product] @ (products.kind != "recovered") or (
            products.return_rate[product] > 0 and not returns_as[product].any()
        ):
            message = f"{name} must come back as a product of kind recovered."
            lookup.flag(
                "error",
                "products",
                name,
                "returns_as",
                message,
                "Name one, or clear return_rate and returns_as.",
            )
    return returns_as


def _lanes(lookup: Lookup, sites: Sites, products: Products, modes: Modes) -> LaneList:
    given = read_lanes(
        lookup,
        sites.names,
        sites.names,
        mode=modes.names,
        product=products.names,
        period=lookup.calendar,
    )
    may_carry = {
        "raw": np.outer(sites.of("supplier"), sites.of("plant")),
        "finished": np.outer(~sites.of("supplier", "customer"), ~sites.of("supplier")),
        "recovered": np.outer(~sites.of("supplier", "plant"), ~sites.of("supplier", "customer")),
    }
    may_travel = {
        "truck": np.ones_like(may_carry["raw"]),
        "air": np.outer(*[sites.of("airport")] * 2),
        "sea": np.outer(*[sites.of("seaport")] * 2),
    }
    by_mode, by_product = (
        np.stack([rule[k] for k in kinds], axis=-1)
        for rule, kinds in ((may_travel, modes.kind), (may_carry, products.kind))
    )
    carries = given.exists & (by_mode[..., None] & by_product[:, :, None])[..., None]
    rows = given.grid.rows
    message = "Nothing may travel on this lane."
    remedy = "Air joins airports and sea joins seaports. Suppliers only send, and only to plants."
    given.grid.flag(
        "notice", given.grid.listed & ~np.isin(rows, rows[carries]), "distance", message, remedy
    )
    unmeasured = (
        carries
        & given.grid.listed
        & np.isnan(given.grid.numbers("distance", np.nan))
        & (given.distance == 0)
    )
    given.grid.flag(
        "error",
        unmeasured,
        "distance",
        "This lane has no distance.",
        "Fill it in, or add a lane rule.",
    )
    lane = tuple(np.argwhere(carries.any(axis=(3, 4))).T)
    return LaneList(
        lane[0],
        lane[1],
        lane[2],
        carries[lane],
        given.unit_cost[lane],
        (given.distance[lane] * carries[lane]).max(axis=1, initial=0.0),
    )


def _impacts(
    lookup: Lookup, sites: Sites, products: Products, technologies: Technologies, modes: Modes
) -> Impacts:
    categories = lookup.names("impact_categories")
    weight = lookup.numbers("impact_categories", "weight", categories)[:, None, None]

    def of(activity: str, subjects: list[str], goods: list[str]) -> Floats:
        grid = lookup.grid(
            "impacts", activity=[activity], category=categories, subject=subjects, product=goods
        )
        return weight * grid.numbers("amount")[0]

    subjects = (sites.names, technologies.names, modes.names)
    # An area is of no product, so only rows that name none apply to it.
    by_product = (
        of(activity, names, products.names)
        for activity, names in zip(ACTIVITIES[1:], subjects, strict=True)
    )
    return Impacts(categories, of("area", sites.names, [""])[..., 0], *by_product)
