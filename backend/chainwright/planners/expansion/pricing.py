"""One pass of the Lagrangian function as a single kernel, so that two threads can each make their own."""

from typing import NamedTuple

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.optimize.kernels import kernel, summing_kernel
from chainwright.optimize.knapsack import cheapest_cover
from chainwright.planners.expansion.routing import (
    Futures,
    Paths,
    Routes,
    Rows,
    best_futures,
    cheapest_paths,
    trace_paths,
)
from chainwright.planners.orders import gains, serve


class Market(NamedTuple):
    offered: Floats  # raw, period, supplier: its price; infinite where it has none to sell
    outbound: Floats  # warehouse, product, period, customer
    price: Floats  # product
    room: Floats  # facility, choice: the usable capacity that it adds
    price_tag: Floats  # facility, choice
    upkeep: Floats  # facility, choice
    year_of: Ints  # period
    discount: Floats  # year
    budgeted: bool
    cumulative: bool
    keep: float  # the share of income that may be spent again


@kernel
def _weights(market: Market, rent: Floats) -> tuple[Floats, Floats]:
    """By year: what a unit earned is worth, and what a unit spent costs, with the budget priced in."""
    earning, spending, later = np.empty(len(rent)), np.empty(len(rent)), 0.0
    for year in range(len(rent) - 1, -1, -1):
        earning[year] = market.discount[year] + market.keep * later
        own = market.discount[year] + later if market.cumulative else earning[year]
        spending[year] = rent[year] + own
        later += rent[year]
    return earning, spending


@kernel
def _standing(market: Market, choices: Bools) -> Bools:
    """Whether each facility is open in each period."""
    standing = np.empty((len(choices), len(market.year_of)), np.bool_)
    for site, period in np.ndindex(standing.shape):
        standing[site, period] = choices[site, 0, market.year_of[period]]
    return standing


@kernel
def paths_at(market: Market, routes: Routes, prices: Rows, upper: Bools) -> Paths:
    earning, weight = _weights(market, prices.budget)[0], np.empty(len(market.year_of))
    for period in range(len(weight)):
        weight[period] = earning[market.year_of[period]]
    offered = np.empty(prices.supply.shape)
    for raw, period, supplier in np.ndindex(offered.shape):
        offered[raw, period, supplier] = (
            market.offered[raw, period, supplier] + prices.supply[raw, period, supplier]
        )
    return cheapest_paths(routes, prices, offered, weight, _standing(market, upper))


@summing_kernel
def _add_by_year(market: Market, prices: Floats, limits: Floats, rents: Floats) -> None:
    for first, period in np.ndindex(prices.shape[:2]):
        total = 0.0
        for last in range(prices.shape[2]):
            total += prices[first, period, last] * limits[first, period, last]
        rents[market.year_of[period]] += total


@kernel
def _rents(market: Market, limits: Rows, prices: Rows) -> Floats:
    """By year: what demand, supply and the opening stock are worth at their prices."""
    rents = np.zeros(len(market.discount))
    _add_by_year(market, prices.demand, limits.demand, rents)
    _add_by_year(market, prices.supply, limits.supply, rents)
    for site, product in np.ndindex(limits.initial.shape):
        rents[0] += prices.initial[site, product] * limits.initial[site, product]
    return rents


@kernel
def _profit(market: Market, limits: Rows, prices: Rows, gained: Floats) -> Floats:
    """By facility, choice and year: what having it earns at these prices."""
    (facilities, choices), plants = market.room.shape, len(limits.output)
    profit = np.empty((facilities, choices, len(market.discount)))
    for site, choice in np.ndindex(facilities, choices):
        profit[site, choice] = -market.upkeep[site, choice]
        for period, year in enumerate(market.year_of):
            profit[site, choice, year] += prices.capacity[site, period] * market.room[site, choice]
    for site, product, period in np.ndindex(gained.shape):
        profit[plants + site, 0, market.year_of[period]] += gained[site, product, period]
    for plant, product, period in np.ndindex(limits.output.shape):
        rent = prices.output[plant, product, period] * limits.output[plant, product, period]
        profit[plant, 0, market.year_of[period]] += rent
    return profit


@kernel
def _choose(
    market: Market,
    futures: Futures,
    profit: Floats,
    weights: tuple[Floats, Floats],
    bounds: tuple[Bools, Bools],
    funding: float,
) -> tuple[float, Bools]:
    """Each facility's best future, with year 1's openings kept within its funding exactly."""
    keeping, buying = np.empty(profit.shape), np.empty(profit.shape)
    for site, choice, year in np.ndindex(profit.shape):
        keeping[site, choice, year] = -weights[0][year] * profit[site, choice, year]
        buying[site, choice, year] = weights[1][year] * market.price_tag[site, choice]
    both = np.zeros((2, *profit.shape), np.bool_)
    costs = best_futures(futures, keeping, buying, bounds[0], bounds[1], both)
    regret, tags = np.full(len(profit), np.inf), np.empty(len(profit))
    cost, excess = 0.0, -funding * (1 + 1e-12)
    for site in range(len(profit)):
        closed, opened, tags[site] = costs[0, site], costs[1, site], market.price_tag[site, 0]
        cost += min(closed, opened)
        if opened < closed:
            regret[site], excess = closed - opened, excess + tags[site]
    put_off = np.zeros(len(profit), np.bool_)
    if market.budgeted and cost < np.inf:
        cost += cheapest_cover(regret, tags, excess, put_off)
    chosen = np.empty(profit.shape, np.bool_)
    for site, choice, year in np.ndindex(profit.shape):
        at_once = costs[1, site] < costs[0, site] and not put_off[site]
        chosen[site, choice, year] = both[int(at_once), site, choice, year]
    return cost, chosen


@kernel
def _allow_for(market: Market, limits: Rows, chosen: Bools, used: Rows) -> None:
    """Takes from what was used the capacity that the chosen facilities have."""
    for site, choice, period in np.ndindex(chosen.shape[0], chosen.shape[1], len(market.year_of)):
        if chosen[site, choice, market.year_of[period]]:
            used.capacity[site, period] -= market.room[site, choice]
    for plant, product, period in np.ndindex(limits.output.shape):
        if chosen[plant, 0, market.year_of[period]]:
            used.output[plant, product, period] -= limits.output[plant, product, period]


@kernel
def _overspending(
    market: Market, rents: Floats, profit: Floats, chosen: Bools, beyond: Floats
) -> None:
    """Adds to `beyond` each year's spending, less the earlier income that may pay for it."""
    kept = before = 0.0
    for year in range(len(rents)):
        earned, owned = rents[year], 0.0
        for site, choice in np.ndindex(market.room.shape):
            if chosen[site, choice, year]:
                earned += profit[site, choice, year]
                owned += float(market.price_tag[site, choice])
        beyond[year] += (owned if market.cumulative else owned - before) - kept
        kept += market.keep * (earned if market.cumulative else earned - owned + before)
        before = owned


@kernel
def value_at(
    market: Market,
    routes: Routes,
    futures: Futures,
    limits: Rows,
    prices: Rows,
    bounds: tuple[Bools, Bools],
    used: Rows,
) -> tuple[float, Bools]:
    """The function's value as a cost, and its choices. It adds to `used` what they take of each row."""
    weights, paths = _weights(market, prices.budget), paths_at(market, routes, prices, bounds[1])
    worth = np.empty(prices.demand.shape)
    for product, period, customer in np.ndindex(worth.shape):
        worth[product, period, customer] = (
            market.price[product] - prices.demand[product, period, customer]
        )
    profit = _profit(
        market, limits, prices, gains(market.outbound, paths.cost, limits.demand, worth)
    )
    cost, chosen = _choose(market, futures, profit, weights, bounds, limits.budget[0])
    selling, plants = np.empty(paths.cost.shape, np.bool_), len(limits.output)
    for site, product, period in np.ndindex(selling.shape):
        is_open = chosen[plants + site, 0, market.year_of[period]]
        selling[site, product, period] = is_open and paths.cost[site, product, period] < np.inf
    sold = serve(market.outbound, paths.cost, selling, limits.demand, worth, used.demand)
    trace_paths(routes, paths, sold, used)
    _allow_for(market, limits, chosen, used)
    rents = _rents(market, limits, prices)
    if market.budgeted:
        _overspending(market, rents, profit, chosen, used.budget)
    for year in range(len(rents)):
        cost -= weights[0][year] * rents[year] + prices.budget[year] * limits.budget[year]
    return cost, chosen
