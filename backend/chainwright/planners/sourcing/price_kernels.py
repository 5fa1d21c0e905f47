"""Kernels that bound a set of contracts by putting a price on each customer's demand.

At given prices each farm is worth what its best customers would pay, less its contract. The
cheapest farms that together harvest enough are a knapsack problem, solved in whole numbers, so
the bound is tighter than the linear relaxation's.
"""

from typing import NamedTuple

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.optimize.kernels import kernel
from chainwright.optimize.knapsack import cheapest_cover

_BLEND = 0.1  # the weight of the newest subgradient in the direction
_PATIENCE = 10


class Orders(NamedTuple):
    """Each order is one customer's demand in one market. Costs are for all of an order, expected."""

    market: Ints
    size: Floats
    shortage_cost: Floats
    first_offer: Ints  # order: where its offers begin. They run from the cheapest.
    offer_farm: Ints
    offer_cost: Floats
    harvest: Floats  # market, farm
    contract_cost: Floats
    tightest: int  # the market whose demand the knapsack covers
    needed: float
    max_share: float


@kernel
def choose(orders: Orders, worth: Floats, lower: Bools, upper: Bools, chosen: Bools) -> float:
    """The cheapest contracts with enough harvest, at these net costs."""
    total, needed = 0.0, orders.needed
    harvest, cost = orders.harvest[orders.tightest], np.full(len(worth), np.inf)
    for farm in range(len(worth)):
        chosen[farm] = lower[farm] or (upper[farm] and worth[farm] <= 0)
        if chosen[farm]:
            total, needed = total + worth[farm], needed - harvest[farm]
        elif upper[farm]:
            cost[farm] = worth[farm]
    return total + cheapest_cover(cost, harvest, needed, chosen)


@kernel
def _swap(taken: Ints, margin: Floats, first: int, second: int) -> None:
    taken[first], taken[second] = taken[second], taken[first]
    margin[first], margin[second] = margin[second], margin[first]


@kernel
def _fill_harvest(
    orders: Orders, taken: Ints, margin: Floats, share: Floats, count: int, harvest: float
) -> float:
    """Gives a farm's harvest to the orders that gain it most per unit. Returns its gain."""
    excess, gain = -harvest, 0.0
    for k in range(count):
        share[k] = orders.max_share
        excess += share[k] * orders.size[taken[k]]
        gain += share[k] * margin[k]
    if excess <= 0:
        return gain
    low, high = 0, count
    for k in range(count):
        margin[k] /= orders.size[taken[k]]
    while excess > 0 and low < high:  # a weighted quickselect of the orders to drop
        middle, last, split, room = (low + high) // 2, high - 1, low, 0.0
        _swap(taken, margin, middle, last)
        for k in range(low, last):
            if margin[k] < margin[last]:
                room += orders.max_share * orders.size[taken[k]]
                _swap(taken, margin, k, split)
                split += 1
        _swap(taken, margin, split, last)
        if room > excess:
            high = split
            continue
        for k in range(low, split + 1):
            dropped = min(share[k] * orders.size[taken[k]], excess)
            share[k] -= dropped / orders.size[taken[k]]
            excess, gain = excess - dropped, gain - dropped * margin[k]
        low = split + 1
    return gain


@kernel
def _offers_of(orders: Orders, farms: Bools) -> tuple[Ints, Ints, Floats]:
    """The offers of these farms alone."""
    first, count = np.zeros_like(orders.first_offer), 0
    offer_farm, offer_cost = np.empty_like(orders.offer_farm), np.empty_like(orders.offer_cost)
    for order in range(len(orders.size)):
        for offer in range(orders.first_offer[order], orders.first_offer[order + 1]):
            offer_farm[count], offer_cost[count] = (
                orders.offer_farm[offer],
                orders.offer_cost[offer],
            )
            count += farms[orders.offer_farm[offer]]
        first[order + 1] = count
    return first, offer_farm, offer_cost


@kernel
def ascend(
    orders: Orders,
    prices: Floats,
    lower: Bools,
    upper: Bools,
    target: float,
    cutoff: float,
    steps: int,
    pace: float,
) -> tuple[float, Floats, Floats, Bools]:
    """Raises the bound by the volume algorithm, and leaves the best prices in `prices`.

    Returns the bound, each farm's net cost at those prices, how often it was chosen, and the choice.
    """
    markets, farms = orders.harvest.shape
    most = np.bincount(orders.market).max()
    taken = np.empty((markets, farms, most), np.int64)
    margin, share = np.empty(taken.shape), np.empty(taken.shape)
    counts, chosen = np.empty((markets, farms), np.int64), np.zeros(farms, np.bool_)
    trial, unmet, direction = prices.copy(), np.empty(len(prices)), np.zeros(len(prices))
    best, best_worth, best_chosen, usage = -np.inf, np.zeros(farms), chosen.copy(), np.zeros(farms)
    failures = 0
    first, offer_farm, offer_cost = _offers_of(orders, upper)
    for step in range(steps):
        counts[:] = 0
        for order in range(len(trial)):
            market, price = orders.market[order], trial[order]
            for offer in range(first[order], first[order + 1]):
                if offer_cost[offer] >= price:
                    break
                farm = offer_farm[offer]
                k = counts[market, farm]
                taken[market, farm, k], margin[market, farm, k] = order, price - offer_cost[offer]
                counts[market, farm] = k + 1
        worth = orders.contract_cost.copy()
        for m in range(markets):
            for farm in range(farms):
                if counts[m, farm]:
                    worth[farm] -= _fill_harvest(
                        orders,
                        taken[m, farm],
                        margin[m, farm],
                        share[m, farm],
                        counts[m, farm],
                        orders.harvest[m, farm],
                    )
        value = trial.sum() + choose(orders, worth, lower, upper, chosen)
        unmet[:] = 1.0
        for m in range(markets):
            for farm in range(farms):
                for k in range(counts[m, farm] if chosen[farm] else 0):
                    unmet[taken[m, farm, k]] -= share[m, farm, k]

        agreement, blend = 0.0, max(_BLEND, 1 / (step + 1))
        for order in range(len(trial)):
            agreement += unmet[order] * direction[order]
            direction[order] += blend * (unmet[order] - direction[order])
        for farm in range(farms):
            usage[farm] += max(0.03, 1 / (step + 1)) * (chosen[farm] - usage[farm])
        if value > best:
            best, best_worth, failures = value, worth, 0
            prices[:], best_chosen[:] = trial, chosen
            pace = min(2.0, pace * 1.1) if agreement >= 0 else pace
        else:
            failures += 1
            pace *= 0.7 if failures % _PATIENCE == 0 else 1.0
        length = 0.0
        for order in range(len(trial)):
            if direction[order] < 0 or prices[order] < orders.shortage_cost[order]:
                length += direction[order] ** 2
        if best >= cutoff or length < 1e-12 or pace < 1e-4:
            break
        stride = pace * (target - best) / length
        for order in range(len(trial)):
            moved = prices[order] + stride * direction[order]
            trial[order] = min(max(moved, 0.0), orders.shortage_cost[order])
    return best, best_worth, usage, best_chosen


@kernel
def flipped_bounds(
    orders: Orders, worth: Floats, lower: Bools, upper: Bools, chosen: Bools
) -> Floats:
    """How much the bound rises if each undecided farm is decided against `chosen`."""
    scratch, rises = np.zeros(len(worth), np.bool_), np.zeros(len(worth))
    base = choose(orders, worth, lower, upper, scratch)
    for farm in range(len(worth)):
        if lower[farm] != upper[farm]:
            lower[farm] = upper[farm] = not chosen[farm]
            rises[farm] = choose(orders, worth, lower, upper, scratch) - base
            lower[farm], upper[farm] = False, True
    return rises
