"""Expansion's Lagrangian function: demand, supply, capacity and money are priced, and facilities decide alone.

It leaves out minimum orders and minimum utilisation, and keeps year 1's openings within its funding
exactly. It is negated, as a cost. Choices are by facility, then opening and each option, then year.
"""

from functools import partial

import numpy as np

from chainwright.arrays import Array, Bools, Floats, finite
from chainwright.optimize.volume import Dual, Layout
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.model import Scope
from chainwright.planners.expansion.pricing import Market, paths_at, value_at
from chainwright.planners.expansion.routing import (
    Futures,
    Paths,
    Routes,
    Rows,
    best_futures,
)
from chainwright.planners.orders import by_source


def _with_options(own: Array, options: Array) -> Array:
    return np.ascontiguousarray(np.column_stack([own, options]))


def _futures(data: Expansion) -> Futures:
    sites = data.facilities
    bits = 1 + int(sites.has_option.sum(axis=1).max())
    has = _with_options(np.ones(len(sites.names), dtype=bool), sites.has_option)
    item = np.argsort(~has, axis=1, kind="stable")[:, :bits]
    sizes = np.take_along_axis(
        _with_options(finite(sites.capacity), sites.option_capacity), item, axis=1
    )
    states = np.arange(1 << bits)
    installed = sizes @ (states >> np.arange(bits)[:, None] & 1)
    fits = (installed <= sites.max_capacity[:, None] * (1 + 1e-12)) & (
        (states & 1 > 0) | (states == 0)
    )
    return Futures(
        np.where(np.take_along_axis(has, item, axis=1), item, -1),
        fits,
        sites.public,
        sites.existing,
    )


def _near_best(costs: Floats, axis: int, slack: float, count: int) -> Bools:
    """The cheapest few along an axis, and those within `slack` of the cheapest."""
    if not costs.size:
        return np.zeros(costs.shape, dtype=bool)
    ranked = np.sort(costs, axis=axis)
    cheapest, last = (
        np.take(ranked, [rank], axis=axis) for rank in (0, min(count, costs.shape[axis]) - 1)
    )
    return np.isfinite(costs) & (
        costs <= np.maximum(cheapest + slack, np.minimum(last, cheapest + 4 * slack))
    )


class Relaxation:
    def __init__(self, data: Expansion) -> None:
        self.data, sites, plants = data, data.facilities, len(data.plants)
        self._routes = Routes(
            procuring=by_source(data.procuring.swapaxes(0, 1)),
            recipe=data.recipe,
            making=np.where(data.can_make, data.unit_cost, np.inf),
            workload=data.workload,
            inbound=by_source(data.inbound.swapaxes(0, 1)),
            per_delivery=1 / by_source(data.deliveries.swapaxes(0, 1)),
            holding=data.stocks.holding_cost,
            volume=data.volume,
            initial=data.stocks.initial,
        )
        self._outbound, self._futures = by_source(data.outbound), _futures(data)
        self._demand = np.ascontiguousarray(np.moveaxis(data.demand, 0, -1))
        self._offered = np.ascontiguousarray(
            np.moveaxis(np.where(data.supply > 0, data.raw_price, np.inf), 0, -1)
        )
        limited = np.isfinite(sites.capacity)
        usable = np.concatenate([data.max_use, np.ones(len(data.warehouses))]) * limited
        self._room = usable[:, None] * _with_options(finite(sites.capacity), sites.option_capacity)
        self.price_tag = _with_options(sites.opening_cost, sites.option_cost)
        self._upkeep = _with_options(sites.fixed_cost, sites.option_fixed_cost)
        funding = data.budget.funding if data.budget else np.zeros(data.years)
        self._limits = Rows(
            demand=self._demand,
            supply=np.moveaxis(finite(data.supply), 0, -1),
            capacity=np.outer(
                np.where(limited, np.maximum(self._room.sum(axis=1) / 1.5, 1e-3), 0.0),
                np.ones(data.periods),
            ),
            output=data.most_made * ~(limited[:plants, None, None] & (data.workload > 0)),
            initial=data.stocks.initial,
            budget=np.cumsum(funding) if data.budget and data.budget.cumulative else funding,
        )
        self._layout = Layout(self._limits)
        self.rows, sizes = self._layout.split, Layout.join(self._limits)
        self._limits = self.rows(sizes)  # as fresh arrays, so that one compiled kernel fits all
        # Capacity and output are granted only by the facilities that are chosen.
        self._granted = sizes.copy()
        self.rows(self._granted).capacity[:] = self.rows(self._granted).output[:] = 0.0
        self._market = Market(
            offered=self._offered,
            outbound=self._outbound,
            price=np.array(data.price),
            room=self._room,
            price_tag=self.price_tag,
            upkeep=self._upkeep,
            year_of=np.array(data.year_of),
            discount=np.array(data.discount),
            budgeted=data.budget is not None,
            cumulative=bool(data.budget and data.budget.cumulative),
            keep=float(data.budget.keep if data.budget else 0.0),
        )
        self._upper, self._sizes = np.where(sizes > 0, np.inf, 0.0), np.where(sizes > 0, sizes, 1.0)
        # The budget's price is a pure number, while the others are money per unit.
        self._typical_price = max(
            float(np.sum(data.price[:, None] * data.demand) / max(data.demand.sum(), 1e-300)),
            1e-300,
        )
        self.rows(self._upper).budget[:] = np.inf if data.budget else 0.0
        self._priced = 1.0 * (self._upper > 0)
        self.rows(self._sizes).budget[:] = (
            0.05 * self._typical_price**2 * max(data.demand.sum() / data.years, 1e-9)
        )
        self.rows(self._sizes).capacity[:plants] *= 4 * max(data.workload.mean(), 1e-3)
        self.rows(self._sizes).supply[:] *= 12

        self.shape = (*self.price_tag.shape, data.years)
        forced, possible = np.zeros(self.shape, dtype=bool), np.ones(self.shape, dtype=bool)
        forced[:, 0], possible[:, 1:] = sites.must_open, sites.has_option[..., None]
        possible[:, 1:, 0] &= sites.existing[:, None]
        self.forced, self.possible = forced.ravel(), possible.ravel()
        self.stakes = (
            (self.price_tag + self._upkeep)[..., None] * 0.6 ** np.arange(data.years)
        ).ravel()

    def within(self, lower: Bools, upper: Bools) -> Dual:
        evaluate = partial(self._evaluate, lower.reshape(self.shape), upper.reshape(self.shape))
        return Dual(evaluate, self._layout.zeros(), self._upper, self._sizes)

    def allows(self, lower: Bools, upper: Bools) -> bool:
        """Whether every facility has some future within these bounds."""
        free, chosen = np.zeros(self.shape), np.zeros((2, *self.shape), dtype=bool)
        costs = best_futures(
            self._futures, free, free, lower.reshape(self.shape), upper.reshape(self.shape), chosen
        )
        return bool(np.isfinite(costs.min(axis=0)).all())

    def first_prices(self) -> Floats:
        """Each order is priced at its margin on the cheapest path, so that nothing pays twice."""
        vector = self._layout.zeros()
        prices = self.rows(vector)
        paths = self._paths(prices, self.possible.reshape(self.shape))
        delivered = (paths.cost[..., None] + self._outbound).min(axis=0, initial=np.inf)
        prices.demand[:] = np.maximum(0.0, self.data.price[:, None, None] - delivered) * (
            self._demand > 0
        )
        return vector

    def _paths(self, prices: Rows, upper: Bools) -> Paths:
        return paths_at(self._market, self._routes, prices, upper)

    def _evaluate(self, lower: Bools, upper: Bools, vector: Floats) -> tuple[float, Floats, Floats]:
        violation = -self._granted
        value, chosen = value_at(
            self._market,
            self._routes,
            self._futures,
            self._limits,
            self.rows(vector),
            (lower, upper),
            self.rows(violation),
        )
        violation *= self._priced
        return value, violation, chosen.ravel().astype(float)

    def scope(self, vector: Floats, upper: Bools, periods: slice, leeway: float) -> Scope:
        """In these periods, the lanes that are within `leeway` of a product's price of being the best."""
        data, prices, slack = self.data, self.rows(vector), leeway * self._typical_price
        paths, plants = self._paths(prices, upper.reshape(self.shape)), len(data.plants)
        is_open = upper.reshape(self.shape)[:, 0, data.year_of][:, None, periods]
        offered = np.moveaxis(self._offered + prices.supply, -1, 0)[:, None, :, periods]
        procuring = np.where(is_open[:plants], offered + data.procuring[..., periods], np.inf)
        made = np.moveaxis(paths.made_cost, -1, 0)[:, None, :, periods]
        inbound = np.where(is_open[plants:], made + data.inbound[..., periods], np.inf)
        outbound = paths.cost[:, None, :, periods] + data.outbound[..., periods]
        return Scope(
            _near_best(procuring, 0, slack / 3, 3),
            _near_best(inbound, 0, slack, 3),
            _near_best(outbound, 0, slack, 2) & (outbound < data.price[:, None] + 3 * slack),
        )
