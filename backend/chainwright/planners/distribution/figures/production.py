"""What each plant makes in each period, against its capacity."""

import numpy as np

from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.figures.activity import Activity
from chainwright.planners.planner import Shown
from chainwright.views import charts
from chainwright.views.blocks import Block, Chart, Column, Controls, Fact, Facts, Listing
from chainwright.views.capacity import use_grid
from chainwright.views.periods import HEADROOM, by_period, period_column
from chainwright.views.pickers import pick_or_all
from chainwright.views.theme import series_colour
from chainwright.wording import number, percent


def _load_chart(activity: Activity, plants: slice) -> Chart:
    """All plants are stacked by plant, and one plant by product."""
    data, work = activity.data, activity.work[plants]
    names, amounts = (data.plants, work.sum(axis=1)) if len(work) > 1 else (data.products, work[0])
    weighted = not np.allclose(activity.work, activity.made)
    unit = "workload" if weighted else data.units.unit or "units"
    notes = ["Goods are drawn as the capacity that they take."] if weighted else []
    capacity, lines = data.plant_capacity[plants].sum(), {}
    if capacity <= HEADROOM * amounts.sum(axis=0).max():
        lines["Capacity"] = np.full(data.periods, capacity)
    elif np.isfinite(capacity):
        notes.append(f"The capacity is {number(capacity)} {unit} a {data.calendar.length}.")
    # A product keeps its colour from plant to plant, unless there are too many for the palette.
    colours = {name: series_colour(n) for n, name in enumerate(names)} if len(names) < 10 else {}
    bars = charts.largest(names, amounts)
    drawn = by_period(data.calendar, bars, lines, unit, colours)
    return Chart("Production against capacity", drawn, " ".join(notes))


def _runs(activity: Activity, plants: slice) -> Listing:
    data = activity.data
    made, work = activity.made.sum(axis=1), activity.work.sum(axis=1)
    direct = activity.flows.direct.sum(axis=(1, 2))
    rows = [
        {
            "period": data.calendar.labels[period],
            "plant": data.plants[plant],
            "made": float(made[plant, period]),
            "direct": float(direct[plant, period]),
            "use": float(work[plant, period] / capacity) if 0 < capacity < np.inf else None,
            "setup": float(data.setup_cost[plant]),
        }
        for period in range(data.periods)
        for plant, capacity in list(enumerate(data.plant_capacity))[plants]
        if activity.runs[plant, period]
    ]
    columns = [
        period_column(data.calendar),
        Column("plant", "Plant"),
        Column("made", "Makes", "quantity"),
        Column("direct", "Sends direct", "quantity"),
        Column("use", "Capacity used", "percent"),
        Column("setup", "Set-up cost", "money"),
    ]
    return Listing("Production runs", columns, rows, empty="Nothing is made.")


def production(shown: Shown[Distribution], controls: Controls) -> list[Block]:
    data, activity, units = shown.data, Activity(shown), shown.data.units
    plants = pick_or_all(controls, "plant", "Plant", "All plants", data.plants)
    runs, capacity = activity.runs[plants], data.plant_capacity[plants, None]
    work, setups = activity.work[plants].sum(axis=1), data.setup_cost[plants] @ runs.sum(axis=1)
    facts = [
        Fact("Made", units.quantity(activity.made[plants].sum())),
        Fact("Set-ups", f"{runs.sum():,}", f"costing {units.money(setups)}"),
    ]
    if 0 < (running := np.where(runs, capacity, 0.0).sum()) < np.inf:
        facts.append(Fact("Capacity used", percent(work.sum() / running), "while running"))
    blocks: list[Block] = [Facts(facts)]
    if runs.any():
        blocks.append(_load_chart(activity, plants))
        if grid := use_grid(data.plants[plants], data.calendar, work, capacity):
            blocks.append(Chart("Capacity used", grid, "Blank where a plant stands idle."))
    return [*blocks, _runs(activity, plants)]
