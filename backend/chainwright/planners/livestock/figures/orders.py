"""What to do in one period, as lists to print and hand out."""

from functools import partial
from typing import Any

import numpy as np

from chainwright.planners.livestock.data import Livestock
from chainwright.planners.livestock.figures.mill import batches
from chainwright.planners.livestock.figures.schedule import Schedule
from chainwright.planners.livestock.figures.style import head
from chainwright.planners.planner import Shown
from chainwright.views.blocks import Block, Column, Controls, Fact, Facts, Listing
from chainwright.views.periods import period_names
from chainwright.wording import counted, percent


def _farm_orders(schedule: Schedule, period: int) -> list[dict[str, Any]]:
    """In the order in which a farm does them: ship, clean, start."""
    data, herds = schedule.data, schedule.herds()
    due = dict(enumerate(map(data.calendar.name, range(data.periods))))
    shipped = [
        (h, f"Send the herd to {data.plant}", h.survivors) for h in herds if h.arrival == period
    ]
    cleaned = [
        (herd, "Clean out", None)
        for herd in herds
        if herd.arrival <= period < herd.start + data.spacing
    ]
    started = [
        (
            herd,
            f"Start {'the agreed' if herd.origin == 'Agreed' else 'a'} herd, due in {due[herd.arrival]}",
            herd.head,
        )
        for herd in herds
        if herd.start == period and herd.origin != "In progress"
    ]
    return [
        {"farm": data.farms[herd.farm], "order": order, "head": count}
        for herd, order, count in [*shipped, *cleaned, *started]
    ]


def _deliveries(schedule: Schedule, period: int) -> list[dict[str, Any]]:
    data, fed = schedule.data, schedule.fed[..., period]
    return [
        {"farm": data.farms[farm], "feed": data.feeds[feed], "quantity": float(fed[farm, feed])}
        for farm, feed in np.argwhere(fed > 0)
    ]


def _facts(schedule: Schedule, period: int) -> Facts:
    data = schedule.data
    starting, use, short = (
        schedule.starts[:, period],
        schedule.mill_use(period),
        schedule.short[period],
    )
    return Facts(
        [
            Fact(
                "Orders for",
                period_names(data.calendar)[period],
                f"of {counted(data.periods, data.calendar.length)} planned",
            ),
            Fact(
                "To start",
                head(data.capacity[starting].sum()),
                f"in {counted(int(starting.sum()), 'herd')}",
            ),
            Fact(
                "To the plant",
                head(schedule.arrivals[period]),
                f"demand is {head(data.demand[period])}"
                + (f", {head(short)} short" if short else ""),
            ),
            Fact(
                "Feed to make",
                data.units.quantity(schedule.made[:, period].sum()),
                "" if use is None else f"{percent(use)} of capacity",
            ),
        ]
    )


def orders(shown: Shown[Livestock], controls: Controls) -> list[Block]:
    calendar, schedule = shown.data.calendar, Schedule(shown)
    period = controls.pick("period", calendar.length.title(), calendar.labels, slider=True)
    sheet = partial(Listing, printable=True)
    farm, feed = Column("farm", "Farm"), Column("feed", "Feed")
    return [
        _facts(schedule, period),
        sheet(
            "On the farms",
            [farm, Column("order", "Order"), Column("head", "Head", "number")],
            _farm_orders(schedule, period),
            width="wide",
            empty="No herd starts or leaves.",
        ),
        sheet(
            "At the mill",
            [feed, Column("made", "Make", "quantity")],
            batches(schedule, period),
            width="narrow",
            empty="The mill makes nothing.",
        ),
        sheet(
            "Feed to deliver",
            [farm, feed, Column("quantity", "Deliver", "quantity")],
            _deliveries(schedule, period),
            empty="No farm needs feed.",
        ),
    ]
