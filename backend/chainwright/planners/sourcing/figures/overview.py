"""The contracts on a map, and what they cost."""

import numpy as np

from chainwright.planners.planner import Shown
from chainwright.planners.sourcing.data import Sourcing
from chainwright.planners.sourcing.evaluate import costs_by_scenario
from chainwright.planners.sourcing.figures.parts import (
    pick_products,
    pick_weights,
    share_used,
    shipped_between,
    weighted_sum,
)
from chainwright.planners.sourcing.tables import contracts_in
from chainwright.views import charts
from chainwright.views.blocks import (
    Block,
    Chart,
    Column,
    Controls,
    Fact,
    Facts,
    Listing,
)
from chainwright.views.flow_map import Link, Pin, flow_map
from chainwright.wording import percent


def overview(shown: Shown[Sourcing], controls: Controls) -> list[Block]:
    data, tables, units = shown.data, shown.plan.tables, shown.data.units
    weights, products = pick_weights(data, controls), pick_products(data, controls)
    shipped, contracted = shipped_between(shown, weights, products), contracts_in(data, tables)
    sent, received = shipped.sum(axis=1), shipped.sum(axis=0)
    harvest, demand = (weighted_sum(a, weights, products) for a in (data.harvest, data.demand))
    costs = {kind: float(weights @ cost) for kind, cost in costs_by_scenario(data, tables).items()}
    expected = weights is data.probability and len(weights) > 1

    facts = [
        Fact("Expected cost" if expected else "Cost", units.money(sum(costs.values()))),
        Fact("Farms contracted", f"{contracted.sum():,} of {len(data.farms):,}"),
        Fact(
            "Delivered",
            units.quantity(sent.sum()),
            f"{percent(sent.sum() / demand.sum())} of demand" if demand.any() else "",
        ),
    ]
    if (use := share_used(sent.sum(), harvest[contracted].sum())) is not None:
        facts.append(Fact("Harvest used", percent(use), "of the contracted farms"))
    pins = [
        Pin(
            farm,
            bool(signed),
            amount,
            f"Ships {units.quantity(amount)}" if signed else "Not contracted",
        )
        for farm, signed, amount in zip(data.farms, contracted, sent, strict=True)
    ] + [
        Pin(customer, True, amount, f"Receives {units.quantity(amount)}")
        for customer, amount in zip(data.customers, received, strict=True)
    ]
    links = [
        Link(data.farms[f], data.customers[c], shipped[f, c]) for f, c in np.argwhere(shipped > 0)
    ]
    farms = [
        {
            "farm": data.farms[f],
            "contract": float(data.contract_cost[f]),
            "shipped": float(sent[f]),
            "use": share_used(sent[f], harvest[f]),
            "customers": int((shipped[f] > 0).sum()),
        }
        for f in np.flatnonzero(contracted)
    ]
    note = "A wider line carries more."
    if expected:
        note += " Amounts are averages over the scenarios, weighted by probability."
    return [
        Facts(facts),
        Chart("Who supplies whom", flow_map(shown.lookup, pins, links), note),
        Listing(
            "Farms to contract",
            [
                Column("farm", "Farm"),
                Column("contract", "Contract", "money"),
                Column("shipped", "Ships", "quantity"),
                Column("use", "Harvest used", "percent"),
                Column("customers", "Customers", "number"),
            ],
            farms,
            width="wide",
            empty="No farm is worth its contract.",
        ),
        Chart("Where the money goes", charts.cost_bars(costs, units), width="narrow"),
    ]
