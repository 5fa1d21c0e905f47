"""Distribution's Lagrangian function: demand and every capacity are priced, and sites then decide alone.

Choices run warehouses open, plants used, then plant runs by plant and period.
"""

from functools import partial

import numpy as np

from chainwright.arrays import Array, Bools, Floats, finite
from chainwright.optimize.volume import Dual, Layout
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.model import Scope
from chainwright.planners.distribution.pricing import Choices, sources_at, value_at, weigh_sites
from chainwright.planners.distribution.routing import LAGS, Routes, Rows
from chainwright.planners.orders import by_source

_PLANTS_KEPT = 4


class Relaxation:
    def __init__(self, data: Distribution) -> None:
        self.data, stocks = data, data.stocks
        self._routes = Routes(
            making=np.where(data.can_make, data.unit_cost, np.inf),
            workload=data.workload,
            inbound=by_source(data.inbound.swapaxes(0, 1)),
            outbound=by_source(data.outbound),
            direct=by_source(data.direct),
            demand=np.ascontiguousarray(np.moveaxis(data.demand, 0, -1)),
            holding=stocks.holding_cost,
            initial=stocks.initial,
            most_left=data.most_left,
        )
        total = np.pad(data.demand.sum(axis=0), ((0, 0), (0, LAGS)))
        cover = np.stack([total[:, lag : lag + data.periods] for lag in range(LAGS)], axis=-1)
        periods = np.ones(data.periods)
        # The right side of each row, per site open or plant running. A row of size 0 is no row.
        self._limits = Rows(
            demand=self._routes.demand,
            plant=np.outer(finite(data.plant_capacity), periods),
            cover=data.can_make[..., None] * cover,
            warehouse=np.outer(finite(data.warehouse_capacity), periods),
            initial=stocks.initial,
            least=stocks.least,
            most=finite(stocks.most),
        )
        layout = Layout(self._limits)
        self.rows, sizes = layout.split, layout.join(self._limits)
        self._limits = self.rows(sizes)  # as fresh arrays, so that one compiled kernel fits all
        self._lower, self._upper = np.zeros(len(sizes)), np.where(sizes > 0, np.inf, 0.0)
        lower, upper = self.rows(self._lower), self.rows(self._upper)
        lower.demand[:], lower.initial[:] = -upper.demand, -upper.initial
        upper.demand[:] = np.minimum(upper.demand, np.moveaxis(data.shortage_cost, 0, -1))
        upper.plant[np.isfinite(data.plant_capacity)] = np.inf
        upper.most[np.isfinite(stocks.most)] = np.inf
        self._priced = 1.0 * (self._lower != self._upper)
        self._sizes = np.where(sizes > 0, sizes, max(data.demand.mean(), 1e-9))
        self.rows(self._sizes).cover[:] *= 5  # there are many, and each matters little
        self.rows(self._sizes).least[:] = self.rows(self._sizes).most[:] = np.maximum(
            total.mean(axis=1), 1e-9
        )[:, None]

        setups = np.outer(data.setup_cost, periods)
        self.stakes = self.join(data.warehouse_cost, data.plant_cost, setups)
        self.forced = self.join(
            data.warehouse_forced, data.plant_forced, np.zeros(setups.shape, dtype=bool)
        )
        self.possible = self.join(
            (data.warehouse_capacity > 0) | data.warehouse_forced,
            np.ones(len(setups), dtype=bool),
            data.can_make.max(axis=1),
        )

    @staticmethod
    def join(warehouses: Array, plants: Array, runs: Array) -> Array:
        return np.concatenate([warehouses, plants, runs.ravel()])

    def split(self, choices: Array) -> tuple[Array, Array, Array]:
        warehouses, plants = len(self.data.warehouses), len(self.data.plants)
        runs = choices[warehouses + plants :].reshape(plants, self.data.periods)
        return choices[:warehouses], choices[warehouses : warehouses + plants], runs

    def within(self, lower: Bools, upper: Bools) -> Dual:
        return Dual(
            partial(self._evaluate, self.split(lower), self.split(upper)),
            self._lower,
            self._upper,
            self._sizes,
        )

    def first_prices(self) -> Floats:
        """Each order at the cost of its cheapest route, with set-ups spread over full capacity."""
        data, vector = self.data, np.zeros(len(self._lower))
        prices = self.rows(vector)
        prices.plant[:] = (data.setup_cost / np.maximum(data.plant_capacity, 1e-9))[:, None]
        np.clip(vector, self._lower, self._upper, out=vector)
        cheapest = np.minimum(
            *(
                costs.min(axis=0, initial=np.inf)
                for costs in self._route_costs(vector, self.possible)[1:]
            )
        )
        prices.demand[:] = np.moveaxis(
            np.where(np.isinf(cheapest), finite(data.shortage_cost), cheapest), 0, -1
        )
        return np.clip(vector, self._lower, self._upper)

    def net_costs(self, vector: Floats) -> Floats:
        """What each choice costs at these prices, less what it earns."""
        prices, stakes = self.rows(vector), self.split(self.stakes)
        found = sources_at(self._routes, prices, self.split(self.possible))
        opening, running = weigh_sites(self._routes, self._limits, prices, stakes, *found)
        return self.join(opening, stakes[1] + np.minimum(running, 0.0).sum(axis=1), running)

    def _evaluate(
        self, lower: Choices, upper: Choices, vector: Floats
    ) -> tuple[float, Floats, Floats]:
        violation, chosen = np.zeros(len(vector)), np.empty(len(self.stakes), dtype=bool)
        value = value_at(
            self._routes,
            self._limits,
            self.split(self.stakes),
            self.rows(vector),
            (lower, upper),
            self.split(chosen),
            self.rows(violation),
        )
        violation *= self._priced
        return value, violation, chosen.astype(float)

    def _route_costs(self, vector: Floats, allowed: Bools) -> tuple[Floats, Floats, Floats]:
        """At these prices, the full cost of a unit at the end of each inbound, outbound and direct lane."""
        data, choices = self.data, self.split(allowed)
        _, (at_warehouse, at_plant) = sources_at(self._routes, self.rows(vector), choices)
        inbound = np.where(choices[0][:, None, None], at_plant[:, None] + data.inbound, np.inf)
        return inbound, at_warehouse[:, None] + data.outbound, at_plant[:, None] + data.direct

    def scope(self, vector: Floats, allowed: Bools, certain: Bools, leeway: float) -> Scope:
        """The lanes of allowed sites that are within `leeway` of an order's price of its best route.

        Each order is measured against the best route through warehouses that are certain to open.
        """
        inbound, outbound, direct = self._route_costs(vector, allowed)
        prices, sure = self.rows(vector).demand, self.split(certain)[0]
        slack = (
            leeway
            * np.vdot(np.abs(prices), self._routes.demand)
            / max(self._routes.demand.sum(), 1e-300)
        )
        fallback = outbound[sure].min(axis=0, initial=np.inf)
        best = np.minimum(outbound.min(axis=0, initial=np.inf), direct.min(axis=0, initial=np.inf))
        ceiling = np.minimum(fallback, np.maximum(best, np.moveaxis(prices, -1, 0))) + slack
        # A plant that the prices favour may not run, so each order also keeps a warehouse.
        nearest = np.where(np.isfinite(fallback), fallback, outbound.min(axis=0, initial=np.inf))
        kept = min(_PLANTS_KEPT, len(inbound)) - 1
        few_plants = np.partition(inbound, kept, axis=0)[kept] + 2 * slack
        return Scope(
            np.isfinite(inbound) & (inbound <= few_plants),
            np.isfinite(outbound) & ((outbound <= ceiling) | (outbound == nearest)),
            np.isfinite(direct)
            & (direct <= np.where(np.isfinite(nearest), ceiling, ceiling + 10 * slack)),
        )
