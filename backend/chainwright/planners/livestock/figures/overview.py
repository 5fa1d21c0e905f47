"""The plan at a glance: its headline figures, and what each farm holds in each period."""

from chainwright.planners.livestock.data import Livestock
from chainwright.planners.livestock.figures.animals import delivered, supply_chart
from chainwright.planners.livestock.figures.gantt import gantt
from chainwright.planners.livestock.figures.mill import feed_made
from chainwright.planners.livestock.figures.schedule import Schedule
from chainwright.planners.planner import Shown
from chainwright.views.blocks import Block, Chart, Controls, Fact, Facts
from chainwright.wording import counted

_FARMS_A_PAGE = 40


def _pick_farms(data: Livestock, controls: Controls) -> range:
    farms = range(len(data.farms))
    pages = [farms[first : first + _FARMS_A_PAGE] for first in farms[::_FARMS_A_PAGE]]
    if len(pages) < 2:
        return farms
    options = [f"{page.start + 1}–{page.stop}" for page in pages]
    return [*pages, farms][controls.pick("farms", "Farms in the chart", [*options, "All"])]


def overview(shown: Shown[Livestock], controls: Controls) -> list[Block]:
    data, schedule = shown.data, Schedule(shown)
    farms, starts = _pick_farms(data, controls), schedule.starts
    facts = [
        Fact("Total cost", data.units.money(sum(shown.plan.costs.values()))),
        Fact(
            "Herds to start",
            f"{starts.sum():,}",
            f"on {starts.any(axis=1).sum():,} of {counted(len(data.farms), 'farm')}",
        ),
        delivered(schedule),
        feed_made(schedule),
    ]
    note = "A herd is coloured by the feed that it eats. In brackets, the head that the farm holds."
    if len(farms) < len(data.farms):
        note += f" Farms {farms.start + 1} to {farms.stop} of {len(data.farms):,}."
    return [
        Facts(facts),
        Chart(f"Farms by {data.calendar.length}", gantt(schedule, farms), note),
        supply_chart(schedule),
    ]
