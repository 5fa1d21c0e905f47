"""Kernels for the shipments of one scenario and product, once the contracts are known.

A contract may be fractional: it then scales the farm's harvest, its minimum order, and the share
of each customer that it may serve.
"""

from typing import NamedTuple

import numpy as np

from chainwright.arrays import Floats, Ints
from chainwright.optimize.kernels import kernel


class Market(NamedTuple):
    """One scenario and product."""

    cost: Floats  # farm, customer: of a unit, all in; infinite where there is no lane
    demand: Floats
    shortage_cost: Floats
    harvest: Floats
    min_order: Floats
    max_share: float


class Markets(NamedTuple):
    """Every scenario and product, with the arrays of `Sourcing`."""

    lane_cost: Floats
    cost_factor: Floats
    farm_cost: Floats
    demand: Floats
    shortage_cost: Floats
    harvest: Floats
    min_order: Floats
    max_share: float


class Shipping(NamedTuple):
    """A transport problem as it is solved. Sources are the contracted farms, then shortage."""

    cost: Floats  # customer, source
    shipped: Floats  # source, customer
    reach: Floats  # source: the share of a customer's demand that it may serve
    least: Floats  # source
    most: Floats  # source
    drawn: Floats  # source: what is drawn from its harvest, within least and most if possible
    overload: Floats  # source, then the pool of all harvests: shipped but not yet drawn
    rent: Floats  # source, then the pool: the price of its capacity


@kernel
def market_of(markets: Markets, scenario: int, product: int) -> Market:
    lanes = markets.lane_cost[
        min(scenario, markets.lane_cost.shape[0] - 1), min(product, markets.lane_cost.shape[1] - 1)
    ]
    cost, factor = np.empty(lanes.shape), markets.cost_factor[scenario]
    for farm in range(lanes.shape[0]):
        extra = markets.farm_cost[scenario, product, farm]
        for customer in range(lanes.shape[1]):
            lane = lanes[farm, customer]
            cost[farm, customer] = lane * factor + extra if lane < np.inf else np.inf
    return Market(
        cost,
        markets.demand[scenario, product],
        markets.shortage_cost[scenario, product],
        markets.harvest[scenario, product],
        markets.min_order[scenario, product],
        markets.max_share,
    )


@kernel
def _serve_from_nearest(
    market: Market, farms: Ints, signed: Floats, penalty: float, free: bool
) -> Shipping:
    """Serves each customer at least cost, as if harvests had no limit."""
    count, customers = len(farms) + 1, len(market.demand)
    cost, shipped = np.empty((customers, count)), np.zeros((count, customers))
    reach, least, most = np.full(count, 2.0), np.zeros(count), np.full(count, np.inf)
    for source, farm in enumerate(farms):
        reach[source] = market.max_share * signed[farm]
        least[source] = market.min_order[farm] * signed[farm]
        most[source] = market.harvest[farm] * signed[farm]
        for customer in range(customers):
            unit = market.cost[farm, customer]
            cost[customer, source] = 0.0 if free and unit < np.inf else unit
    overload, drawn = np.zeros(count + 1), np.zeros(count)
    for customer in range(customers):
        shortage = market.shortage_cost[customer]
        cost[customer, count - 1] = penalty if shortage == np.inf else 0.0 if free else shortage
        left = demand = market.demand[customer]
        while left > 1e-13 * demand:
            nearest, cheapest = -1, np.inf
            for source in range(count):
                unit = cost[customer, source]
                if unit < cheapest and shipped[source, customer] == 0:
                    nearest, cheapest = source, unit
            shipped[nearest, customer] = min(left, reach[nearest] * demand)
            overload[nearest] += shipped[nearest, customer]
            left -= shipped[nearest, customer]
    for source in range(count):
        drawn[source] = min(max(overload[source], least[source]), most[source])
        overload[source] -= drawn[source]
        overload[count] -= overload[source]
    return Shipping(cost, shipped, reach, least, most, drawn, overload, np.zeros(count + 1))


@kernel
def _cheapest_relief(
    state: Shipping,
    demand: Floats,
    start: int,
    penalty: float,
    tiny: float,
    before: Ints,
    through: Ints,
) -> int:
    """Dijkstra's search from an overloaded source to one with room. Updates the rents."""
    cost, shipped, reach, least, most, drawn, overload, rent = state
    pool = len(reach)
    distance, settled = np.full(pool + 1, np.inf), np.zeros(pool + 1, np.bool_)
    released, hops = np.full(len(demand), np.inf), np.zeros(pool + 1, np.int64)
    distance[start], node = 0.0, start
    while overload[node] >= -tiny:
        settled[node] = True
        base = distance[node] - rent[node]
        if node == pool:
            for source in range(pool):
                length = (
                    base
                    + rent[source]
                    + (penalty if drawn[source] <= least[source] + tiny else 0.0)
                )
                if drawn[source] > tiny and length < distance[source] and not settled[source]:
                    distance[source], before[source] = length, pool
        else:
            length = base + rent[pool] - (penalty if drawn[node] < least[node] - tiny else 0.0)
            if drawn[node] < most[node] - tiny and length < distance[pool] and not settled[pool]:
                distance[pool], before[pool] = length, node
            for customer in range(len(demand)):
                if (
                    shipped[node, customer] > tiny
                    and base - cost[customer, node] < released[customer]
                ):
                    released[customer] = freed = base - cost[customer, node]
                    for source in range(pool):
                        length = freed + cost[customer, source] + rent[source]
                        if (
                            length < distance[source]
                            and not settled[source]
                            and shipped[source, customer] < reach[source] * demand[customer] - tiny
                        ):
                            distance[source], before[source], through[source] = (
                                length,
                                node,
                                customer,
                            )
        node, nearest = -1, np.inf
        for other in range(pool + 1):
            # Among equals the fewest hops win, or tiny shifts could go on for ever.
            if settled[other] or distance[other] > nearest or distance[other] == np.inf:
                continue
            if distance[other] < nearest or hops[before[other]] < hops[before[node]]:
                node, nearest = other, distance[other]
        if node < 0:
            return -1
        hops[node] = hops[before[node]] + 1
    for other in range(pool + 1):
        if settled[other]:
            rent[other] += distance[node] - distance[other]
    return node


@kernel
def _shift(
    state: Shipping, demand: Floats, start: int, end: int, tiny: float, before: Ints, through: Ints
) -> None:
    """Moves as much as the path from `start` to `end` can take."""
    _, shipped, reach, least, most, drawn, overload, _ = state
    pool, amount, node = len(reach), min(overload[start], -overload[end]), end
    while node != start:
        giver = before[node]
        if node == pool:
            limit = least[giver] if drawn[giver] < least[giver] - tiny else most[giver]
            amount = min(amount, limit - drawn[giver])
        elif giver == pool:
            amount = min(
                amount, drawn[node] - (least[node] if drawn[node] > least[node] + tiny else 0.0)
            )
        else:
            customer = through[node]
            room = reach[node] * demand[customer] - shipped[node, customer]
            amount = min(amount, shipped[giver, customer], room)
        node = giver
    node = end
    while node != start:
        giver = before[node]
        if node == pool:
            drawn[giver] += amount
        elif giver == pool:
            drawn[node] -= amount
        else:
            shipped[node, through[node]] += amount
            shipped[giver, through[node]] -= amount
        node = giver
    overload[start] -= amount
    overload[end] += amount


@kernel
def ship(
    market: Market, farms: Ints, signed: Floats, free: bool
) -> tuple[Floats, Floats, float, float]:
    """The cheapest shipments from `farms`, by successive shortest paths.

    Returns the amounts (the last row is shortage), each customer's price, the cost, and the amount
    by which rules had to be broken. If `free`, only that amount counts, and the prices prove it.
    """
    demand, dearest = market.demand, 0.0
    for customer in range(len(demand)):
        for farm in farms:
            if dearest < market.cost[farm, customer] < np.inf:
                dearest = market.cost[farm, customer]
        if dearest < market.shortage_cost[customer] < np.inf:
            dearest = market.shortage_cost[customer]
    # Dearer than any chain of reroutings, so a rule is broken only where it must be.
    penalty = 1.0 if free or dearest == 0 else (len(farms) + 2) * dearest
    state = _serve_from_nearest(market, farms, signed, penalty, free)
    pool, tiny = len(farms) + 1, 1e-15 * demand.sum()
    before, through = np.zeros(pool + 1, np.int64), np.zeros(pool + 1, np.int64)
    # Any prices make a valid cut, so fractional contracts are worth only so much effort.
    whole = np.all(signed[farms] == 1)
    shifts = np.inf if whole or free else 2.0 * (pool + len(demand))
    for start in range(pool + 1):
        while state.overload[start] > tiny and shifts > 0:
            shifts -= 1
            end = _cheapest_relief(state, demand, start, penalty, tiny, before, through)
            if end < 0:
                break
            _shift(state, demand, start, end, tiny, before, through)

    prices, total, broken = np.full(len(demand), -np.inf), 0.0, 0.0
    for source in range(pool):
        broken += max(0.0, state.least[source] - state.drawn[source])
        for customer in range(len(demand)):
            amount, unit = state.shipped[source, customer], state.cost[customer, source]
            if amount > tiny:
                prices[customer] = max(
                    prices[customer], unit + state.rent[source] - state.rent[pool]
                )
                if source == pool - 1 and market.shortage_cost[customer] == np.inf:
                    broken += amount
                else:
                    total += amount * unit
    for customer in range(len(demand)):
        prices[customer] = (
            min(prices[customer], state.cost[customer, pool - 1])
            if prices[customer] > -np.inf
            else 0.0
        )
    return state.shipped, prices, total, broken if shifts > 0 and broken > 1e4 * tiny else 0.0


@kernel
def best_offer(margins: Floats, room: Floats, count: int, least: float, most: float) -> float:
    """The least total of margin × amount for a farm that ships between `least` and `most`.

    Only the first `count` entries are read, and they are reordered.
    """
    total = taken = 0.0
    low, high = 0, count
    gainful = 0.0
    for entry in range(count):
        gainful += room[entry] if margins[entry] < 0 else 0.0
    wanted = min(max(gainful, least), most)
    while low < high and taken < wanted:  # a weighted quickselect
        pivot, below, above, scan = margins[(low + high) // 2], low, high, low
        lower_room = lower_total = equal_room = 0.0
        while scan < above:
            margin, amount = margins[scan], room[scan]
            if margin == pivot:
                equal_room += amount
                scan += 1
                continue
            if margin < pivot:
                lower_room += amount
                lower_total += margin * amount
                other, below, scan = below, below + 1, scan + 1
                margins[scan - 1], room[scan - 1] = margins[other], room[other]
            else:
                other = above = above - 1
                margins[scan], room[scan] = margins[other], room[other]
            margins[other], room[other] = margin, amount
        if taken + lower_room > wanted:
            high = below
        else:
            part = min(equal_room, wanted - taken - lower_room)
            total, taken, low = (
                total + lower_total + pivot * part,
                taken + lower_room + equal_room,
                above,
            )
    return total


@kernel
def _add_cut(market: Market, prices: Floats, free: bool, weight: float, cut: Floats) -> None:
    """Adds each farm's worth at these prices, and last the demand's: a bound for any contracts."""
    margins, room = np.empty(len(prices)), np.empty(len(prices))
    for farm in range(len(market.harvest)):
        count, ceiling = 0, np.inf if market.min_order[farm] > 0 else 0.0
        for customer in range(len(prices)):
            unit = market.cost[farm, customer]
            margin = (0.0 if free and unit < np.inf else unit) - prices[customer]
            if margin < ceiling:
                margins[count], room[count] = margin, market.max_share * market.demand[customer]
                count += 1
        cut[farm] += weight * best_offer(
            margins, room, count, market.min_order[farm], market.harvest[farm]
        )
    for customer in range(len(prices)):
        cut[-1] += weight * prices[customer] * market.demand[customer]


@kernel
def cut_markets(
    markets: Markets, chosen: Ints, weights: Floats, signed: Floats, cut: Floats
) -> tuple[float, bool]:
    """Fills `cut` for the chosen markets, numbered scenario × products + product.

    Returns their weighted cost and True, or else False with a cut that these contracts break.
    """
    farms, products, total = np.flatnonzero(signed > 0), markets.demand.shape[1], 0.0
    for number in chosen:
        scenario = number // products
        market = market_of(markets, scenario, number % products)
        for free in (False, True):
            _, prices, cost, broken = ship(market, farms, signed, free)
            if free:
                cut[:] = 0.0
                _add_cut(market, prices, free, 1.0, cut)
                return np.inf, False
            if broken == 0:
                _add_cut(market, prices, free, weights[scenario], cut)
                total += weights[scenario] * cost
                break
    return total, True
