"""The cost and the rules of a sourcing plan, from its tables alone."""

import numpy as np

from chainwright.arrays import Floats, finite
from chainwright.optimize.search import Tables
from chainwright.planners.audit import Audit
from chainwright.planners.limits import Gauge
from chainwright.planners.rows import array_of, cells_of, totals
from chainwright.planners.sourcing.data import Sourcing
from chainwright.planners.sourcing.tables import flow_axes, shortage_axes


def costs_by_scenario(data: Sourcing, tables: Tables) -> dict[str, Floats]:
    """Each kind of cost, as it would be if each scenario came true."""
    cells, shipped = cells_of(tables["flows"], **flow_axes(data))
    scenario, product, farm, _ = cells
    lane_cost = np.broadcast_to(data.lane_cost, data.shape)[cells]
    short = array_of(tables.get("shortages", []), **shortage_axes(data))
    contracted = array_of(tables["sites"], "open", site=data.farms) > 0
    count = len(data.scenarios)
    per_unit = {
        "transport": finite(lane_cost) * data.cost_factor[scenario],
        "purchases": data.price[scenario, product, farm],
        "quality": data.quality_cost[farm],
    }
    penalty = finite(data.shortage_cost)
    return {
        "contracts": np.full(count, data.contract_cost[contracted].sum()),
        **{kind: totals([scenario], cost * shipped, (count,)) for kind, cost in per_unit.items()},
        "shortages": (penalty * short).sum(axis=(1, 2)),
    }


def evaluate(data: Sourcing, tables: Tables) -> Audit:
    audit = Audit(tables)
    contracted = audit.array("sites", "open", site=data.farms) > 0
    cells, shipped = audit.cells("flows", **flow_axes(data))
    scenario, product, farm, customer = cells
    short = audit.array("shortages", **shortage_axes(data))
    sent = totals((scenario, product, farm), shipped, data.harvest.shape)
    received = totals((scenario, product, customer), shipped, data.demand.shape)
    keys = "scenario product site"
    at_farms = (data.scenarios, data.products, data.farms)
    at_customers = (data.scenarios, data.products, data.customers)

    no_lane = np.isinf(np.broadcast_to(data.lane_cost, data.shape)[cells])
    audit.forbid(no_lane & (shipped > 0), "Goods travel where there is no lane.")
    audit.equal(
        received + short, data.demand, "In {} the demand for {} at {} is not met.", *at_customers
    )
    audit.at_most(
        short,
        data.demand - data.required,
        "In {} there may be no shortage of {} at {}.",
        *at_customers,
    )
    audit.at_most(sent * ~contracted, 0.0, "In {} {} leaves {}, which has no contract.", *at_farms)
    audit.at_most(
        sent,
        data.harvest,
        "In {} more {} leaves {} than it harvests.",
        *at_farms,
        gauge=Gauge("Harvest", keys, where=contracted),
    )
    audit.at_least(
        sent,
        data.min_order * contracted,
        "In {} less {} leaves {} than its minimum order.",
        *at_farms,
        gauge=Gauge("Minimum order", keys, where=data.min_order < data.harvest),
    )
    audit.forbid(data.must_contract & ~contracted, "{} must be contracted.", data.farms)
    audit.at_most(
        contracted.sum(),
        data.max_contracts,
        "More farms are contracted than max_contracts.",
        gauge=Gauge("Most contracts", unit="farms", where=data.max_contracts < len(data.farms)),
    )
    _, lane = np.unique(np.ravel_multi_index(cells, data.shape), return_inverse=True)
    from_one_farm = np.zeros(data.demand.shape)
    np.maximum.at(from_one_farm, (scenario, product, customer), np.bincount(lane, shipped)[lane])
    audit.at_most(
        from_one_farm,
        data.max_share * data.demand,
        "A customer gets more than max_share from one farm.",
        *at_customers,
        gauge=Gauge("Share from one farm", keys, where=data.max_share < 1),
    )

    for kind, by_scenario in costs_by_scenario(data, tables).items():
        audit.charge(kind, data.probability * by_scenario)
    return audit
