"""What it costs to serve each customer."""

from typing import Any

import numpy as np

from chainwright.arrays import Floats
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.figures.activity import Activity
from chainwright.planners.distribution.figures.cost_to_serve import cost_to_serve
from chainwright.planners.planner import Shown
from chainwright.views import charts
from chainwright.views.blocks import Block, Chart, Column, Controls, Fact, Facts, Listing
from chainwright.views.theme import ACCENT, AMBER, BLUE, FAINT, RED, figure, money_axis, plain

_MOST_BARS = 25
_GROUPS = {
    "Transport": (ACCENT, ("transport",)),
    "Holding": (AMBER, ("holding",)),
    "Fixed costs": (BLUE, ("setups", "warehouses", "plants")),
    "Shortages": (RED, ("shortages",)),
    # Last, so that the costs that set customers apart start from one line.
    "Production": (FAINT, ("production",)),
}
_SHARING = (
    "Costs follow the goods. A set-up is shared equally by the units made in that run, a plant's "
    "fixed cost by all that it makes, and a warehouse's by all that it ships. The cost of "
    "supplying and holding a product at a warehouse is shared by the units of it shipped from there."
)


def _bars(data: Distribution, customers: list[int], rates: dict[str, Floats]) -> Any:
    names = [data.customers[customer] for customer in customers]
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": group,
            "x": rate[customers].tolist(),
            "marker": {"color": _GROUPS[group][0]},
            "hovertext": [
                f"<b>{plain(name)}</b><br>{group}: {plain(data.units.money(value))} a unit"
                for name, value in zip(names, rate[customers].tolist(), strict=True)
            ],
            "hoverinfo": "text",
        }
        for group, rate in rates.items()
    ]
    rows = {"range": [len(names) - 0.5, -0.5], "showgrid": False, "fixedrange": True}
    return figure(
        traces,
        90 + 22 * len(names),
        barmode="stack",
        barcornerradius=0,
        showlegend=True,
        xaxis=money_axis(data.units) | {"showgrid": True},
        yaxis=charts.label_axis(names, len(names)) | rows,
    )


def _listing(shown: Shown[Distribution], groups: dict[str, Floats], total: Floats) -> Listing:
    data = shown.data
    asked = data.demand.sum(axis=(1, 2))
    rows: list[dict[str, Any]] = [
        {
            "customer": data.customers[n],
            "total": float(total[n]),
            "rate": float(total[n] / asked[n]) if asked[n] else None,
        }
        | {group: float(cost[n]) for group, cost in groups.items()}
        for n in np.argsort(-total, kind="stable")
    ]
    rest = {
        group: max(sum(shown.plan.costs.get(kind, 0) for kind in _GROUPS[group][1]) - cost.sum(), 0)
        for group, cost in groups.items()
    }
    if (left := float(sum(rest.values()))) > 1e-7 * total.sum():
        idle = {"customer": "Idle sites and stock", "total": left, "rate": None}
        rows.append(idle | {group: float(cost) for group, cost in rest.items()})
    columns = [
        Column("customer", "Customer"),
        Column("total", "Cost to serve", "money"),
        Column("rate", "Per unit", "money"),
        *(Column(group, group, "money") for group in groups),
    ]
    return Listing("Customers", columns, rows, _SHARING)


def costs(shown: Shown[Distribution], controls: Controls) -> list[Block]:
    data, money, shares = shown.data, shown.data.units.money, cost_to_serve(Activity(shown))
    groups = {
        group: np.sum([shares[kind] for kind in kinds], axis=0)
        for group, (_, kinds) in _GROUPS.items()
        if any(shown.plan.costs.get(kind) for kind in kinds)
    }
    total, asked = np.sum(list(shares.values()), axis=0), data.demand.sum(axis=(1, 2))
    divisor = np.where(asked > 0, asked, np.inf)
    rate = total / divisor
    ranked = [n for n in np.argsort(-rate, kind="stable").tolist() if asked[n]]
    facts = [Fact("Total cost", money(sum(shown.plan.costs.values())))]
    if not ranked:
        return [Facts(facts), _listing(shown, groups, total)]
    facts += [
        Fact("Average per unit", money(total.sum() / asked.sum())),
        Fact("Highest per unit", money(rate[ranked[0]]), data.customers[ranked[0]]),
        Fact("Lowest per unit", money(rate[ranked[-1]]), data.customers[ranked[-1]]),
    ]
    drawn = _bars(data, ranked[:_MOST_BARS], {g: cost / divisor for g, cost in groups.items()})
    note = f"The {_MOST_BARS} dearest of {len(ranked):,}." if len(ranked) > _MOST_BARS else ""
    chart = Chart("Cost per unit of demand", drawn, note)
    return [Facts(facts), chart, _listing(shown, groups, total)]
