"""Kernels that serve each order wherever it pays, once demand has a price and is no longer a rule.

An order is one customer's demand for one product in one period. Arrays have the customer last, so
that the inner loops vectorise. A lane array has length 1 along an axis on which it does not vary.
"""

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.network.lookup import compact
from chainwright.optimize.kernels import summing_kernel


def by_source(lanes: Floats) -> Floats:
    """Moves the other end last, and keeps a product or period axis only if costs vary along it."""
    small = compact(lanes) if lanes.size else lanes
    return np.array(
        np.moveaxis(np.broadcast_to(small, lanes.shape[:2] + small.shape[2:]), 1, -1), order="C"
    )


@summing_kernel
def gains(lanes: Floats, at_source: Floats, demand: Floats, worth: Floats) -> Floats:
    """By source, product and period: what serving every order that pays would gain."""
    gained = np.zeros(at_source.shape)
    for source, product, period in np.ndindex(at_source.shape):
        cost, total = at_source[source, product, period], 0.0
        if cost < np.inf:
            lane = lanes[source, min(product, lanes.shape[1] - 1), min(period, lanes.shape[2] - 1)]
            wanted, pays = demand[product, period], worth[product, period]
            for customer in range(len(wanted)):
                margin = pays[customer] - lane[customer] - cost
                total += wanted[customer] * margin if margin > 0 else 0.0
            gained[source, product, period] = total
    return gained


@summing_kernel
def serve(
    lanes: Floats, at_source: Floats, active: Bools, demand: Floats, worth: Floats, served: Floats
) -> Floats:
    """Adds to `served` the orders that pay at the active sources. Returns what each source ships."""
    shipped = np.zeros(at_source.shape)
    for source, product, period in np.ndindex(at_source.shape):
        if active[source, product, period]:
            lane = lanes[source, min(product, lanes.shape[1] - 1), min(period, lanes.shape[2] - 1)]
            wanted, pays, gets = (
                demand[product, period],
                worth[product, period],
                served[product, period],
            )
            cost, total = at_source[source, product, period], 0.0
            for customer in range(len(wanted)):
                amount = wanted[customer] if pays[customer] - lane[customer] - cost > 0 else 0.0
                gets[customer] += amount
                total += amount
            shipped[source, product, period] = total
    return shipped
