"""The mill's schedule: its batches against capacity, its set-ups and its stock."""

from typing import Any

import numpy as np

from chainwright.planners.livestock.data import Livestock
from chainwright.planners.livestock.figures.schedule import Schedule
from chainwright.planners.livestock.figures.style import feed_colours
from chainwright.planners.planner import Shown
from chainwright.views import charts
from chainwright.views.blocks import Block, Chart, Column, Controls, Fact, Facts, Listing
from chainwright.views.periods import HEADROOM, by_period, period_column, period_names, time_axis
from chainwright.views.pickers import pick_or_all
from chainwright.views.theme import RED, figure, plain
from chainwright.wording import counted, number, percent

_BATCH_COLUMNS = [
    Column("feed", "Feed"),
    Column("made", "Make", "quantity"),
    Column("setup", "Set-up cost", "money"),
    Column("stock", "Closing stock", "quantity"),
]


def feed_made(schedule: Schedule) -> Fact:
    batches = counted(int(schedule.set_up.sum()), "batch", "batches")
    return Fact("Feed to make", schedule.data.units.quantity(schedule.made.sum()), f"in {batches}")


def batches(schedule: Schedule, period: int) -> list[dict[str, Any]]:
    data = schedule.data
    return [
        {
            "period": data.calendar.labels[period],
            "feed": data.feeds[feed],
            "made": float(schedule.made[feed, period]),
            "setup": float(data.setup_cost[feed, period]),
            "stock": float(schedule.feed_stock[feed, period]),
        }
        for feed in np.flatnonzero(schedule.set_up[:, period])
    ]


def _load_chart(schedule: Schedule) -> Chart:
    data, work = schedule.data, schedule.work
    capacity, weighted = data.mill_capacity, not np.allclose(work, schedule.made)
    unit = "workload" if weighted else data.units.unit or "units"
    note = "Each batch is drawn as the capacity that it takes. " if weighted else ""
    lines = {}
    if capacity <= HEADROOM * work.sum(axis=0).max():
        lines["Capacity"] = np.full(data.periods, capacity)
    elif np.isfinite(capacity):
        note += f"The capacity, {number(capacity)} {unit} a {data.calendar.length}, lies far above."
    else:
        note += "The mill's capacity has no limit."
    bars = dict(zip(data.feeds, work, strict=True))
    drawn = by_period(data.calendar, bars, lines, unit, feed_colours(data))
    return Chart("Batches against capacity", drawn, note.strip())


def _setup_chart(schedule: Schedule) -> Chart:
    data, units = schedule.data, schedule.data.units
    feeds, periods = np.nonzero(schedule.set_up)
    made, colours, names = (
        schedule.made[feeds, periods],
        feed_colours(data),
        period_names(data.calendar),
    )
    largest = np.clip(640 / data.periods, 8, 26)
    dots = {
        "type": "scatter",
        "mode": "markers",
        "x": periods.tolist(),
        "y": feeds.tolist(),
        "marker": {
            "size": np.maximum(5, largest * np.sqrt(made / made.max(initial=1e-9))).tolist(),
            "color": [colours[data.feeds[feed]] for feed in feeds],
            "opacity": 1,
        },
        "hovertext": [
            f"<b>{plain(names[t])}: {plain(data.feeds[f])}</b><br>"
            + plain(f"{units.quantity(amount)}, set-up {units.money(data.setup_cost[f, t])}")
            for f, t, amount in zip(feeds, periods, made, strict=True)
        ],
        "hoverinfo": "text",
    }
    count = len(data.feeds)
    rows = charts.label_axis(data.feeds, count) | {"range": [count - 0.5, -0.5]}
    drawn = figure([dots], 60 + 32 * count, xaxis=time_axis(data.calendar), yaxis=rows)
    return Chart("Set-ups", drawn, "A dot is a set-up. A larger dot is a larger batch.")


def _stock_chart(schedule: Schedule, controls: Controls) -> Chart:
    data = schedule.data
    feeds = pick_or_all(controls, "feed", "Stock of", "All feeds", data.feeds)
    stock, silos = schedule.feed_stock[feeds], data.silos[feeds]
    lines = {"Safety stock": silos.least.sum(axis=0)}
    if (most := silos.most.sum(axis=0)).min() <= HEADROOM * stock.sum(axis=0).max():
        lines["Most that fits"] = most
    bars = dict(zip(data.feeds[feeds], stock, strict=True))
    colours = feed_colours(data) | {"Safety stock": RED}
    drawn = by_period(data.calendar, bars, lines, data.units.unit or "units", colours)
    return Chart("Feed in stock", drawn, f"At the end of each {data.calendar.length}.")


def mill(shown: Shown[Livestock], controls: Controls) -> list[Block]:
    data, schedule = shown.data, Schedule(shown)
    units, costs = data.units, shown.plan.costs
    facts = [
        feed_made(schedule),
        Fact("Set-ups", f"{schedule.set_up.sum():,}", f"costing {units.money(costs['setups'])}"),
        Fact(
            "Average stock",
            units.quantity(schedule.feed_stock.sum(axis=0).mean()),
            f"costing {units.money(costs['feed_stock'])} in all",
        ),
    ]
    peak = int(schedule.work.sum(axis=0).argmax())
    if use := schedule.mill_use(peak):
        facts.append(Fact("Peak load", percent(use), f"of capacity, in {data.calendar.name(peak)}"))
    rows = [row for period in range(data.periods) for row in batches(schedule, period)]
    return [
        Facts(facts),
        _load_chart(schedule),
        _stock_chart(schedule, controls),
        _setup_chart(schedule),
        Listing(
            "Batches",
            [period_column(data.calendar), *_BATCH_COLUMNS],
            rows,
            empty="The mill makes nothing.",
        ),
    ]
