"""The least that the rest of the horizon can cost, from any state of the plant and the farms.

The plant buys herds from any farm in any period, and each farm schedules its own herds. A price
on each herd ties the two together: whatever the prices, their costs add up to a bound.
"""

from typing import NamedTuple

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.optimize.kernels import kernel
from chainwright.planners.livestock.floor import Floor


class Outlook(NamedTuple):
    bound: float
    plant: Floats  # period, band of the surplus at its start
    farms: Floats  # farm, first period in which its next herd may arrive, herds owed


@kernel
def _cheapest_herds(size: Ints, prices: Floats, width: int, taken: Bools) -> Floats:
    """For each number of animals, the least price of herds that make just that many."""
    cost, reach = np.full(width, np.inf), 0
    cost[0] = 0.0
    for farm in range(len(size)):
        if prices[farm] < np.inf:
            for before in range(reach, -1, -1):
                with_it = cost[before] + prices[farm]
                taken[farm, before + size[farm]] = with_it < cost[before + size[farm]]
                cost[before + size[farm]] = min(with_it, cost[before + size[farm]])
            reach += size[farm]
    return cost


@kernel
def _supply_cost(floor: Floor, prices: Floats, period: int, taken: Bools) -> tuple[Floats, Ints]:
    """For each number of animals delivered or written off, its least cost and those delivered."""
    width, spare = floor.batch_cost.shape[1], int(np.ceil(floor.may_lose[period]))
    cost, delivered = np.full(width + spare, np.inf), np.arange(width + spare)
    cost[:width] = _cheapest_herds(floor.size, prices[:, period].copy(), width, taken)
    for count in range(width):
        cost[count] += floor.batch_cost[period, count]
    for count in range(1, len(cost) if spare else 0):
        if cost[count - 1] + floor.loss_cost[period] < cost[count]:
            cost[count], delivered[count] = (
                cost[count - 1] + floor.loss_cost[period],
                delivered[count - 1],
            )
    return cost, delivered


@kernel
def _range_minima(cost: Floats, longest: int) -> Floats:
    """Row k holds the least of each 2^k entries in a row."""
    levels = 1
    while 1 << levels <= min(longest, len(cost)):
        levels += 1
    minima = np.empty((levels, len(cost)))
    for count in range(len(cost)):
        minima[0, count] = cost[count]
    for level in range(1, levels):
        for count in range(len(cost) - (1 << level) + 1):
            minima[level, count] = min(
                minima[level - 1, count], minima[level - 1, count + (1 << level - 1)]
            )
    return minima


@kernel
def _span(floor: Floor, period: int, band: int, next_band: int, width: int) -> tuple[int, int]:
    """The fewest and the most animals that lead from one band of surplus to another."""
    edges, due = floor.band_start, floor.due[period] - (floor.due[period - 1] if period else 0)
    fewest = edges[next_band] - edges[band + 1] + 1 + due
    return max(fewest, 0), min(edges[next_band + 1] - 1 - edges[band] + due, width - 1)


@kernel
def plan_plant(floor: Floor, prices: Floats, bought: Bools) -> Floats:
    """The plant's least cost from each period and surplus. Fills in the herds that it buys."""
    periods, bands = floor.surplus_cost.shape
    value, follows = np.zeros((periods + 1, bands)), np.zeros((periods, bands), np.int64)
    taken = np.zeros((len(floor.size), floor.batch_cost.shape[1]), np.bool_)
    longest = 2 * np.diff(floor.band_start).max()
    for period in range(periods - 1, -1, -1):
        cost, _ = _supply_cost(floor, prices, period, taken)
        minima, cheapest = _range_minima(cost, longest), cost.min()
        ahead = floor.surplus_cost[period] + value[period + 1]
        order = np.argsort(ahead)
        for band in range(bands if period else 1):
            best = np.inf
            for next_band in order:
                if ahead[next_band] + cheapest >= best:
                    break
                fewest, most = _span(floor, period, band, next_band, len(cost))
                if fewest <= most:
                    level = 0
                    while 2 << level <= most - fewest + 1:
                        level += 1
                    total = ahead[next_band] + min(
                        minima[level, fewest], minima[level, most + 1 - (1 << level)]
                    )
                    if total < best:
                        best, follows[period, band] = total, next_band
            value[period, band] = best
    band = 0
    for period in range(periods if value[0, 0] < np.inf else 0):
        taken[:] = False
        cost, delivered = _supply_cost(floor, prices, period, taken)
        fewest, most = _span(floor, period, band, follows[period, band], len(cost))
        count, band = delivered[fewest + np.argmin(cost[fewest : most + 1])], follows[period, band]
        for farm in range(len(floor.size) - 1, -1, -1):
            bought[farm, period] = taken[farm, count]
            count -= floor.size[farm] * taken[farm, count]
    return value


@kernel
def plan_farms(floor: Floor, prices: Floats, sold: Bools) -> Floats:
    """Each farm's least cost from each period and number of herds owed. Fills in what it sells."""
    farms, periods = prices.shape
    value = np.full((farms, periods + 1, floor.owed.max() + 1), np.inf)
    for farm in range(farms):
        value[farm, periods, 0] = 0.0
        for period in range(periods - 1, -1, -1):
            clean = min(period + floor.spacing, periods)
            for owed in range(value.shape[2]):
                value[farm, period, owed] = value[farm, period + 1, owed]
                if prices[farm, period] < np.inf:
                    net = floor.herd_cost[farm, period] - prices[farm, period]
                    selling = net + value[farm, clean, max(owed - 1, 0)]
                    value[farm, period, owed] = min(selling, value[farm, period, owed])
        period, owed = 0, floor.owed[farm]
        while period < periods:
            if value[farm, period, owed] < value[farm, period + 1, owed]:
                sold[farm, period] = True
                period, owed = period + floor.spacing, max(owed - 1, 0)
            else:
                period += 1
    return value


def outlook_at(floor: Floor, premiums: Floats) -> tuple[Outlook, Floats]:
    """The outlook when herds sell for their feed plus a premium, and the herds bought but unsold."""
    prices = floor.herd_cost + premiums
    bought, sold = np.zeros(prices.shape, dtype=bool), np.zeros(prices.shape, dtype=bool)
    plant, farms = plan_plant(floor, prices, bought), plan_farms(floor, prices, sold)
    bound = floor.constant + plant[0, 0] + farms[np.arange(len(farms)), 0, floor.owed].sum()
    return Outlook(float(bound), plant, farms), 1.0 * bought - sold
