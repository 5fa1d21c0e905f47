"""The value and the rules of an expansion plan, from its tables alone."""

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.optimize.search import Tables
from chainwright.planners.audit import Audit
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.limits import Gauge, work_unit
from chainwright.planners.rows import numbered, totals
from chainwright.planners.stocks import audit_stock

Accounts = dict[str, Floats]  # each kind of income by year; costs are negative


def _audit_sites(data: Expansion, audit: Audit) -> tuple[Bools, Floats, Accounts]:
    """Returns which facilities are open, and their installed capacity, by year."""
    sites, years = data.facilities, numbered(data.years)
    is_open = audit.array("sites", "open", site=sites.names, year=years) > 0
    new = audit.array("expansions", None, site=sites.names, option=sites.options, year=years)
    was_open, added = np.column_stack([sites.existing, is_open[:, :-1]]), np.cumsum(new, axis=2)
    audit.forbid(sites.must_open & ~is_open, "{} must be open in year {}.", sites.names, years)
    audit.forbid(
        was_open & ~is_open & ~sites.public[:, None], "{} closes in year {}.", sites.names, years
    )
    audit.at_most(
        new.sum(axis=2),
        1.0 * sites.has_option,
        "{} adds {} more often than it may.",
        sites.names,
        sites.options,
    )
    audit.at_most(
        new.sum(axis=1),
        1.0 * was_open,
        "{} may not add that many options in year {}.",
        sites.names,
        years,
    )
    installed = np.where(is_open, sites.capacity[:, None], 0.0) + np.einsum(
        "so,soy->sy", sites.option_capacity, added
    )
    audit.at_most(
        installed,
        sites.max_capacity[:, None],
        "{} is above max_capacity in year {}.",
        sites.names,
        years,
        gauge=Gauge(
            "Largest size", "site year", "capacity", (sites.capacity < sites.max_capacity)[:, None]
        ),
    )
    return (
        is_open,
        installed,
        {
            "investment": -(
                sites.opening_cost @ (is_open & ~was_open) + np.tensordot(sites.option_cost, new, 2)
            ),
            "fixed_costs": -(
                sites.fixed_cost @ is_open + np.tensordot(sites.option_fixed_cost, added, 2)
            ),
        },
    )


def _audit_flows(data: Expansion, audit: Audit, is_open: Bools, installed: Floats) -> Accounts:
    """`is_open` and `installed` are by facility and period."""
    periods, groups = (
        numbered(data.periods),
        (data.suppliers, data.plants, data.warehouses, data.customers),
    )
    sites, goods, finished = (
        [name for group in groups for name in group],
        data.products + data.raws,
        len(data.products),
    )
    suppliers, plants, warehouses, customers = np.split(
        np.arange(len(sites)), np.cumsum([len(g) for g in groups[:3]])
    )
    flows, amounts = audit.cells(
        "flows", origin=sites, destination=sites, product=goods, period=periods
    )
    sent, received = (
        totals((end, *flows[2:]), amounts, (len(sites), len(goods), data.periods))
        for end in flows[:2]
    )
    raw, lane_cost = flows[2] >= finished, np.zeros(len(amounts))
    lane_cost[~raw] = audit.lane_values(
        [key[~raw] for key in flows],
        [(plants, warehouses, data.inbound), (warehouses, customers, data.outbound)],
    )
    bought_at = [key[raw] - finished * (axis == 2) for axis, key in enumerate(flows)]
    lane_cost[raw] = audit.lane_values(bought_at, [(suppliers, plants, data.procuring)])

    keys = {"product": data.products, "period": periods}
    bought, sold = sent[suppliers, finished:], received[customers, :finished]
    made, stock = (
        audit.array("production", site=data.plants, **keys),
        audit.array("stock", site=data.warehouses, **keys),
    )
    plant_open, warehouse_open = np.split(is_open[:, None], [len(plants)])
    plant_size, warehouse_size = np.split(installed, [len(plants)])
    at_suppliers, at_plants = (
        (data.suppliers, data.raws, periods),
        (data.plants, data.products, periods),
    )
    audit.at_most(
        bought,
        data.supply,
        "{} cannot supply that much {} in period {}.",
        *at_suppliers,
        gauge=Gauge("Supply", "site product period"),
    )
    audit.at_least(
        bought,
        data.min_order * (bought > 1e-5),
        "{} gets less than its min_order of {} in period {}.",
        *at_suppliers,
        gauge=Gauge("Minimum order", "site product period", where=data.min_order < data.supply),
    )
    audit.equal(
        received[plants, finished:],
        np.einsum("kr,pkt->prt", data.recipe, made),
        "{} does not get the {} that its recipes need.",
        data.plants,
        data.raws,
    )
    audit.equal(
        sent[plants, :finished],
        made,
        "{} does not ship the {} that it makes in period {}.",
        *at_plants,
    )
    audit.at_most(
        made * ~(data.can_make & plant_open), 0.0, "{} cannot make {} in period {}.", *at_plants
    )
    work, limited = (made * data.workload).sum(axis=1), np.isfinite(plant_size)
    size = np.where(limited, plant_size, 0.0)
    unit, free = work_unit(data.workload), (data.min_use < data.max_use)[:, None]
    audit.at_most(
        work * limited,
        data.max_use[:, None] * size,
        "{} is above max_utilisation in period {}.",
        data.plants,
        periods,
        gauge=Gauge("Plant capacity", "site period", unit, free),
    )
    audit.at_least(
        work,
        data.min_use[:, None] * size,
        "{} is below min_utilisation in period {}.",
        data.plants,
        periods,
        gauge=Gauge("Minimum utilisation", "site period", unit, free),
    )

    stocked, shipped = received[warehouses, :finished], sent[warehouses, :finished]
    at_warehouses = (data.warehouses, data.products, periods)
    audit_stock(audit, data.stocks, stock, stocked, shipped, *at_warehouses)
    audit.at_most(
        (stocked + shipped + stock) * ~warehouse_open,
        0.0,
        "{} is closed, but handles {} in period {}.",
        *at_warehouses,
    )
    arriving = ~raw & np.isin(flows[0], plants) & np.isin(flows[1], warehouses)
    lane = (
        flows[0][arriving] - len(suppliers),
        np.searchsorted(warehouses, flows[1][arriving]),
        flows[2][arriving],
        flows[3][arriving],
    )
    per_delivery = totals(lane[1:], amounts[arriving] / data.deliveries[lane], stock.shape)
    audit.at_most(
        data.volume @ (stock + per_delivery),
        warehouse_size,
        "{} is too full in period {}.",
        data.warehouses,
        periods,
        gauge=Gauge("Warehouse space", "site period", "m³"),
    )
    audit.at_most(
        sold,
        data.demand,
        "{} gets more {} than it demands in period {}.",
        data.customers,
        data.products,
        periods,
    )

    by_period = {
        "sales": data.price @ sold.sum(axis=0),
        "purchases": -(bought * data.raw_price).sum(axis=(0, 1)),
        "production": -(made * data.unit_cost).sum(axis=(0, 1)),
        "transport": -totals([flows[3]], amounts * lane_cost, (data.periods,)),
        "holding": -((stock + per_delivery / 2) * data.stocks.holding_cost).sum(axis=(0, 1)),
    }
    return {
        kind: totals([data.year_of], amount, (data.years,)) for kind, amount in by_period.items()
    }


def money_at_hand(data: Expansion, accounts: Accounts) -> Floats:
    """By year: the most that the budget rule lets the plan spend."""
    if not data.budget:
        return np.full(data.years, np.inf)
    income, spend = np.sum(list(accounts.values()), axis=0), -accounts["investment"]
    if data.budget.cumulative:
        saved = data.budget.funding + data.budget.keep * (income + spend) - spend
    else:
        saved = data.budget.keep * income
    return data.budget.funding + np.cumsum(saved) - saved


def audit_accounts(data: Expansion, tables: Tables) -> tuple[Audit, Accounts]:
    audit = Audit(tables)
    is_open, installed, investing = _audit_sites(data, audit)
    accounts = (
        _audit_flows(data, audit, is_open[:, data.year_of], installed[:, data.year_of]) | investing
    )
    # The money at hand is a small difference of large sums, and is only as exact as they are.
    rounding = 1e-9 * np.abs(list(accounts.values())).sum()
    limit = money_at_hand(data, accounts) + rounding
    audit.at_most(
        -accounts["investment"],
        limit,
        "The budget of year {} is overspent.",
        numbered(data.years),
        gauge=Gauge("Budget", "year", "money", limit > 2 * rounding),
    )
    for kind, by_year in accounts.items():
        audit.charge(kind, by_year * data.discount)
    return audit, accounts


def evaluate(data: Expansion, tables: Tables) -> Audit:
    return audit_accounts(data, tables)[0]
