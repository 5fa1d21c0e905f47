"""One pass of the Lagrangian function as a single kernel, so that two threads can each make their own."""

from typing import NamedTuple

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.optimize.kernels import kernel, summing_kernel
from chainwright.planners.distribution.routing import (
    LAGS,
    Routes,
    Rows,
    Supply,
    cheapest_supply,
    trace_supply,
)
from chainwright.planners.orders import gains, serve

Choices = tuple[Bools, Bools, Bools]  # warehouses open, plants used, and runs by plant and period
Stakes = tuple[Floats, Floats, Floats]  # what each of them costs


class Sources(NamedTuple):
    """The price of a unit as it leaves each site, by product and period."""

    at_warehouse: Floats
    at_plant: Floats


@kernel
def sources_at(routes: Routes, prices: Rows, allowed: Choices) -> tuple[Supply, Sources]:
    may_run = np.empty(allowed[2].shape, np.bool_)
    for plant, period in np.ndindex(may_run.shape):
        may_run[plant, period] = allowed[1][plant] and allowed[2][plant, period]
    supply = cheapest_supply(routes, prices, allowed[0], may_run)
    at_warehouse, at_plant = np.empty(routes.holding.shape), np.full(routes.making.shape, np.inf)
    for site, product, period in np.ndindex(at_warehouse.shape):
        rent = prices.warehouse[site, period]
        at_warehouse[site, product, period] = supply.cost[site, product, period] + rent
    for plant, product, period in np.ndindex(at_plant.shape):
        if may_run[plant, period]:
            rent = prices.plant[plant, period] * routes.workload[plant, product, period]
            rent += prices.cover[plant, product, period, 0]
            at_plant[plant, product, period] = routes.making[plant, product, period] + rent
    return supply, Sources(at_warehouse, at_plant)


@kernel
def weigh_sites(
    routes: Routes, limits: Rows, prices: Rows, stakes: Stakes, supply: Supply, sources: Sources
) -> tuple[Floats, Floats]:
    """What each warehouse and each run costs at these prices, less what it earns."""
    opening, running = stakes[0].copy(), stakes[2].copy()
    products, periods = routes.making.shape[1:]
    gained = gains(routes.outbound, sources.at_warehouse, routes.demand, prices.demand)
    for site in range(len(opening)):
        for product in range(products):
            left = min(0.0, supply.cost[site, product, periods])
            opening[site] += left * routes.most_left[site, product]
            for period in range(periods):
                cell = (site, product, period)
                opening[site] += prices.least[cell] * limits.least[cell] - gained[cell]
                opening[site] -= prices.most[cell] * limits.most[cell]
        for period in range(periods):
            opening[site] -= prices.warehouse[site, period] * limits.warehouse[site, period]
    gained = gains(routes.direct, sources.at_plant, routes.demand, prices.demand)
    for plant, period in np.ndindex(running.shape):
        earned = prices.plant[plant, period] * limits.plant[plant, period]
        for product in range(products):
            earned += gained[plant, product, period]
            for lag in range(LAGS):
                row = (plant, product, period, lag)
                earned += prices.cover[row] * limits.cover[row]
        running[plant, period] -= earned
    return opening, running


@kernel
def _choose(net_costs: Stakes, lower: Choices, upper: Choices, chosen: Choices) -> float:
    """Fills `chosen` with whatever is forced or pays, and returns its net cost."""
    (opening, using, running), (opened, used, runs), value = net_costs, chosen, 0.0
    for site in range(len(opening)):
        opened[site] = lower[0][site] or (upper[0][site] and opening[site] < 0)
        value += opening[site] if opened[site] else 0.0
    for plant in range(len(using)):
        cost, forced = using[plant], lower[1][plant]
        for period in range(running.shape[1]):
            run = (plant, period)
            runs[run] = lower[2][run] or (upper[2][run] and running[run] < 0)
            cost, forced = cost + (running[run] if runs[run] else 0.0), forced or lower[2][run]
        used[plant] = forced or (upper[1][plant] and cost < 0)
        if used[plant]:
            value += cost
        else:
            runs[plant] = False
    return value


@kernel
def _use_warehouses(
    routes: Routes,
    limits: Rows,
    prices: Rows,
    supply: Supply,
    cost: Floats,
    opened: Bools,
    used: Rows,
) -> None:
    active, periods = np.empty(cost.shape, np.bool_), cost.shape[2]
    for site, product, period in np.ndindex(cost.shape):
        active[site, product, period] = opened[site] and cost[site, product, period] < np.inf
    shipped = serve(routes.outbound, cost, active, routes.demand, prices.demand, used.demand)
    drawn = np.zeros(supply.cost.shape)
    for site in np.flatnonzero(opened):
        for product, period in np.ndindex(cost.shape[1:]):
            cell = (site, product, period)
            drawn[cell] = shipped[cell]
            used.warehouse[site, period] += shipped[cell]
            used.least[cell] += limits.least[cell]
            used.most[cell] -= limits.most[cell]
            if supply.cost[site, product, periods] < 0:
                drawn[site, product, periods] = routes.most_left[site, product]
        for period in range(periods):
            used.warehouse[site, period] -= limits.warehouse[site, period]
    trace_supply(routes, supply, drawn, used)


@kernel
def _use_plants(
    routes: Routes, limits: Rows, prices: Rows, cost: Floats, runs: Bools, used: Rows
) -> None:
    active = np.empty(cost.shape, np.bool_)
    for plant, product, period in np.ndindex(cost.shape):
        active[plant, product, period] = (
            runs[plant, period] and cost[plant, product, period] < np.inf
        )
    sent = serve(routes.direct, cost, active, routes.demand, prices.demand, used.demand)
    for plant, period in np.ndindex(runs.shape):
        if not runs[plant, period]:
            continue
        used.plant[plant, period] -= limits.plant[plant, period]
        for product in range(cost.shape[1]):
            cell = (plant, product, period)
            used.plant[plant, period] += sent[cell] * routes.workload[cell]
            used.cover[plant, product, period, 0] += sent[cell]
            for lag in range(LAGS):
                used.cover[plant, product, period, lag] -= limits.cover[plant, product, period, lag]


@summing_kernel
def _settle_orders(demand: Floats, prices: Floats, served: Floats) -> float:
    """Turns what was served into what is lacking, and returns the worth of all demand."""
    worth = 0.0
    for order in range(len(demand)):
        served[order] = demand[order] - served[order]
        worth += prices[order] * demand[order]
    return worth


@kernel
def value_at(
    routes: Routes,
    limits: Rows,
    stakes: Stakes,
    prices: Rows,
    bounds: tuple[Choices, Choices],
    chosen: Choices,
    violation: Rows,
) -> float:
    """The function's value. It fills `chosen`, and `violation`, which comes as zeros."""
    supply, sources = sources_at(routes, prices, bounds[1])
    opening, running = weigh_sites(routes, limits, prices, stakes, supply, sources)
    value = _choose((opening, stakes[1], running), bounds[0], bounds[1], chosen)
    _use_warehouses(routes, limits, prices, supply, sources.at_warehouse, chosen[0], violation)
    _use_plants(routes, limits, prices, sources.at_plant, chosen[2], violation)
    for site, product in np.ndindex(limits.initial.shape):
        violation.initial[site, product] -= limits.initial[site, product]
        value -= float(prices.initial[site, product] * limits.initial[site, product])
    orders = (limits.demand.ravel(), prices.demand.ravel(), violation.demand.ravel())
    return value + _settle_orders(*orders)
