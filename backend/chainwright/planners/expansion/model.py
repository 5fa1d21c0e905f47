"""The expansion model as a mixed-integer programme, whole or on a part of its lanes."""

from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.optimize.model import Model
from chainwright.optimize.program import Solution
from chainwright.optimize.search import Tables
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.investments import Investments
from chainwright.planners.expansion.tables import Flows, design_in, flows_in, plan_tables
from chainwright.planners.stocks import balance_stock


@dataclass(frozen=True)
class Scope:
    """The shipments that a model may use. A model of less than all proves no bound."""

    procuring: Bools | bool = True
    inbound: Bools | bool = True
    outbound: Bools | bool = True


class ExpansionModel(Model):
    def __init__(self, data: Expansion, scope: Scope | None = None) -> None:
        super().__init__(maximise=True)
        self.data, scope = data, scope or Scope()
        self.investments = Investments(self, data)
        self._plants, self._warehouses = slice(len(data.plants)), slice(len(data.plants), None)
        self.procuring = self.amounts(
            scope.procuring & np.isfinite(data.procuring) & (data.supply > 0)[:, None],
            name="bought: supplier plant raw period",
        )
        self.made = self.amounts(
            data.can_make, upper=data.most_made, name="made: plant product period"
        )
        self.inbound = self.amounts(
            scope.inbound & np.isfinite(data.inbound) & data.can_make[:, None],
            name="inbound: plant warehouse product period",
        )
        self.outbound = self.amounts(
            scope.outbound & np.isfinite(data.outbound) & (data.demand > 0),
            name="outbound: warehouse customer product period",
        )
        self.stock = self.amounts(
            np.ones(data.stocks.holding_cost.shape), name="stock: warehouse product period"
        )
        self.ordered = self.choices(
            (data.min_order > 0) & (self.procuring >= 0).any(axis=1),
            name="ordered: supplier raw period",
        )
        self._book_operations()
        self._limit_orders()
        self._follow_recipes()
        self._use_plants_within_limits()
        self._balance_warehouses()
        self._handle_only_if_open()
        self._limit_warehouse_volume()
        self._sell_at_most_demand()

    def _book_operations(self) -> None:
        data, holding = self.data, self.data.stocks.holding_cost
        for columns, income in (
            (self.procuring, -data.procuring - data.raw_price[:, None]),
            (self.made, -data.unit_cost),
            (self.inbound, -data.inbound - holding / (2 * data.deliveries)),
            (self.outbound, data.price[:, None] - data.outbound),
            (self.stock, -holding),
        ):
            self.investments.book(columns, income, data.year_of)

    def _limit_orders(self) -> None:
        data, lumpy = self.data, self.ordered >= 0
        most = np.minimum(data.supply, data.recipe.T @ data.most_made.sum(axis=0))
        within = self.at_most(
            np.where(lumpy, 0.0, data.supply), data.supply > 0, name="supply: supplier raw period"
        )
        self.add(within[:, None], self.procuring)
        self.add(within, self.ordered, -most)
        enough = self.at_least(0.0, lumpy, name="min_order: supplier raw period")
        self.add(enough[:, None], self.procuring)
        self.add(enough, self.ordered, -data.min_order)

    def _follow_recipes(self) -> None:
        needed = self.exactly(np.zeros(self.procuring.shape[1:]), name="recipe: plant raw period")
        self.add(needed, self.procuring)
        self.add(needed[:, None], self.made[:, :, None], -self.data.recipe[..., None])
        shipped = self.exactly(0.0, self.data.can_make, name="shipped: plant product period")
        self.add(shipped, self.made, -1.0)
        self.add(shipped[:, None], self.inbound)

    def _use_plants_within_limits(self) -> None:
        data, opened = self.data, self.investments.opened[self._plants][:, self.data.year_of]
        limited = np.isfinite(data.facilities.capacity[self._plants, None]) & (opened >= 0)
        for rows, share in (
            (self.at_most(0.0, limited, name="max_utilisation: plant period"), data.max_use),
            (
                self.at_least(
                    0.0, limited & (data.min_use > 0)[:, None], name="min_utilisation: plant period"
                ),
                data.min_use,
            ),
        ):
            self.add(rows[:, None], self.made, data.workload)
            self.investments.add_installed(rows, self._plants, -share, data.year_of)
        only_if = self.at_most(
            0.0,
            data.can_make & ~(limited[:, None] & (data.workload > 0)),
            name="made_if_open: plant product period",
        )
        self.add(only_if, self.made)
        self.add(only_if, opened[:, None], -data.most_made)

    def _balance_warehouses(self) -> None:
        balance = balance_stock(
            self, self.stock, self.data.stocks.initial, name="balance: warehouse product period"
        )
        self.add(balance, self.inbound)
        self.add(balance[:, None], self.outbound, -1.0)

    def _handle_only_if_open(self) -> None:
        data, opened = (
            self.data,
            self.investments.opened[self._warehouses][:, None, self.data.year_of],
        )
        shipping = self.at_most(
            0.0, self.outbound >= 0, name="ships_if_open: warehouse customer product period"
        )
        self.add(shipping, self.outbound)
        self.add(shipping, opened[:, None], -data.demand)
        holding = self.at_most(
            np.zeros(self.stock.shape), name="holds_if_open: warehouse product period"
        )
        self.add(holding, self.stock)
        self.add(
            holding,
            opened,
            -data.stocks.initial[..., None] - np.cumsum(data.most_made.sum(axis=0), axis=1),
        )

    def _limit_warehouse_volume(self) -> None:
        data = self.data
        within = self.at_most(
            np.zeros(data.periods),
            np.isfinite(data.facilities.capacity[self._warehouses, None]),
            name="volume: warehouse period",
        )
        self.add(within[:, None], self.stock, data.volume[:, None])
        self.add(within[:, None], self.inbound, data.volume[:, None] / data.deliveries)
        self.investments.add_installed(within, self._warehouses, -1.0, data.year_of)

    def _sell_at_most_demand(self) -> None:
        self.add(
            self.at_most(
                self.data.demand, self.data.demand > 0, name="demand: customer product period"
            ),
            self.outbound,
        )

    def hint_from(self, tables: Tables | None) -> Floats | None:
        if not tables:
            return None
        design, ordered = (
            design_in(self.data, tables),
            flows_in(self.data, tables).procuring.sum(axis=1) > 1e-5,
        )
        return self.hint(
            (self.investments.opened, design.opened),
            (self.investments.added, design.added),
            (self.ordered, ordered),
        )

    def flows(self, solution: Solution) -> Flows:
        return Flows(
            *(
                np.maximum(solution[columns], 0.0)
                for columns in (self.procuring, self.inbound, self.outbound)
            )
        )

    def tables(self, solution: Solution) -> Tables:
        return plan_tables(self.data, self.investments.design(solution), self.flows(solution))
