"""Kernels for the relaxation: the cheapest path of each product, and each facility's best future."""

from typing import NamedTuple

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.optimize.kernels import kernel

OPENING_STOCK = -1


class Routes(NamedTuple):
    procuring: Floats  # plant, raw, period, supplier
    recipe: Floats
    making: Floats  # plant, product, period; infinite where it cannot be made
    workload: Floats
    inbound: Floats  # warehouse, product, period, plant
    per_delivery: Floats  # the same: 1 / deliveries
    holding: Floats  # warehouse, product, period
    volume: Floats
    initial: Floats  # warehouse, product


class Rows(NamedTuple):
    """A number for each relaxed row: its price in the money of its own year, or its violation."""

    demand: Floats  # product, period, customer
    supply: Floats  # raw, period, supplier
    capacity: Floats  # facility, period
    output: (
        Floats  # plant, product, period: nothing from a closed plant that capacity does not limit
    )
    initial: Floats  # warehouse, product
    budget: Floats  # year


class Paths(NamedTuple):
    raw_cost: Floats  # plant, raw, period
    supplier: Ints
    made_cost: Floats  # product, period, plant
    cost: Floats  # warehouse, product, period
    plant: Ints
    made_in: Ints


@kernel
def _lanes(costs: Floats, site: int, product: int, period: int) -> Floats:
    return costs[site, min(product, costs.shape[1] - 1), min(period, costs.shape[2] - 1)]


@kernel
def cheapest_paths(
    routes: Routes, prices: Rows, offered: Floats, weight: Floats, may_open: Bools
) -> Paths:
    """`offered` is each supplier's price with its rent; `weight` and `may_open` are by period."""
    plants, products, periods = routes.making.shape
    raw_cost = np.full((plants, routes.recipe.shape[1], periods), np.inf)
    supplier, made_cost = (
        np.zeros(raw_cost.shape, np.int64),
        np.full((products, periods, plants), np.inf),
    )
    for plant, period in np.ndindex(plants, periods):
        if not may_open[plant, period]:
            continue
        for raw in range(raw_cost.shape[1]):
            lanes, best, nearest = _lanes(routes.procuring, plant, raw, period), np.inf, 0
            for source in range(len(lanes)):
                if lanes[source] + offered[raw, period, source] < best:
                    best, nearest = lanes[source] + offered[raw, period, source], source
            raw_cost[plant, raw, period], supplier[plant, raw, period] = best, nearest
        for product in range(products):
            unit = routes.making[plant, product, period] + prices.output[plant, product, period]
            unit += prices.capacity[plant, period] * routes.workload[plant, product, period]
            for raw in range(raw_cost.shape[1]):
                if routes.recipe[product, raw] > 0:
                    unit += routes.recipe[product, raw] * raw_cost[plant, raw, period]
            made_cost[product, period, plant] = unit

    cost = np.full(routes.holding.shape, np.inf)
    source_plant, made_in = np.zeros(cost.shape, np.int64), np.zeros(cost.shape, np.int64)
    for site, product in np.ndindex(cost.shape[:2]):
        best = (
            weight[0] * prices.initial[site, product]
            if routes.initial[site, product] > 0
            else np.inf
        )
        nearest, when = OPENING_STOCK, 0
        for period in range(periods):
            if not may_open[plants + site, period]:
                best = np.inf
                continue
            holding, space = (
                routes.holding[site, product, period],
                prices.capacity[plants + site, period] * routes.volume[product],
            )
            lanes, share = (
                _lanes(routes.inbound, site, product, period),
                _lanes(routes.per_delivery, site, product, period),
            )
            best /= weight[period]
            for plant in range(plants):
                landed = (
                    made_cost[product, period, plant]
                    + lanes[plant]
                    + (holding / 2 + space) * share[plant]
                )
                if landed < best:
                    best, nearest, when = landed, plant, period
            (
                cost[site, product, period],
                source_plant[site, product, period],
                made_in[site, product, period],
            ) = best, nearest, when
            best = weight[period] * (best + holding + space)
    return Paths(raw_cost, supplier, made_cost, cost, source_plant, made_in)


@kernel
def trace_paths(routes: Routes, paths: Paths, sold: Floats, used: Rows) -> None:
    """Adds to `used` what the amounts sold from each warehouse took of every limit."""
    plants = len(routes.making)
    for site, product, later in np.ndindex(sold.shape):
        amount, plant, period = (
            sold[site, product, later],
            paths.plant[site, product, later],
            paths.made_in[site, product, later],
        )
        if amount == 0:
            continue
        for held in range(period, later):
            used.capacity[plants + site, held] += amount * routes.volume[product]
        if plant == OPENING_STOCK:
            used.initial[site, product] += amount
            continue
        used.output[plant, product, period] += amount
        share = _lanes(routes.per_delivery, site, product, int(period))[plant]
        used.capacity[plants + site, period] += amount * routes.volume[product] * share
    for plant, product, period in np.ndindex(used.output.shape):
        amount = used.output[plant, product, period]
        used.capacity[plant, period] += amount * routes.workload[plant, product, period]
        for raw in range(routes.recipe.shape[1] if amount > 0 and used.supply.size else 0):
            used.supply[raw, period, paths.supplier[plant, raw, period]] += (
                amount * routes.recipe[product, raw]
            )


class Futures(NamedTuple):
    """What a facility may have. Bit 0 of a state says that it is open, and each other bit is an option."""

    item: Ints  # facility, bit: its place among the facility's choices, or -1
    fits: Bools  # facility, state: within max_capacity
    public: Bools
    existing: Bools


@kernel
def best_futures(
    futures: Futures, keeping: Floats, buying: Floats, lower: Bools, upper: Bools, chosen: Bools
) -> Floats:
    """Each facility's least cost if it is closed in year 1, and if it is open.

    Costs and bounds are by facility, choice and year. `chosen` gets both futures, on a first axis.
    """
    facilities, _, years = keeping.shape
    costs = np.full((2, facilities), np.inf)
    value, follows = (
        np.empty((years, futures.fits.shape[1])),
        np.zeros((years, futures.fits.shape[1]), np.int64),
    )
    for site in range(facilities):
        item, bits = futures.item[site], (futures.item[site] >= 0).sum()
        for year in range(years - 1, -1, -1):
            must = may = 0
            for bit in range(bits):
                must, may = (
                    must | lower[site, item[bit], year] << bit,
                    may | upper[site, item[bit], year] << bit,
                )
            for state in range(1 << bits):
                value[year, state] = np.inf
                if state & must != must or state & may != state or not futures.fits[site, state]:
                    continue
                best, successor = 0.0 if year == years - 1 else value[year + 1, state], state
                for bit in range(0 if year == years - 1 else bits if state else 1):
                    bought = buying[site, item[bit], year + 1] + value[year + 1, state | 1 << bit]
                    if not state >> bit & 1 and bought < best:
                        best, successor = bought, state | 1 << bit
                if futures.public[site] and year < years - 1 and value[year + 1, 0] < best:
                    best, successor = value[year + 1, 0], 0
                for bit in range(bits):
                    best += keeping[site, item[bit], year] if state >> bit & 1 else 0.0
                value[year, state], follows[year, state] = best, successor
        for is_open in range(2):
            state, cost = is_open, value[0, is_open] + is_open * buying[site, 0, 0]
            for bit in range(1, bits if is_open and futures.existing[site] else 1):
                if buying[site, item[bit], 0] + value[0, 1 | 1 << bit] < cost:
                    state, cost = 1 | 1 << bit, buying[site, item[bit], 0] + value[0, 1 | 1 << bit]
            costs[is_open, site] = cost
            for year in range(years if cost < np.inf else 0):
                for bit in range(bits):
                    chosen[is_open, site, item[bit], year] = state >> bit & 1
                state = follows[year, state]
    return costs
