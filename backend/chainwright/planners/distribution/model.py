"""The distribution model as a mixed-integer programme, whole or on a part of its lanes."""

from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.optimize.model import Model
from chainwright.optimize.program import Solution
from chainwright.optimize.search import Tables
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.tables import Flows, flows_in, open_in, plan_tables, runs_in
from chainwright.planners.stocks import balance_stock


@dataclass(frozen=True)
class Scope:
    """The shipments that a model may use. A model of less than all proves no bound."""

    inbound: Bools | bool = True
    outbound: Bools | bool = True
    direct: Bools | bool = True


class DistributionModel(Model):
    def __init__(self, data: Distribution, scope: Scope | None = None) -> None:
        super().__init__()
        self.data, scope = data, scope or Scope()
        makes, making, wanted = data.can_make[:, None], data.unit_cost[:, None], data.demand > 0
        self.inbound = self.amounts(
            scope.inbound & makes & np.isfinite(data.inbound),
            cost=data.inbound + making,
            name="inbound: plant warehouse product period",
        )
        self.outbound = self.amounts(
            scope.outbound & wanted & np.isfinite(data.outbound),
            cost=data.outbound,
            name="outbound: warehouse customer product period",
        )
        self.direct = self.amounts(
            scope.direct & makes & wanted & np.isfinite(data.direct),
            cost=data.direct + making,
            name="direct: plant customer product period",
        )
        self.short = self.amounts(
            data.demand > data.required,
            cost=data.shortage_cost,
            name="unserved: customer product period",
        )
        self.stock = self.amounts(
            True,
            cost=data.stocks.holding_cost,
            upper=data.stocks.most,
            name="stock: warehouse product period",
        )
        self.opened = self.choices(
            True, cost=data.warehouse_cost, forced=data.warehouse_forced, name="open: warehouse"
        )
        self.used = self.choices(
            True, cost=data.plant_cost, forced=data.plant_forced, name="used: plant"
        )
        self.runs = self.choices(
            data.can_make.any(axis=1), cost=data.setup_cost[:, None], name="runs: plant period"
        )
        self._meet_demand()
        self._make_only_when_running()
        self._limit_plant_output()
        self._balance_warehouses()
        self._handle_only_if_open()
        self._limit_warehouse_output()

    def _meet_demand(self) -> None:
        met = self.exactly(
            self.data.demand, self.data.demand > 0, name="demand: customer product period"
        )
        for source in (self.outbound, self.direct, self.short):
            self.add(met, source)

    def _make_only_when_running(self) -> None:
        data = self.data
        useful = data.demand_from + data.stocks.least.max(axis=2).sum(axis=0)[:, None]
        # Where the capacity is the tighter limit, its own row does this work.
        only_if = self.at_most(
            0.0,
            data.can_make & (useful * data.workload <= data.plant_capacity[:, None, None]),
            name="made_if_running: plant product period",
        )
        self.add(only_if[:, None], self.inbound)
        self.add(only_if[:, None], self.direct)
        self.add(only_if, self.runs[:, None], -useful)
        in_use = self.at_most(0.0, self.runs >= 0, name="runs_if_used: plant period")
        self.add(in_use, self.runs)
        self.add(in_use, self.used[:, None], -1.0)

    def _limit_plant_output(self) -> None:
        capacity = self.data.plant_capacity[:, None]
        within = self.at_most(
            0.0, np.isfinite(capacity) & (self.runs >= 0), name="plant_capacity: plant period"
        )
        for shipped in (self.inbound, self.direct):
            self.add(within[:, None, None], shipped, self.data.workload[:, None])
        self.add(within, self.runs, -capacity)

    def _balance_warehouses(self) -> None:
        balance = balance_stock(
            self, self.stock, self.data.stocks.initial, name="balance: warehouse product period"
        )
        self.add(balance, self.inbound)
        self.add(balance[:, None], self.outbound, -1.0)

    def _handle_only_if_open(self) -> None:
        data, opened = self.data, self.opened[:, None, None]
        shipping = self.at_most(
            0.0, self.outbound >= 0, name="ships_if_open: warehouse customer product period"
        )
        self.add(shipping, self.outbound)
        self.add(shipping, opened[..., None], -data.demand)
        holding = self.at_most(
            np.zeros(self.stock.shape), name="holds_if_open: warehouse product period"
        )
        self.add(holding, self.stock)
        self.add(
            holding, opened, data.demand.sum(axis=0) - data.demand_from - data.most_left[..., None]
        )
        safety = self.at_least(
            0.0, data.stocks.least > 0, name="min_stock: warehouse product period"
        )
        self.add(safety, self.stock)
        self.add(safety, opened, -data.stocks.least)

    def _limit_warehouse_output(self) -> None:
        capacity = self.data.warehouse_capacity[:, None]
        within = self.at_most(
            np.zeros(self.data.periods),
            np.isfinite(capacity),
            name="warehouse_capacity: warehouse period",
        )
        self.add(within[:, None, None], self.outbound)
        self.add(within, self.opened[:, None], -capacity)

    def hint_from(self, tables: Tables | None) -> Floats | None:
        if not tables:
            return None
        data, flows = self.data, flows_in(self.data, tables)
        gained = flows.inbound.sum(axis=0) - flows.outbound.sum(axis=1)
        return self.hint(
            (self.inbound, flows.inbound),
            (self.outbound, flows.outbound),
            (self.direct, flows.direct),
            (self.short, data.demand - flows.outbound.sum(axis=0) - flows.direct.sum(axis=0)),
            (self.stock, data.stocks.initial[..., None] + np.cumsum(gained, axis=2)),
            (self.opened, open_in(data.warehouses, tables)),
            (self.used, open_in(data.plants, tables)),
            (self.runs, runs_in(data, tables)),
        )

    def flows(self, solution: Solution) -> Flows:
        """Without the dust that a solver may leave at closed sites."""
        opened, running = (
            solution[self.opened][:, None, None] > 0.5,
            solution[self.runs][:, None, None] > 0.5,
        )
        return Flows(
            np.maximum(solution[self.inbound], 0.0) * running * opened,
            np.maximum(solution[self.outbound], 0.0) * opened[..., None],
            np.maximum(solution[self.direct], 0.0) * running,
        )

    def tables(self, solution: Solution) -> Tables:
        return plan_tables(self.data, self.flows(solution))
