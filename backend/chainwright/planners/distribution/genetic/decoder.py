"""From a chromosome to a plan and its cost."""

from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.optimize.search import Search
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.genetic.chromosomes import Encoding
from chainwright.planners.distribution.genetic.routing import Ledger, Terms, route
from chainwright.planners.distribution.tables import Flows, plan_tables


@dataclass(frozen=True)
class Decoded:
    """Sites count only if the routes use them."""

    cost: float
    broken: float  # the units of demand unmet, and of stock beyond its limits
    runs: Bools  # plant, period
    opened: Bools
    ledger: Ledger

    @property
    def flows(self) -> Flows:
        return Flows(self.ledger.inbound.T, self.ledger.outbound.T, self.ledger.direct.T)


def _terms(data: Distribution) -> Terms:
    making, stocks = np.where(data.can_make, data.unit_cost, np.inf)[:, None], data.stocks
    arrays = (
        *(data.inbound + making, data.outbound, data.direct + making),
        *(data.workload, data.demand, data.shortage_cost),
        *(stocks.holding_cost, stocks.least, stocks.most, stocks.initial, data.warehouse_capacity),
    )
    return Terms(*(np.array(array.T, dtype=float, order="C") for array in arrays))


class Decoder:
    def __init__(self, data: Distribution, search: Search) -> None:
        self.data, self.search, self.encoding = data, search, Encoding(data)
        self.unpriced = np.zeros((data.periods, len(data.plants)))
        self._terms = terms = _terms(data)
        self._lanes = (terms.inbound, terms.outbound, terms.direct)
        self._unkept = [np.empty((0, 0, 0, 0))] * len(self._lanes)
        # A unit that breaks a rule costs more than the dearest route and a share of every site.
        dearest = sum(np.max(lane, where=np.isfinite(lane), initial=0.0) for lane in self._lanes)
        fixed = data.setup_cost.sum() * data.periods + data.plant_cost.sum()
        fixed += data.warehouse_cost.sum()
        self._penalty = float(1 + 2 * dearest + 10 * fixed / max(data.demand.sum(), 1.0))

    def decode(
        self, genes: Ints, prices: Floats, *, relaxed: bool = False, with_flows: bool = False
    ) -> Decoded:
        """`prices` of the plants' capacity steer the routes. If `relaxed`, nothing else limits it."""
        data, (may_run, may_open, order) = self.data, self.encoding.read(genes)
        ledger = Ledger(
            np.where(may_run, np.inf if relaxed else data.plant_capacity, -1.0),
            prices,
            np.zeros(prices.shape),
            np.zeros(prices.shape),
            np.zeros(len(may_open)),
            np.zeros(self._terms.least.shape),
            *([np.zeros(lane.shape) for lane in self._lanes] if with_flows else self._unkept),
        )
        cost, broken = route(self._terms, ledger, may_open, order)
        runs, opened = ledger.made.T > 0, (ledger.received > 0) | data.warehouse_forced
        cost += data.setup_cost @ runs.sum(axis=1) + data.warehouse_cost @ opened
        cost += data.plant_cost @ (runs.any(axis=1) | data.plant_forced)
        return Decoded(float(cost), broken, runs, opened, ledger)

    def score(self, genes: Ints, prices: Floats) -> float:
        """The cost, with a penalty on broken rules. A plan that breaks none is offered."""
        plan = self.decode(genes, prices)
        if not plan.broken and self.search.improves(plan.cost):
            kept = genes.copy(), prices.copy()
            self.search.offer(
                plan.cost, lambda: plan_tables(self.data, self.decode(*kept, with_flows=True).flows)
            )
        return plan.cost + self._penalty * plan.broken
