"""The warehouses: their stock over time, and what they ship against their capacity."""

import numpy as np

from chainwright.arrays import Ints
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.figures.activity import Activity
from chainwright.planners.planner import Shown
from chainwright.views import charts
from chainwright.views.blocks import Block, Chart, Column, Controls, Fact, Facts, Listing, Note
from chainwright.views.capacity import use_grid
from chainwright.views.periods import HEADROOM, by_period
from chainwright.views.pickers import pick_or_all, pick_products
from chainwright.views.theme import INK, RED


def _stock_chart(activity: Activity, sites: Ints, products: slice) -> Block:
    """Several warehouses are stacked by warehouse, and one by product."""
    data, length = activity.data, activity.data.calendar.length
    stock, limits = activity.stock[sites, products], data.stocks[sites, products]
    if not stock.any():
        return Note(f"No stock is held: goods leave in the {length} in which they arrive.")
    bars = (
        charts.largest([data.warehouses[site] for site in sites], stock.sum(axis=1))
        if len(sites) > 1
        else charts.largest(data.products[products], stock[0])
    )
    lines = {"Safety stock": limits.least.sum(axis=(0, 1))}
    if (most := limits.most.sum(axis=(0, 1))).min() <= HEADROOM * stock.sum(axis=(0, 1)).max():
        lines["Most that fits"] = most
    colours = {"Safety stock": INK, "Most that fits": RED}
    drawn = by_period(data.calendar, bars, lines, data.units.unit or "units", colours)
    return Chart("Stock", drawn, f"At the end of each {length}.")


def _candidates(activity: Activity) -> Listing:
    data = activity.data
    served = activity.flows.outbound.any(axis=(2, 3)).sum(axis=1)
    rows = [
        {
            "site": data.warehouses[site],
            "open": bool(activity.warehouse_open[site]),
            "cost": float(data.warehouse_cost[site]),
            "customers": int(served[site]),
            "shipped": float(activity.shipped[site].sum()),
            "peak": float(activity.stock[site].sum(axis=0).max()),
        }
        for site in np.argsort(~activity.warehouse_open, kind="stable")
    ]
    columns = [
        Column("site", "Warehouse"),
        Column("open", "Open", "yes_no"),
        Column("cost", "Cost if open", "money"),
        Column("customers", "Customers", "number"),
        Column("shipped", "Ships", "quantity"),
        Column("peak", "Peak stock", "quantity"),
    ]
    return Listing("All warehouses", columns, rows, empty="This network has no warehouses.")


def warehouses(shown: Shown[Distribution], controls: Controls) -> list[Block]:
    data, activity, units = shown.data, Activity(shown), shown.data.units
    opened = np.flatnonzero(activity.warehouse_open)
    if not len(opened):
        return [Note("No warehouse is open: all deliveries go direct."), _candidates(activity)]
    names = [data.warehouses[site] for site in opened]
    chosen = pick_or_all(controls, "warehouse", "Warehouse", "All that are open", names)
    sites, products = opened[chosen], pick_products(controls, data.products)
    stock, terms = activity.stock[sites, products], data.stocks[sites, products]
    facts = [
        Fact("Shipped", units.quantity(activity.shipped[sites, products].sum())),
        Fact("Opening stock", units.quantity(terms.initial.sum())),
        Fact(
            "Average stock",
            units.quantity(stock.sum() / data.periods),
            f"costing {units.money((stock * terms.holding_cost).sum())} in all",
        ),
    ]
    blocks = [Facts(facts), _stock_chart(activity, sites, products)]
    shipped, capacity = activity.shipped[sites].sum(axis=1), data.warehouse_capacity[sites, None]
    if grid := use_grid(names[chosen], data.calendar, shipped, capacity):
        blocks.append(Chart("Shipping capacity used", grid, "By all products together."))
    return [*blocks, _candidates(activity)]
