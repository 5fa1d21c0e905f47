"""Reads a livestock network's tables into arrays, and flags what cannot be used."""

import numpy as np

from chainwright.arrays import Floats, Ints, finite
from chainwright.network.lookup import Lookup
from chainwright.network.periods import MOST_PERIODS
from chainwright.planners.livestock.data import NO_HERD, Livestock
from chainwright.planners.stocks import read_stocks
from chainwright.wording import listing


def load(lookup: Lookup) -> Livestock:
    farms, calendar = lookup.sites("farm"), lookup.calendar
    mill, plant = _only_site(lookup, "mill"), _only_site(lookup, "plant")
    feeds, animal = _products(lookup)
    capacity = _farm_capacities(lookup, farms)
    diet = _diet(lookup, feeds)

    herds = lookup.grid("herds", site=farms)
    head = np.where(np.isnan(herds.numbers("head")), capacity, herds.numbers("head"))
    message = "The herd is larger than its farm's capacity."
    herds.flag("warning", head > capacity, "head", message, "Check both numbers.")
    demand = lookup.grid("demand", site=[plant], product=[animal], period=calendar)
    making = lookup.grid("production", site=[mill], product=feeds, period=calendar)
    starts = lookup.grid("starts", site=farms, period=calendar)
    cycles = np.maximum(int(lookup.setting("min_cycles")), lookup.must_open(farms))
    data = Livestock(
        farms=farms,
        mill=mill,
        plant=plant,
        feeds=feeds,
        animal=animal,
        calendar=calendar,
        units=lookup.units,
        capacity=capacity,
        survival_rate=float(lookup.setting("survival_rate")),
        cleanout=int(lookup.setting("cleanout_periods")),
        min_cycles=np.maximum(0, cycles - herds.numbers("earlier_herds")).astype(np.int64),
        diet=diet,
        herd_age=np.where(herds.listed, herds.numbers("age"), NO_HERD).astype(np.int64),
        herd_head=np.where(herds.listed, head, 0.0),
        agreed=np.array(starts.listed),
        demand=np.array(demand.numbers("quantity")[0, 0]),
        shortage_cost=np.array(demand.numbers("shortage_cost")[0, 0]),
        pens=read_stocks(lookup, [plant], [animal])[0, 0],
        mill_capacity=float(lookup.numbers("sites", "capacity", [mill])[0]),
        can_make=np.array(making.listed[0]),
        unit_cost=np.array(making.numbers("unit_cost")[0]),
        setup_cost=np.array(making.numbers("setup_cost")[0]),
        workload=np.array(making.numbers("workload")[0]),
        silos=read_stocks(lookup, [mill], feeds)[0],
        only_agreed=lookup.setting("other_starts") == "forbidden",
    )
    _check_agreed_starts(lookup, data, starts.rows)
    return data


def _only_site(lookup: Lookup, kind: str) -> str:
    sites = lookup.sites(kind)
    if len(sites) != 1:
        found = f"there are {len(sites)}: {listing(sites)}" if sites else "there is none"
        message = f"The livestock planner needs one site of kind {kind}, and {found}."
        lookup.refuse(
            "sites",
            message,
            "Keep one, and set the status of any other to closed." if sites else "Add one.",
        )
    return sites[0] if sites else ""


def _products(lookup: Lookup) -> tuple[list[str], str]:
    """The feeds, and the animal. Without a products table, a feed is whatever the diet names."""
    fed = {*lookup.network.table("diet")["product"], *lookup.products("feed", "raw")}
    if "products" not in lookup.network.tables:
        fed |= set(lookup.network.table("production")["product"])
    feeds = [name for name in lookup.names("products") if name in fed]
    animals = [name for name in lookup.names("products") if name not in fed]
    demanded = [name for name in animals if name in set(lookup.network.table("demand")["product"])]
    if len(animals := demanded or animals) > 1:
        message = f"The livestock planner raises one animal, but {listing(animals)} are not feeds."
        lookup.refuse(
            "products",
            message,
            "Give the feeds the kind feed, and plan each animal in its own network.",
        )
    return feeds or ["Feed"], animals[0] if animals else "Animals"


def _farm_capacities(lookup: Lookup, farms: list[str]) -> Floats:
    capacity = lookup.numbers("sites", "capacity", farms)
    for farm in np.flatnonzero(np.isinf(capacity)):
        message = f"{farms[farm]} has no capacity."
        lookup.flag(
            "error", "sites", farms[farm], "capacity", message, "Fill in the head of one herd."
        )
    return finite(capacity)


def _diet(lookup: Lookup, feeds: list[str]) -> Floats:
    cycle = max(filter(None, lookup.network.table("diet")["age"]), default=0)
    if not 0 < cycle <= MOST_PERIODS:
        message = (
            f"The highest age is the length of a cycle, and must be from 1 to {MOST_PERIODS:,}."
        )
        lookup.refuse("diet", message, "Fill in the ages, in periods from 1.")
        cycle = 1
    return np.array(lookup.grid("diet", age=range(1, cycle + 1), product=feeds).numbers("quantity"))


def _check_agreed_starts(lookup: Lookup, data: Livestock, rows: Ints) -> None:
    last = np.full(len(data.farms), -data.spacing)
    for farm, period in np.argwhere(data.agreed):
        name, when = data.farms[farm], data.calendar.name(period)
        if period + data.cycle >= data.periods:
            message = f"A herd that starts in {when} would arrive after the last period."
            remedy = "Lengthen the horizon, or delete this start."
        elif not data.may_start[farm, period] or period - last[farm] < data.spacing:
            message = f"{name} is not yet empty and clean in {when}."
            remedy = f"Keep its starts, and its herd in progress, {data.spacing} periods apart."
        else:
            last[farm] = period
            continue
        table = lookup.network.table("starts")
        lookup.report.add(
            table.problem("error", int(rows[farm, period]), "period", message, remedy)
        )
