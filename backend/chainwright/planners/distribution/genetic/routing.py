"""The decoder's kernel: period by period, each customer in turn takes its cheapest routes left."""

from typing import NamedTuple

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.optimize.kernels import inlined, kernel

_DUST = 1e-9
_IN_STOCK, _UNKNOWN = -1, -2


class Terms(NamedTuple):
    """A network laid out for the kernel: by period and product first, with origins last."""

    inbound: Floats  # with the cost of making; infinite where it cannot be made or sent
    outbound: Floats
    direct: Floats  # as inbound
    workload: Floats
    demand: Floats
    shortage_cost: Floats
    holding_cost: Floats
    least: Floats
    most: Floats
    initial: Floats  # product, warehouse
    warehouse_capacity: Floats


class Ledger(NamedTuple):
    """What the routes so far have taken. Its arrays are laid out as the terms are."""

    allowed: Floats  # period, plant: the most workload; below 0 where it may not run
    prices: Floats  # period, plant: of a unit of workload. They steer, and are not charged
    work: Floats  # period, plant
    made: Floats  # period, plant
    received: Floats  # warehouse
    stock: Floats
    # The shipments, which are kept only if these arrays are not empty.
    inbound: Floats
    outbound: Floats
    direct: Floats


@inlined
def _can_make(terms: Terms, ledger: Ledger, period: int, product: int, plant: int) -> float:
    allowed, workload = ledger.allowed[period, plant], terms.workload[period, product, plant]
    if allowed < 0:
        return 0.0
    return (allowed - ledger.work[period, plant]) / workload if workload > 0 else np.inf


@inlined
def _room(terms: Terms, ledger: Ledger, start: int, period: int, product: int, at: int) -> float:
    """How much more a warehouse can hold from `start` until `period`."""
    room = np.inf
    for held in range(start, period):
        room = min(room, terms.most[held, product, at] - ledger.stock[held, product, at])
    return room


@inlined
def _source(
    terms: Terms, ledger: Ledger, period: int, product: int, at: int
) -> tuple[float, int, int]:
    """The cheapest way to bring goods to a warehouse by a period: its price, plant and period."""
    best, holding = (np.inf, 0, 0), 0.0
    for start in range(period, -1, -1):
        if start < period:
            holding += terms.holding_cost[start, product, at]
            if holding >= best[0] or _room(terms, ledger, start, start + 1, product, at) <= _DUST:
                break
        for plant in range(ledger.work.shape[1]):
            price = terms.inbound[start, product, at, plant] + holding
            price += ledger.prices[start, plant] * terms.workload[start, product, plant]
            if price < best[0] and _can_make(terms, ledger, start, product, plant) > _DUST:
                best = (price, plant, start)
    return best


@inlined
def _make(
    terms: Terms, ledger: Ledger, period: int, product: int, plant: int, wanted: float
) -> float:
    amount = min(wanted, _can_make(terms, ledger, period, product, plant))
    if amount <= _DUST:
        return 0.0
    ledger.work[period, plant] += amount * terms.workload[period, product, plant]
    ledger.made[period, plant] += amount
    return amount


@inlined
def _bring(
    terms: Terms,
    ledger: Ledger,
    plant: int,
    start: int,
    period: int,
    product: int,
    at: int,
    wanted: float,
) -> float:
    """Makes goods in `start`, and holds them at a warehouse until `period`. Returns how many."""
    wanted = min(wanted, _room(terms, ledger, start, period, product, at))
    amount = _make(terms, ledger, start, product, plant, wanted)
    ledger.received[at] += amount
    for held in range(start, period + 1):
        ledger.stock[held, product, at] += amount
    if ledger.inbound.size:
        ledger.inbound[start, product, at, plant] += amount
    return amount


@inlined
def _top_up(
    terms: Terms, ledger: Ledger, period: int, product: int, at: int
) -> tuple[float, float]:
    """Brings a warehouse up to its safety stock. Returns the cost, and what is still missing."""
    cost, missing = 0.0, terms.least[period, product, at] - ledger.stock[period, product, at]
    while missing > _DUST:
        price, plant, start = _source(terms, ledger, period, product, at)
        if price == np.inf:
            return cost, missing
        amount = _bring(terms, ledger, plant, start, period, product, at, missing)
        cost += amount * terms.inbound[start, product, at, plant]
        missing -= amount
    return cost, 0.0


@inlined
def _cheapest_plant(
    terms: Terms, ledger: Ledger, period: int, product: int, customer: int
) -> tuple[float, int]:
    best = (np.inf, 0)
    for plant in range(ledger.work.shape[1]):
        price = terms.direct[period, product, customer, plant]
        price += ledger.prices[period, plant] * terms.workload[period, product, plant]
        if price < best[0] and _can_make(terms, ledger, period, product, plant) > _DUST:
            best = (price, plant)
    return best


class _Depots(NamedTuple):
    """The open warehouses in one period, and the source that each last found for each product."""

    sites: Ints
    can_ship: Floats
    price: Floats
    plant: Ints
    start: Ints


@inlined
def _serve(
    terms: Terms, ledger: Ledger, depots: _Depots, period: int, product: int, customer: int
) -> tuple[float, float]:
    """Meets one demand as far as it can and pays. Returns the cost, and what is left unmet."""
    cost, wanted = 0.0, terms.demand[period, product, customer]
    while wanted > _DUST:
        best, plant = _cheapest_plant(terms, ledger, period, product, customer)
        via = -1
        for at in depots.sites:
            if depots.plant[product, at] == _UNKNOWN:
                found = (0.0, _IN_STOCK, 0)
                if ledger.stock[period, product, at] - terms.least[period, product, at] <= _DUST:
                    found = _source(terms, ledger, period, product, at)
                depots.price[product, at], depots.plant[product, at] = found[0], found[1]
                depots.start[product, at] = found[2]
            price = depots.price[product, at] + terms.outbound[period, product, customer, at]
            if price < best and depots.can_ship[at] > _DUST:
                best, via = price, at
        if best >= terms.shortage_cost[period, product, customer]:
            return cost, wanted
        if via < 0:
            amount = _make(terms, ledger, period, product, plant, wanted)
            cost += amount * terms.direct[period, product, customer, plant]
            if ledger.direct.size:
                ledger.direct[period, product, customer, plant] += amount
        else:
            plant, start = depots.plant[product, via], depots.start[product, via]
            asked = min(wanted, depots.can_ship[via])
            if plant == _IN_STOCK:
                spare = ledger.stock[period, product, via] - terms.least[period, product, via]
                amount = min(asked, spare)
            else:
                amount = _bring(terms, ledger, plant, start, period, product, via, asked)
                cost += amount * terms.inbound[start, product, via, plant]
            if amount < asked:
                depots.plant[product, via] = _UNKNOWN
            ledger.stock[period, product, via] -= amount
            depots.can_ship[via] -= amount
            cost += amount * terms.outbound[period, product, customer, via]
            if ledger.outbound.size:
                ledger.outbound[period, product, customer, via] += amount
        wanted -= amount
    return cost, 0.0


@kernel
def route(terms: Terms, ledger: Ledger, opened: Bools, order: Ints) -> tuple[float, float]:
    """Fills an empty ledger. Returns all but the fixed costs, and the units that break a rule."""
    periods, products, warehouses = ledger.stock.shape
    shape = (products, warehouses)
    depots = _Depots(
        np.flatnonzero(opened),
        np.empty(warehouses),
        np.empty(shape),
        np.empty(shape, np.int64),
        np.empty(shape, np.int64),
    )
    cost = broken = 0.0
    for period in range(periods):
        before = ledger.stock[period - 1] if period else terms.initial
        for at in depots.sites:
            depots.can_ship[at] = terms.warehouse_capacity[at]
            for product in range(products):
                depots.plant[product, at] = _UNKNOWN
                ledger.stock[period, product, at] = before[product, at]
                paid, missing = _top_up(terms, ledger, period, product, at)
                cost, broken = cost + paid, broken + missing
        # Demand that may go unmet gets only what the rest leaves.
        for required in (True, False):
            for customer in order:
                for product in range(products):
                    penalty = terms.shortage_cost[period, product, customer]
                    if (penalty == np.inf) == required:
                        paid, unmet = _serve(terms, ledger, depots, period, product, customer)
                        cost += paid if required else paid + unmet * penalty
                        broken += unmet * required
    most, holding_cost = terms.most.ravel(), terms.holding_cost.ravel()
    for cell, held in enumerate(ledger.stock.ravel()):
        cost += held * holding_cost[cell]
        if held > most[cell] + _DUST:
            broken += held - most[cell]
    return cost, broken
