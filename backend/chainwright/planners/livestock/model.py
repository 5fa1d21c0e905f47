"""The livestock model as a mixed-integer programme: the farms, the mill, and the feed that links them."""

import numpy as np

from chainwright.arrays import Floats
from chainwright.optimize.model import Model
from chainwright.optimize.program import Solution
from chainwright.optimize.search import Tables
from chainwright.planners.livestock.data import Livestock
from chainwright.planners.livestock.tables import plan_tables, starts_in
from chainwright.planners.stocks import balance_stock


def most_eaten(data: Livestock) -> Floats:
    """By feed and period: what is eaten if each farm has a herd of the hungriest possible age."""
    most = data.herds_eat.copy()
    for age, rations in enumerate(data.diet[: data.periods]):
        head = (data.capacity[:, None] * data.may_start)[:, None, : data.periods - age]
        most[..., age:] = np.maximum(most[..., age:], rations[:, None] * head)
    return most.sum(axis=0)


class Farms:
    """Herd starts, and the animals that wait at the plant."""

    def __init__(self, model: Model, data: Livestock) -> None:
        self._model, self._data = model, data
        self.starts = model.choices(data.may_start, forced=data.agreed, name="start: farm period")
        optional = np.isfinite(data.shortage_cost)
        self.lost = model.amounts(
            optional,
            cost=np.where(optional, data.shortage_cost, 0.0),
            upper=data.demand,
            name="unserved: period",
        )
        self._space_herds()
        self._use_every_farm()
        self._meet_demand()

    def _space_herds(self) -> None:
        one_at_a_time = self._model.at_most(1.0, self._data.may_start, name="one_herd: farm period")
        for later in range(min(self._data.spacing, self._data.periods)):
            self._model.add(one_at_a_time[:, : self._data.periods - later], self.starts[:, later:])

    def _use_every_farm(self) -> None:
        owed = self._data.cycles_owed
        self._model.add(
            self._model.at_least(owed, owed > 0, name="min_cycles: farm")[:, None], self.starts
        )

    def _meet_demand(self) -> None:
        model, data, pens = self._model, self._data, self._data.pens
        waiting = model.amounts(
            True, cost=pens.holding_cost, lower=pens.least, upper=pens.most, name="waiting: period"
        )
        balance = balance_stock(
            model, waiting, pens.initial, data.demand - data.herds_arrive, name="animals: period"
        )
        model.add(balance, self.lost)
        arriving = balance[data.cycle :]
        model.add(arriving, self.starts[:, : len(arriving)], data.survivors(data.capacity)[:, None])


class Mill:
    """Batches of feed, for an amount eaten that lies between `least` and `most`."""

    def __init__(self, model: Model, data: Livestock, least: Floats, most: Floats) -> None:
        self._model, self._data, silos = model, data, data.silos
        self.eaten = model.amounts(True, lower=least, upper=most, name="eaten: feed period")
        self.made = model.amounts(data.can_make, cost=data.unit_cost, name="made: feed period")
        self.set_up = model.choices(data.can_make, cost=data.setup_cost, name="set_up: feed period")
        stock = model.amounts(
            True,
            cost=silos.holding_cost,
            lower=silos.least,
            upper=silos.most,
            name="feed_stock: feed period",
        )
        balance = balance_stock(model, stock, silos.initial, name="feed_balance: feed period")
        model.add(balance, self.made)
        model.add(balance, self.eaten, -1.0)
        self._set_up_to_make(most)
        self._limit_mill_output()

    def _set_up_to_make(self, most_eaten: Floats) -> None:
        data = self._data
        useful = np.cumsum(most_eaten[:, ::-1], axis=1)[:, ::-1] + data.silos.least.max(
            axis=1, keepdims=True
        )
        fits = np.divide(
            data.mill_capacity, data.workload, out=useful.copy(), where=data.workload > 0
        )
        only_if = self._model.at_most(0.0, data.can_make, name="made_if_set_up: feed period")
        self._model.add(only_if, self.made)
        self._model.add(only_if, self.set_up, -np.minimum(useful, fits))

    def _limit_mill_output(self) -> None:
        within = self._model.at_most(
            np.full(self._data.periods, self._data.mill_capacity), name="mill_capacity: period"
        )
        self._model.add(within, self.made, self._data.workload)

    def batches(self, solution: Solution) -> Floats:
        return solution[self.made] * (solution[self.set_up] > 0.5)


class LivestockModel(Model):
    def __init__(self, data: Livestock) -> None:
        super().__init__()
        self.data = data
        self.farms = Farms(self, data)
        self.mill = Mill(self, data, data.herds_eat.sum(axis=0), most_eaten(data))
        self._feed_the_herds()

    def _feed_the_herds(self) -> None:
        data = self.data
        fed = self.exactly(data.herds_eat.sum(axis=0), name="fed: feed period")
        self.add(fed, self.mill.eaten)
        for age, feed in np.argwhere(data.diet[: data.periods] > 0):
            ration = data.capacity[:, None] * data.diet[age, feed]
            self.add(fed[feed, age:], self.farms.starts[:, : data.periods - age], -ration)

    def hint_from(self, tables: Tables | None) -> Floats | None:
        return self.hint((self.farms.starts, starts_in(self.data, tables))) if tables else None

    def tables(self, solution: Solution) -> Tables:
        starts = solution[self.farms.starts] > 0.5
        return plan_tables(
            self.data, starts, self.mill.batches(solution), solution[self.farms.lost]
        )
