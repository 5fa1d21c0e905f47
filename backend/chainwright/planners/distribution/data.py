"""A distribution network as arrays. Flows run by origin, destination, product and period."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.network.lanes import read_lanes
from chainwright.network.lookup import Lookup
from chainwright.network.periods import Calendar
from chainwright.planners.stocks import Stocks, read_stocks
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


def load(lookup: Lookup) -> Distribution:
    plants, warehouses, customers = (
        lookup.sites(kind) for kind in ("plant", "warehouse", "customer")
    )
    products, calendar = lookup.products("finished", "raw", "feed", "recovered"), lookup.calendar
    lookup.require_sites("plant", "customer")
    making = lookup.grid("production", site=plants, product=products, period=calendar)
    demand = lookup.grid("demand", site=customers, product=products, period=calendar)
    stocks = read_stocks(lookup, warehouses, products)
    inbound, outbound, direct = (
        read_lanes(
            lookup, origins, destinations, product=products, period=calendar
        ).cost_or_infinity
        for origins, destinations in (
            (plants, warehouses),
            (warehouses, customers),
            (plants, customers),
        )
    )
    return Distribution(
        plants=plants,
        warehouses=warehouses,
        customers=customers,
        products=products,
        calendar=calendar,
        units=lookup.units,
        plant_capacity=lookup.numbers("sites", "capacity", plants),
        setup_cost=lookup.numbers("sites", "setup_cost", plants),
        plant_cost=lookup.numbers("sites", "fixed_cost", plants),
        plant_forced=lookup.must_open(plants),
        can_make=np.array(making.listed),
        unit_cost=np.array(making.numbers("unit_cost")),
        workload=np.array(making.numbers("workload")),
        warehouse_capacity=lookup.numbers("sites", "capacity", warehouses),
        warehouse_cost=lookup.numbers("sites", "fixed_cost", warehouses),
        warehouse_forced=lookup.must_open(warehouses) | (stocks.initial.sum(axis=1) > 0),
        stocks=stocks,
        demand=np.array(demand.numbers("quantity")),
        shortage_cost=np.array(demand.numbers("shortage_cost")),
        inbound=inbound,
        outbound=outbound,
        direct=direct,
    )
