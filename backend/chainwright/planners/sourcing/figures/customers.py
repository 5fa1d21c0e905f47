"""Where each customer's goods come from."""

import numpy as np

from chainwright.planners.planner import Shown
from chainwright.planners.sourcing.data import Sourcing
from chainwright.planners.sourcing.figures.parts import (
    MOST_IN_A_CHART,
    pick_products,
    pick_weights,
    shipped_between,
    weighted_sum,
)
from chainwright.views import charts
from chainwright.views.blocks import (
    Block,
    Chart,
    Column,
    Controls,
    Listing,
)


def customers(shown: Shown[Sourcing], controls: Controls) -> list[Block]:
    data = shown.data
    weights, products = pick_weights(data, controls), pick_products(data, controls)
    shipped, demand = (
        shipped_between(shown, weights, products),
        weighted_sum(data.demand, weights, products),
    )
    shares = np.divide(shipped, demand, out=np.zeros_like(shipped), where=demand > 0)
    drawn = np.sort(np.argsort(-demand, kind="stable")[:MOST_IN_A_CHART])
    farms = np.flatnonzero(shipped[:, drawn].any(axis=1))
    grid = charts.share_grid(
        [data.customers[c] for c in drawn],
        [data.farms[f] for f in farms],
        shares[np.ix_(farms, drawn)].T,
        "{row} gets {share} from {column}",
    )
    note = (
        f"The {len(drawn)} largest customers. The table has them all."
        if len(drawn) < len(demand)
        else ""
    )
    rows = [
        {
            "customer": data.customers[c],
            "farm": data.farms[f],
            "share": float(shares[f, c]),
            "quantity": float(shipped[f, c]),
        }
        for c, f in np.argwhere(shipped.T > 0)
    ]
    columns = [
        Column("customer", "Customer"),
        Column("farm", "Farm"),
        Column("share", "Share of demand", "percent"),
        Column("quantity", "Quantity", "quantity"),
    ]
    return [
        Chart("Each customer's shares by farm", grid, note),
        Listing("Deliveries", columns, rows),
    ]
