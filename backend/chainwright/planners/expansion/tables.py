"""An expansion plan's tables, from its arrays and back."""

from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.optimize.search import Tables
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.rows import array_of, numbered, rows_of, stock_left
from chainwright.wording import counted, listing


@dataclass(frozen=True)
class Design:
    """What stands in each year."""

    opened: Bools  # facility, year
    added: Bools  # facility, option, year: in that year or before


@dataclass(frozen=True)
class Flows:
    """Amounts by origin, destination, product and period."""

    procuring: Floats
    inbound: Floats
    outbound: Floats


def plan_tables(data: Expansion, design: Design, flows: Flows) -> Tables:
    names, periods, years = data.facilities.names, numbered(data.periods), numbered(data.years)
    keys = {"product": data.products, "period": periods}
    stock = stock_left(data.stocks.initial, flows.inbound.sum(axis=0), flows.outbound.sum(axis=1))
    return {
        "sites": [
            {"site": name, "year": year, "open": is_open}
            for name, by_year in zip(names, design.opened.tolist(), strict=True)
            for year, is_open in zip(years, by_year, strict=True)
        ],
        "expansions": rows_of(
            np.diff(design.added, axis=2, prepend=False),
            None,
            site=names,
            option=data.facilities.options,
            year=years,
        ),
        "flows": rows_of(
            flows.procuring,
            origin=data.suppliers,
            destination=data.plants,
            product=data.raws,
            period=periods,
        )
        + rows_of(flows.inbound, origin=data.plants, destination=data.warehouses, **keys)
        + rows_of(flows.outbound, origin=data.warehouses, destination=data.customers, **keys),
        "production": rows_of(flows.inbound.sum(axis=1), site=data.plants, **keys),
        "stock": rows_of(stock, site=data.warehouses, **keys),
    }


def design_in(data: Expansion, tables: Tables) -> Design:
    names, years = data.facilities.names, numbered(data.years)
    added = array_of(
        tables["expansions"], None, site=names, option=data.facilities.options, year=years
    )
    return Design(
        array_of(tables["sites"], "open", site=names, year=years) > 0, np.cumsum(added, axis=2) > 0
    )


def flows_in(data: Expansion, tables: Tables) -> Flows:
    rows, periods = tables["flows"], numbered(data.periods)
    return Flows(
        array_of(
            rows, origin=data.suppliers, destination=data.plants, product=data.raws, period=periods
        ),
        array_of(
            rows,
            origin=data.plants,
            destination=data.warehouses,
            product=data.products,
            period=periods,
        ),
        array_of(
            rows,
            origin=data.warehouses,
            destination=data.customers,
            product=data.products,
            period=periods,
        ),
    )


def decision(data: Expansion, tables: Tables) -> str:
    sites, ever = data.facilities, design_in(data, tables).opened.any(axis=1)
    built, plants = ever & ~sites.public & ~sites.existing, len(data.plants)
    counts = {"plant": int(built[:plants].sum()), "warehouse": int(built[plants:].sum())}
    steps = (
        [f"build {listing([counted(n, kind) for kind, n in counts.items() if n])}"]
        if built.any()
        else []
    )
    if hired := int((ever & sites.public).sum()):
        steps.append(f"hire {counted(hired, 'warehouse')}")
    if tables["expansions"]:
        steps.append(f"add {counted(len(tables['expansions']), 'extension')}")
    return f"Over {counted(data.years, 'year')}, {', '.join(steps) or 'build nothing'}."
