"""How the contracts fare in each scenario."""

import numpy as np

from chainwright.planners.planner import Shown
from chainwright.planners.rows import array_of
from chainwright.planners.sourcing.data import Sourcing
from chainwright.planners.sourcing.evaluate import costs_by_scenario
from chainwright.planners.sourcing.figures.parts import (
    MOST_IN_A_CHART,
    share_used,
)
from chainwright.planners.sourcing.tables import contracts_in, flow_axes, shortage_axes
from chainwright.views import charts
from chainwright.views.blocks import (
    Block,
    Chart,
    Column,
    Controls,
    Listing,
    Width,
)
from chainwright.views.theme import money_axis


def scenarios(shown: Shown[Sourcing], controls: Controls) -> list[Block]:
    data, tables = shown.data, shown.plan.tables
    costs = costs_by_scenario(data, tables)
    total = np.sum(list(costs.values()), axis=0)
    contracted = np.flatnonzero(contracts_in(data, tables))
    axes = flow_axes(data)
    sent = array_of(tables["flows"], scenario=axes["scenario"], origin=data.farms)[:, contracted]
    harvest = data.harvest.sum(axis=1)[:, contracted]
    short = array_of(tables.get("shortages", []), **shortage_axes(data)).sum(axis=(1, 2))

    many = len(total) > MOST_IN_A_CHART
    ranks = np.linspace(0, len(total) - 1, MOST_IN_A_CHART).round().astype(int)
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
            "use": share_used(sent[s].sum(), harvest[s].sum()),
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
