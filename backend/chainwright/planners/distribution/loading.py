"""Reads a distribution network's tables into arrays, and flags what cannot be used."""

import numpy as np

from chainwright.network.lanes import read_lanes
from chainwright.network.lookup import Lookup
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.stocks import read_stocks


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
