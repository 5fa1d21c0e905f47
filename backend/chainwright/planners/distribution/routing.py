"""Kernels that route each order by its cheapest path, when every shared limit has a price."""

from typing import NamedTuple

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.optimize.kernels import kernel

# A run may cover at most the whole demand of its own period and of each of the next few.
LAGS = 3
_OPENING_STOCK = -1


class Routes(NamedTuple):
    making: Floats  # plant, product, period; infinite where it cannot be made
    workload: Floats  # plant, product, period
    inbound: Floats  # warehouse, product, period, plant
    outbound: Floats  # warehouse, product, period, customer
    direct: Floats  # plant, product, period, customer
    demand: Floats  # product, period, customer
    holding: Floats  # warehouse, product, period
    initial: Floats  # warehouse, product
    most_left: Floats  # warehouse, product


class Rows(NamedTuple):
    """A number for each relaxed row: its price, or what the routes make of its left side."""

    demand: Floats  # product, period, customer
    plant: Floats  # plant, period: its capacity
    cover: Floats  # plant, product, period, lag
    warehouse: Floats  # warehouse, period: its capacity
    initial: Floats  # warehouse, product: all opening stock is shipped or left
    least: Floats  # warehouse, product, period: min_stock
    most: Floats  # warehouse, product, period: max_stock


class Supply(NamedTuple):
    """The cheapest way to have a unit at each warehouse. An extra last period is the closing stock."""

    cost: Floats  # warehouse, product, period
    plant: Ints
    made_in: Ints


@kernel
def cheapest_supply(routes: Routes, prices: Rows, may_open: Bools, may_run: Bools) -> Supply:
    warehouses, products, periods = routes.holding.shape
    plants = len(may_run)
    shape = (warehouses, products, periods + 1)
    supply = Supply(np.full(shape, np.inf), np.zeros(shape, np.int64), np.zeros(shape, np.int64))
    at_gate, held = np.empty((periods, LAGS + 1, plants)), np.zeros(periods + 1)
    for product in range(products):
        for period in range(periods):
            for plant in range(plants):
                rent = prices.plant[plant, period] * routes.workload[plant, product, period]
                made = (
                    routes.making[plant, product, period] + rent
                    if may_run[plant, period]
                    else np.inf
                )
                for lag in range(LAGS + 1):
                    at_gate[period, lag, plant] = made + (
                        prices.cover[plant, product, period, lag] if lag < LAGS else 0.0
                    )
        for site in range(warehouses):
            if not may_open[site]:
                continue
            cost, source, made_in = (
                supply.cost[site, product],
                supply.plant[site, product],
                supply.made_in[site, product],
            )
            for period in range(periods):
                limits = prices.most[site, product, period] - prices.least[site, product, period]
                held[period + 1] = held[period] + routes.holding[site, product, period] + limits
            for later in range(periods + 1 if routes.initial[site, product] > 0 else 0):
                cost[later], source[later] = (
                    prices.initial[site, product] + held[later],
                    _OPENING_STOCK,
                )
            for period in range(periods):
                lanes = routes.inbound[
                    site,
                    min(product, routes.inbound.shape[1] - 1),
                    min(period, routes.inbound.shape[2] - 1),
                ]
                best, nearest = np.inf, 0
                for later in range(period, periods + 1):
                    if later - period <= LAGS or later == periods:
                        best, lag = np.inf, LAGS if later == periods else later - period
                        for plant in range(plants):
                            if at_gate[period, lag, plant] + lanes[plant] < best:
                                best, nearest = at_gate[period, lag, plant] + lanes[plant], plant
                    if best + held[later] - held[period] < cost[later]:
                        cost[later], source[later], made_in[later] = (
                            best + held[later] - held[period],
                            nearest,
                            period,
                        )
    return supply


@kernel
def trace_supply(routes: Routes, supply: Supply, drawn: Floats, used: Rows) -> None:
    """Adds to `used` what the amounts drawn from each warehouse took of plants and of stock."""
    periods = routes.holding.shape[2]
    for site, product, later in np.ndindex(drawn.shape):
        amount, plant = drawn[site, product, later], supply.plant[site, product, later]
        if amount == 0:
            continue
        period = supply.made_in[site, product, later]
        if plant == _OPENING_STOCK:
            used.initial[site, product] += amount
        else:
            used.plant[plant, period] += amount * routes.workload[plant, product, period]
            if later - period < LAGS and later < periods:
                used.cover[plant, product, period, later - period] += amount
        for held in range(period, later):
            used.most[site, product, held] += amount
            used.least[site, product, held] -= amount
