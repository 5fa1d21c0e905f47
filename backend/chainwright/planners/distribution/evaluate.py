"""The cost and the rules of a distribution plan, from its tables alone."""

import numpy as np

from chainwright.optimize.search import Tables
from chainwright.planners.audit import Audit
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.limits import Gauge, work_unit
from chainwright.planners.rows import numbered, totals
from chainwright.planners.stocks import audit_stock


def evaluate(data: Distribution, tables: Tables) -> Audit:
    audit, periods = Audit(tables), numbered(data.periods)
    keys = {"product": data.products, "period": periods}
    sites = data.plants + data.warehouses + data.customers
    plants, warehouses, customers = np.split(
        np.arange(len(sites)), np.cumsum([len(data.plants), len(data.warehouses)])
    )
    is_open = audit.array("sites", "open", site=data.plants + data.warehouses) > 0
    plant_open, warehouse_open = is_open[plants], is_open[warehouses]
    made, runs = (
        audit.array("production", site=data.plants, **keys),
        audit.array("setups", None, site=data.plants, period=periods) > 0,
    )
    stock, short = (
        audit.array("stock", site=data.warehouses, **keys),
        audit.array("shortages", site=data.customers, **keys),
    )
    flows, amounts = audit.cells("flows", origin=sites, destination=sites, **keys)
    sent, received = (
        totals((end, *flows[2:]), amounts, (len(sites), *made.shape[1:])) for end in flows[:2]
    )
    legs = (
        (plants, warehouses, data.inbound),
        (warehouses, customers, data.outbound),
        (plants, customers, data.direct),
    )
    lane_cost = audit.lane_values(flows, legs)

    at_plants, at_warehouses = (
        (data.plants, data.products, periods),
        (data.warehouses, data.products, periods),
    )
    audit.equal(
        received[customers] + short,
        data.demand,
        "The demand of {} for {} is not met in period {}.",
        data.customers,
        data.products,
        periods,
    )
    audit.at_most(
        short, data.demand - data.required, "There may be no shortage at {}.", data.customers
    )
    audit.equal(
        sent[plants], made, "{} does not ship the {} that it makes in period {}.", *at_plants
    )
    audit.at_most(made * ~data.can_make, 0.0, "{} cannot make {} in period {}.", *at_plants)
    audit.at_most(
        made * ~runs[:, None], 0.0, "{} makes {} without running in period {}.", *at_plants
    )
    audit.at_most(
        (made * data.workload).sum(axis=1),
        data.plant_capacity[:, None],
        "{} is over capacity in period {}.",
        data.plants,
        periods,
        gauge=Gauge("Plant capacity", "site period", work_unit(data.workload)),
    )
    audit.forbid(
        (runs.any(axis=1) | data.plant_forced) & ~plant_open, "{} must be open.", data.plants
    )
    audit.forbid(data.warehouse_forced & ~warehouse_open, "{} must be open.", data.warehouses)
    handled = received[warehouses] + sent[warehouses] + stock
    audit.at_most(
        handled * ~warehouse_open[:, None, None],
        0.0,
        "{} is closed, but handles {} in period {}.",
        *at_warehouses,
    )
    audit.at_most(
        sent[warehouses].sum(axis=1),
        data.warehouse_capacity[:, None],
        "{} is over capacity in period {}.",
        data.warehouses,
        periods,
        gauge=Gauge("Warehouse capacity", "site period"),
    )
    audit_stock(
        audit,
        data.stocks,
        stock,
        received[warehouses],
        sent[warehouses],
        *at_warehouses,
        kept=warehouse_open[:, None, None],
    )

    optional = np.isfinite(data.shortage_cost)
    audit.charge("production", made * data.unit_cost)
    audit.charge("transport", amounts * lane_cost)
    audit.charge("holding", stock * data.stocks.holding_cost)
    audit.charge("setups", data.setup_cost @ runs)
    audit.charge("warehouses", data.warehouse_cost @ warehouse_open)
    audit.charge("plants", data.plant_cost @ plant_open)
    audit.charge("shortages", short[optional] * data.shortage_cost[optional])
    return audit
