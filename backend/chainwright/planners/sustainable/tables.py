"""A sustainable plan's tables, from its arrays and back."""

from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.optimize.search import Tables
from chainwright.planners.rows import Rows, array_of, numbered, rows_at, rows_of
from chainwright.planners.sustainable.data import Sustainable
from chainwright.wording import counted, listing


@dataclass(frozen=True)
class Decisions:
    used: Bools  # site; customers always are
    area: Floats  # site
    installed: Bools  # site, technology, product
    made: Floats  # site, technology, product, period
    stock: Floats  # site, product, period
    flows: Floats  # lane, product, period
    trips: Floats  # lane, period
    trucks: Floats  # site, mode


def plan_tables(data: Sustainable, plan: Decisions) -> Tables:
    sites, lanes, periods = data.sites.names, data.lanes, numbered(data.periods)
    keys, making = (
        {"product": data.products.names, "period": periods},
        {"site": sites, "technology": data.technologies.names},
    )

    def on_lanes(amounts: Floats, column: str, *axes: str) -> Rows:
        lane, *rest = cells = np.nonzero(amounts)
        ends = (lanes.origin[lane], lanes.destination[lane], lanes.mode[lane])
        further = {axis: keys[axis] for axis in axes}
        return rows_at(
            (*ends, *rest),
            amounts[cells],
            column,
            origin=sites,
            destination=sites,
            mode=data.modes.names,
            **further,
        )

    return {
        "sites": [
            {"site": sites[site], "open": bool(plan.used[site]), "area": float(plan.area[site])}
            for site in np.flatnonzero(~data.sites.of("customer"))
        ],
        "technologies": rows_of(plan.installed, None, **making, product=data.products.names),
        "production": rows_of(plan.made, **making, **keys),
        "stock": rows_of(plan.stock, site=sites, **keys),
        "flows": on_lanes(plan.flows, "quantity", "product", "period"),
        "trips": on_lanes(plan.trips.round().astype(int), "trips", "period"),
        "fleet": rows_of(
            plan.trucks.round().astype(int), "vehicles", site=sites, mode=data.modes.names
        ),
    }


def decisions_in(data: Sustainable, tables: Tables) -> Decisions:
    """Rows that name no lane or site of the network are left out."""
    sites, modes, lanes, periods = (
        data.sites.names,
        data.modes.names,
        data.lanes,
        numbered(data.periods),
    )
    keys, making = (
        {"product": data.products.names, "period": periods},
        {"site": sites, "technology": data.technologies.names},
    )
    named = [
        (sites[a], sites[b], modes[m])
        for a, b, m in zip(lanes.origin, lanes.destination, lanes.mode, strict=True)
    ]
    flows, trips = (
        [row | {"lane": (row["origin"], row["destination"], row["mode"])} for row in tables[name]]
        for name in ("flows", "trips")
    )
    return Decisions(
        used=(array_of(tables["sites"], "open", site=sites) > 0) | data.sites.of("customer"),
        area=array_of(tables["sites"], "area", site=sites),
        installed=array_of(tables["technologies"], None, **making, product=data.products.names) > 0,
        made=array_of(tables["production"], **making, **keys),
        stock=array_of(tables["stock"], site=sites, **keys),
        flows=array_of(flows, lane=named, **keys),
        trips=array_of(trips, "trips", lane=named, period=periods),
        trucks=array_of(tables["fleet"], "vehicles", site=sites, mode=modes),
    )


def decision(data: Sustainable, tables: Tables) -> str:
    used, sites = array_of(tables["sites"], "open", site=data.sites.names) > 0, data.sites
    groups = {
        "supplier": ["supplier"],
        "plant": ["plant"],
        "warehouse": ["warehouse"],
        "port": ["airport", "seaport"],
    }
    counts = {noun: int((used & sites.of(*kinds)).sum()) for noun, kinds in groups.items()}
    counts["truck"] = int(sum(row["vehicles"] for row in tables["fleet"]))
    return f"Use {listing([counted(count, noun) for noun, count in counts.items() if count]) or 'no site'}."
