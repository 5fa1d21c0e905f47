"""A distribution plan's tables, from its arrays and back."""

from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.optimize.search import Tables
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.rows import NEGLIGIBLE, array_of, numbered, rows_of, stock_left
from chainwright.wording import counted


@dataclass(frozen=True)
class Flows:
    """Amounts by origin, destination, product and period."""

    inbound: Floats
    outbound: Floats
    direct: Floats

    @property
    def made(self) -> Floats:
        return self.inbound.sum(axis=1) + self.direct.sum(axis=1)


def plan_tables(data: Distribution, flows: Flows) -> Tables:
    """Sites are open, and plants run, just where the flows or a status need them."""
    keys = {"product": data.products, "period": numbered(data.periods)}
    made, received = flows.made, flows.inbound.sum(axis=0)
    runs = made.max(axis=1, initial=0.0) > NEGLIGIBLE
    used = np.concatenate([runs.any(axis=1), received.max(axis=(1, 2), initial=0.0) > NEGLIGIBLE])
    used |= np.concatenate([data.plant_forced, data.warehouse_forced])
    stock = stock_left(data.stocks.initial, received, flows.outbound.sum(axis=1))
    tables = {
        "sites": [
            {"site": s, "open": o}
            for s, o in zip(data.plants + data.warehouses, used.tolist(), strict=True)
        ],
        "flows": rows_of(flows.inbound, origin=data.plants, destination=data.warehouses, **keys)
        + rows_of(flows.outbound, origin=data.warehouses, destination=data.customers, **keys)
        + rows_of(flows.direct, origin=data.plants, destination=data.customers, **keys),
        "production": rows_of(made, site=data.plants, **keys),
        "setups": rows_of(runs, None, site=data.plants, period=keys["period"]),
        "stock": rows_of(stock, site=data.warehouses, **keys),
    }
    if np.isfinite(data.shortage_cost).any():
        short = data.demand - flows.outbound.sum(axis=0) - flows.direct.sum(axis=0)
        short[(short < 1e-7) | np.isinf(data.shortage_cost)] = 0.0
        tables["shortages"] = rows_of(short, site=data.customers, **keys)
    return tables


def flows_in(data: Distribution, tables: Tables) -> Flows:
    keys = {"product": data.products, "period": numbered(data.periods)}
    rows = tables["flows"]
    return Flows(
        array_of(rows, origin=data.plants, destination=data.warehouses, **keys),
        array_of(rows, origin=data.warehouses, destination=data.customers, **keys),
        array_of(rows, origin=data.plants, destination=data.customers, **keys),
    )


def open_in(sites: list[str], tables: Tables) -> Bools:
    return array_of(tables["sites"], "open", site=sites) > 0


def runs_in(data: Distribution, tables: Tables) -> Bools:
    return array_of(tables["setups"], None, site=data.plants, period=numbered(data.periods)) > 0


def decision(data: Distribution, tables: Tables) -> str:
    runs = runs_in(data, tables)
    plants = f"{runs.any(axis=1).sum():,} of {counted(len(data.plants), 'plant')}"
    plants += f", with {counted(int(runs.sum()), 'set-up')}" if data.periods > 1 else ""
    if not data.warehouses:
        return f"Run {plants}."
    opened = open_in(data.warehouses, tables).sum()
    return f"Open {opened:,} of {counted(len(data.warehouses), 'warehouse')} and run {plants}."
