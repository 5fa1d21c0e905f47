"""A distribution network as arrays. Flows run by origin, destination, product and period."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.network.periods import Calendar
from chainwright.planners.stocks import Stocks
from chainwright.wording import Units


@dataclass(frozen=True)
class Distribution:
    plants: list[str]
    warehouses: list[str]
    customers: list[str]
    products: list[str]
    calendar: Calendar
    units: Units
    plant_capacity: Floats  # plant
    setup_cost: Floats  # plant
    plant_cost: Floats  # plant
    plant_forced: Bools  # plant
    can_make: Bools  # plant, product, period
    unit_cost: Floats  # plant, product, period
    workload: Floats  # plant, product, period
    warehouse_capacity: Floats  # warehouse
    warehouse_cost: Floats  # warehouse
    warehouse_forced: Bools  # warehouse
    stocks: Stocks  # warehouse, product, period
    demand: Floats  # customer, product, period
    shortage_cost: Floats  # customer, product, period; infinite where demand must be met
    # Lane costs, infinite where there is no lane. They are read-only broadcast views.
    inbound: Floats  # plant to warehouse
    outbound: Floats  # warehouse to customer
    direct: Floats  # plant to customer

    @property
    def periods(self) -> int:
        return len(self.calendar)

    @property
    def shipments(self) -> int:
        """How many there could be with every lane: a measure of the model's size."""
        return self.inbound.size + self.outbound.size + self.direct.size

    @cached_property
    def required(self) -> Floats:
        """The demand that may not go unmet."""
        return np.where(np.isinf(self.shortage_cost), self.demand, 0.0)

    @cached_property
    def demand_from(self) -> Floats:
        """By product and period: all demand of that period and later."""
        return np.cumsum(self.demand.sum(axis=0)[:, ::-1], axis=1)[:, ::-1]

    @cached_property
    def most_left(self) -> Floats:
        """By warehouse and product: a best plan need never end with more in stock."""
        return self.stocks.initial + self.stocks.least.max(axis=2)
