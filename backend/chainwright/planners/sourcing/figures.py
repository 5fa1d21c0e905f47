"""The views of a sourcing plan."""

import numpy as np

from chainwright.arrays import Floats
from chainwright.planners.planner import Shown
from chainwright.planners.rows import array_of, cells_of, totals
from chainwright.planners.sourcing.data import Sourcing
from chainwright.planners.sourcing.evaluate import costs_by_scenario
from chainwright.planners.sourcing.tables import contracts_in, flow_axes, shortage_axes
from chainwright.views import charts
from chainwright.views.blocks import (
    Block,
    Chart,
    Column,
    Controls,
    Fact,
    Facts,
    Listing,
    View,
    Width,
)
from chainwright.views.flow_map import Link, Pin, flow_map
from chainwright.views.theme import money_axis
from chainwright.wording import percent

_MOST_IN_A_CHART = 40


def _pick_weights(data: Sourcing, controls: Controls) -> Floats:
    """The weight of each scenario: its probability, or all on the one that the viewer chose."""
    options = ["Expected", *data.scenarios] if len(data.scenarios) > 1 else []
    chosen = controls.pick("scenario", "Scenario", options)
    return np.eye(1, len(data.scenarios), chosen - 1)[0] if chosen else data.probability


def _pick_products(data: Sourcing, controls: Controls) -> Floats:
    options = ["All products", *data.products] if len(data.products) > 1 else []
    chosen = controls.pick("product", "Product", options)
    return np.eye(1, len(data.products), chosen - 1)[0] if chosen else np.ones(len(data.products))


def _shipped(shown: Shown[Sourcing], weights: Floats, products: Floats) -> Floats:
    """By farm and customer."""
    (scenario, product, *lane), amounts = cells_of(
        shown.plan.tables["flows"], **flow_axes(shown.data)
    )
    return totals(lane, amounts * weights[scenario] * products[product], shown.data.shape[2:])


def _weighted(amounts: Floats, weights: Floats, products: Floats) -> Floats:
    """Adds up over scenarios and products. An unlimited amount of weight 0 counts for nothing."""
    factor = np.outer(weights, products)[..., None]
    return (np.where(factor > 0, amounts, 0.0) * factor).sum(axis=(0, 1))


def _use(sent: float, harvest: float) -> float | None:
    return sent / harvest if 0 < harvest < np.inf else None


def overview(shown: Shown[Sourcing], controls: Controls) -> list[Block]:
    data, tables, units = shown.data, shown.plan.tables, shown.data.units
    weights, products = _pick_weights(data, controls), _pick_products(data, controls)
    shipped, contracted = _shipped(shown, weights, products), contracts_in(data, tables)
    sent, received = shipped.sum(axis=1), shipped.sum(axis=0)
    harvest, demand = (_weighted(a, weights, products) for a in (data.harvest, data.demand))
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
    if (use := _use(sent.sum(), harvest[contracted].sum())) is not None:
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
            "use": _use(sent[f], harvest[f]),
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


def scenarios(shown: Shown[Sourcing], controls: Controls) -> list[Block]:
    data, tables = shown.data, shown.plan.tables
    costs = costs_by_scenario(data, tables)
    total = np.sum(list(costs.values()), axis=0)
    contracted = np.flatnonzero(contracts_in(data, tables))
    axes = flow_axes(data)
    sent = array_of(tables["flows"], scenario=axes["scenario"], origin=data.farms)[:, contracted]
    harvest = data.harvest.sum(axis=1)[:, contracted]
    short = array_of(tables.get("shortages", []), **shortage_axes(data)).sum(axis=(1, 2))

    many = len(total) > _MOST_IN_A_CHART
    ranks = np.linspace(0, len(total) - 1, _MOST_IN_A_CHART).round().astype(int)
    drawn = np.argsort(total)[ranks] if many else np.arange(len(total))
    labels = [data.scenarios[s] for s in drawn]
    note = (
        f"{len(drawn)} of the {len(total):,} scenarios, spread from the cheapest to the dearest."
        if many
        else ""
    )
    by_kind = {charts.heading(kind): cost[drawn] for kind, cost in costs.items() if cost.any()}
    expected = {"Expected cost": np.full(len(drawn), data.probability @ total)}
    columns = charts.columns(labels, by_kind, expected, unit=data.units.sign)
    use = np.divide(sent, harvest, out=np.zeros_like(sent), where=harvest > 0)
    rows = [
        {
            "scenario": name,
            "probability": float(data.probability[s]),
            "cost": float(total[s]),
            "demand": float(data.demand[s].sum()),
            "short": float(short[s]),
            "use": _use(sent[s].sum(), harvest[s].sum()),
        }
        for s, name in enumerate(data.scenarios)
    ]
    width: Width = "half" if len(drawn) <= 8 else "full"
    return [
        Chart(
            "Cost in each scenario",
            columns.update_yaxes(money_axis(data.units), title_text=""),
            note,
            width,
        ),
        Chart(
            "Harvest used at each farm",
            charts.share_grid(
                [data.farms[f] for f in contracted],
                labels,
                use[drawn].T,
                "{row} ships {share} of its harvest in {column}",
            ),
            note,
            width,
        ),
        Listing(
            "Scenarios",
            [
                Column("scenario", "Scenario"),
                Column("probability", "Probability", "percent"),
                Column("cost", "Cost", "money"),
                Column("demand", "Demand", "quantity"),
                Column("short", "Unserved", "quantity"),
                Column("use", "Harvest used", "percent"),
            ],
            rows,
        ),
    ]


def customers(shown: Shown[Sourcing], controls: Controls) -> list[Block]:
    data = shown.data
    weights, products = _pick_weights(data, controls), _pick_products(data, controls)
    shipped, demand = _shipped(shown, weights, products), _weighted(data.demand, weights, products)
    shares = np.divide(shipped, demand, out=np.zeros_like(shipped), where=demand > 0)
    drawn = np.sort(np.argsort(-demand, kind="stable")[:_MOST_IN_A_CHART])
    farms = np.flatnonzero(shipped[:, drawn].any(axis=1))
    grid = charts.share_grid(
        [data.customers[c] for c in drawn],
        [data.farms[f] for f in farms],
        shares[np.ix_(farms, drawn)].T,
        "{row} gets {share} from {column}",
    )
    note = (
        f"The {len(drawn)} largest customers. The table has them all."
        if len(drawn) < len(demand)
        else ""
    )
    rows = [
        {
            "customer": data.customers[c],
            "farm": data.farms[f],
            "share": float(shares[f, c]),
            "quantity": float(shipped[f, c]),
        }
        for c, f in np.argwhere(shipped.T > 0)
    ]
    columns = [
        Column("customer", "Customer"),
        Column("farm", "Farm"),
        Column("share", "Share of demand", "percent"),
        Column("quantity", "Quantity", "quantity"),
    ]
    return [
        Chart("Each customer's shares by farm", grid, note),
        Listing("Deliveries", columns, rows),
    ]


VIEWS = (
    View("overview", "Overview", overview),
    View("scenarios", "Scenarios", scenarios),
    View("customers", "Customers", customers),
)
