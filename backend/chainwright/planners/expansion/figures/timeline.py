"""What is built, enlarged and hired, by site and year."""

from typing import Any

import numpy as np

from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.figures.growth import Growth, Investment
from chainwright.planners.planner import Shown
from chainwright.views import charts
from chainwright.views.blocks import Block, Chart, Column, Controls, Fact, Facts, Listing, Note
from chainwright.views.theme import ACCENT, AMBER, GRID, INK, figure, plain, translucent
from chainwright.wording import counted, number, percent

_STATES = {
    "Built": (ACCENT, "white"),
    "Enlarged": (translucent(AMBER, 0.55), INK),
    "Running": (GRID, INK),
    "Hired": ("#ddd0e8", INK),
}
_MOST_YEARS_WITH_TEXT = 8


def _cell(growth: Growth, site: int, year: int, step: Investment | None) -> tuple[str, str, str]:
    """A site's state in a year, the text on its cell, and that on hover."""
    if growth.data.facilities.public[site]:
        rent = growth.data.units.money(growth.data.facilities.fixed_cost[site])
        return "Hired", "Hired", f"Hired for {rent}"
    size = f"Capacity: {number(growth.installed[site, year])}"
    if not step:
        return "Running", "", size
    cost = growth.data.units.money(step.cost)
    if step.option:
        return "Enlarged", cost, f"{step.option} added for {cost}. {size}"
    return "Built", cost, f"Built for {cost}. {size}"


def _timeline(growth: Growth, steps: list[Investment]) -> Any:
    data, opened = growth.data, growth.design.opened
    sites, made = data.facilities, {(step.site, step.year): step for step in steps}
    order = sorted(
        np.flatnonzero(opened.any(axis=1)).tolist(),
        key=lambda n: (
            n >= len(data.plants),
            sites.public[n],
            not sites.existing[n],
            opened[n].argmax(),
        ),
    )
    names, traces = [sites.names[site] for site in order], []
    cells = [
        (row, year, *_cell(growth, order[row], year, made.get((order[row], year))))
        for row, year in np.argwhere(opened[order]).tolist()
    ]
    for state, (fill, ink) in _STATES.items():
        if not (own := [cell for cell in cells if cell[2] == state]):
            continue
        rows, years, _, texts, notes = zip(*own, strict=True)
        traces.append(
            {
                "type": "bar",
                "orientation": "h",
                "name": state,
                "y": rows,
                "base": [year - 0.49 for year in years],
                "x": [0.98] * len(own),
                "width": 0.8,
                "marker": {"color": fill},
                "text": [plain(text) for text in texts],
                "textposition": "inside" if data.years <= _MOST_YEARS_WITH_TEXT else "none",
                "insidetextanchor": "middle",
                "textfont": {"color": ink},
                "hovertext": [
                    f"<b>{plain(names[row])}, {growth.years[year]}</b><br>{plain(note)}"
                    for row, year, note in zip(rows, years, notes, strict=True)
                ],
                "hoverinfo": "text",
            }
        )
    fixed = {"showgrid": False, "fixedrange": True}
    return figure(
        traces,
        70 + len(names) * (36 if len(names) <= 12 else 24),
        barmode="overlay",
        showlegend=True,
        legend={"y": 0, "yanchor": "top"},
        xaxis=charts.label_axis(growth.years, 10)
        | fixed
        | {"side": "top", "range": [-0.5, data.years - 0.5]},
        yaxis=charts.label_axis(names, len(names)) | fixed | {"range": [len(names) - 0.5, -0.5]},
    )


def _listing(growth: Growth, steps: list[Investment]) -> Listing:
    rows = [
        {
            "year": growth.years[year],
            "site": growth.data.facilities.names[step.site],
            "step": f"Add {step.option}" if step.option else "Build",
            "capacity": step.capacity if np.isfinite(step.capacity) else None,
            "cost": step.cost,
        }
        for year in range(growth.data.years)
        for step in steps
        if step.year == year
    ]
    columns = [
        Column("year", "Year"),
        Column("site", "Site"),
        Column("step", "Investment"),
        Column("capacity", "Capacity gained", "number"),
        Column("cost", "Cost", "money"),
    ]
    note = "A plant's capacity is its workload in a period, and a warehouse's is its volume."
    return Listing("Investments", columns, rows, note, empty="Nothing is built or enlarged.")


def overview(shown: Shown[Expansion], controls: Controls) -> list[Block]:
    data, growth, units = shown.data, Growth(shown), shown.data.units
    steps = [step for step in growth.investments() if step.year is not None]
    plants, warehouses = np.split(growth.design.opened[:, -1], [len(data.plants)])
    facts = [
        Fact(
            "Net present value",
            units.money(sum(shown.plan.costs.values())),
            f"over {counted(data.years, 'year')}",
        ),
        Fact(
            "Invested",
            units.money(sum(step.cost for step in steps)),
            f"in {counted(len(steps), 'step')}",
        ),
        Fact(
            "Open in the last year",
            counted(int(plants.sum()), "plant"),
            f"and {counted(int(warehouses.sum()), 'warehouse')}",
        ),
    ]
    if asked := data.demand.sum():
        facts.append(Fact("Demand served", percent(growth.sold.sum() / asked), "over all years"))
    if not growth.design.opened.any():
        return [Facts(facts), Note("This plan opens no site, and so earns and spends nothing.")]
    return [
        Facts(facts),
        Chart("Investment timeline", _timeline(growth, steps), "Plants first, then warehouses."),
        _listing(growth, steps),
        Chart(
            "What makes up the net present value",
            charts.cost_bars(shown.plan.costs, units),
            "Each is discounted to the first year.",
        ),
    ]
