"""What the plan costs, with the paper's subtotals."""

import numpy as np

from chainwright.arrays import Floats
from chainwright.planners.livestock.data import Livestock
from chainwright.planners.livestock.figures.schedule import Schedule
from chainwright.planners.planner import Shown
from chainwright.views.blocks import Block, Chart, Column, Controls, Fact, Facts, Listing
from chainwright.views.periods import by_period, period_column
from chainwright.views.theme import ACCENT, AMBER, BLUE, FAINT, RED, money_axis
from chainwright.wording import listing, percent

_COLOURS = {
    "Animal stock": ACCENT,
    "Shortages": RED,
    "Feed stock": AMBER,
    "Set-ups": BLUE,
    "Feed made": FAINT,
}
_AT_THE_MILL = ("Feed stock", "Set-ups", "Feed made")
_NOT_IN_THE_PAPER = ("Shortages", "Feed made")


def _by_kind(schedule: Schedule) -> dict[str, Floats]:
    data = schedule.data
    kinds = {
        "Animal stock": schedule.waiting * data.pens.holding_cost,
        "Shortages": schedule.short * np.nan_to_num(data.shortage_cost, posinf=0.0),
        "Feed stock": (schedule.feed_stock * data.silos.holding_cost).sum(axis=0),
        "Set-ups": (schedule.set_up * data.setup_cost).sum(axis=0),
        "Feed made": (schedule.made * data.unit_cost).sum(axis=0),
    }
    return {k: cost for k, cost in kinds.items() if cost.any() or k not in _NOT_IN_THE_PAPER}


def _facts(data: Livestock, kinds: dict[str, Floats], at_the_mill: list[str]) -> list[Facts]:
    """The totals, and under them their parts."""
    money, sums = data.units.money, {kind: cost.sum() for kind, cost in kinds.items()}
    total, mill = sum(sums.values()), sum(sums[kind] for kind in at_the_mill)
    at_the_plant = [kind for kind in kinds if kind not in at_the_mill]
    totals = [
        Fact("Chain total", money(total), listing(["the mill", *at_the_plant]).lower()),
        Fact("Mill total", money(mill), listing(at_the_mill).lower()),
    ]
    parts = [
        Fact(kind, money(cost), f"{percent(cost / total)} of the chain" if total else "")
        for kind, cost in sums.items()
    ]
    return [Facts(totals), Facts(parts)]


def costs(shown: Shown[Livestock], controls: Controls) -> list[Block]:
    data, kinds = shown.data, _by_kind(Schedule(shown))
    at_the_mill = [kind for kind in _AT_THE_MILL if kind in kinds]
    lines = kinds | {
        "Mill total": np.sum([kinds[kind] for kind in at_the_mill], axis=0),
        "Chain total": np.sum(list(kinds.values()), axis=0),
    }
    rows = [
        {"period": label} | {name: float(cost[period]) for name, cost in lines.items()}
        for period, label in enumerate(data.calendar.labels)
    ]
    columns = [period_column(data.calendar), *(Column(name, name, "money") for name in lines)]
    drawn = by_period(data.calendar, kinds, {}, data.units.sign, _COLOURS)
    drawn.update_yaxes(money_axis(data.units), title_text="")
    return [
        *_facts(data, kinds, at_the_mill),
        Chart(f"Cost by {data.calendar.length}", drawn),
        Listing("Costs", columns, rows),
    ]
