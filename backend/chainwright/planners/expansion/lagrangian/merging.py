"""The small networks that the subproblems are solved on."""

from dataclasses import replace

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.planners.expansion.data import Expansion, Facilities
from chainwright.planners.expansion.tables import Design


def _as_left_by(
    data: Expansion, design: Design, year: int, stock: Floats, periods: int
) -> Facilities:
    """What earlier years built exists. Capacities are those of `periods` periods together."""
    sites = data.facilities
    was_open = design.opened[:, year - 1] if year else sites.existing
    added = design.added[..., year - 1] if year else np.zeros_like(sites.has_option)
    must_open = sites.must_open[:, year] | (was_open & ~sites.public)
    must_open[len(data.plants) :] |= stock.any(axis=1)
    return replace(
        sites,
        existing=was_open,
        must_open=must_open[:, None],
        capacity=periods * (sites.capacity + (sites.option_capacity * added).sum(axis=1)),
        max_capacity=periods * sites.max_capacity,
        opening_cost=sites.opening_cost * ~was_open,
        fixed_cost=sites.fixed_cost + (sites.option_fixed_cost * added).sum(axis=1),
        has_option=sites.has_option & ~added,
        option_capacity=periods * sites.option_capacity * ~added,
    )


def merged_year(data: Expansion, design: Design, year: int, stock: Floats) -> Expansion:
    """A year as one period, with no minimum orders and no budget."""
    within = data.year_of == year

    def total(amounts: Floats) -> Floats:
        return amounts[..., within].sum(axis=-1, keepdims=True)

    def usual(rates: Floats, where: Bools | bool = True, otherwise: float = np.inf) -> Floats:
        known = (np.isfinite(rates) & where)[..., within]
        count = known.sum(axis=-1, keepdims=True)
        summed = np.where(known, rates[..., within], 0.0).sum(axis=-1, keepdims=True)
        return np.where(count > 0, summed / np.maximum(count, 1), otherwise)

    supply = total(data.supply)
    return replace(
        data,
        year_of=np.zeros(1, dtype=np.int64),
        discount=np.ones(1),
        budget=None,
        facilities=_as_left_by(data, design, year, stock, int(within.sum())),
        supply=supply,
        min_order=np.zeros(supply.shape),
        raw_price=usual(data.raw_price, data.supply > 0, 0.0),
        can_make=total(data.can_make.astype(float)) > 0,
        unit_cost=usual(data.unit_cost, data.can_make, 0.0),
        workload=usual(data.workload, data.can_make, 0.0),
        stocks=replace(data.stocks, initial=stock, holding_cost=usual(data.stocks.holding_cost)),
        demand=total(data.demand),
        procuring=usual(data.procuring),
        inbound=usual(data.inbound),
        deliveries=usual(data.deliveries),
        outbound=usual(data.outbound),
    )


def one_market(year: Expansion) -> tuple[Expansion, Floats]:
    """All customers as one, and by warehouse, product and period the demand that is worth its trip."""
    pays = year.outbound < year.price[:, None]
    reached = (year.demand * pays).sum(axis=1)
    freight = (year.demand * np.where(pays, year.outbound, 0.0)).sum(axis=1)
    outbound = np.divide(freight, reached, out=np.full(reached.shape, np.inf), where=reached > 0)
    demand = (year.demand * pays.any(axis=0)).sum(axis=0, keepdims=True)
    return replace(year, customers=["Market"], demand=demand, outbound=outbound[:, None]), reached


def cheapest(costs: Floats, usable: Bools, count: int) -> Bools:
    """For each destination, product and period, the lanes from its cheapest usable origins."""
    ranks = np.where(usable, costs, np.inf).argsort(axis=0, kind="stable").argsort(axis=0)
    return ranks < count


def cheap_supply(data: Expansion, count: int, periods: slice = slice(None)) -> Bools:
    landed = data.procuring[..., periods] + data.raw_price[:, None, :, periods]
    return cheapest(landed, data.supply[:, None, :, periods] > 0, count)
