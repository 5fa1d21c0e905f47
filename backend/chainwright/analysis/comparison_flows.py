"""What moves differently in two plans: goods on a map, or herds on a calendar."""

from collections import Counter
from typing import Any

import numpy as np

from chainwright.analysis.comparing import Entry, FlowChange, flow_changes, same_unit
from chainwright.network.lookup import Lookup
from chainwright.network.problems import Report
from chainwright.network.tables import Network
from chainwright.views import charts
from chainwright.views.blocks import Block, Chart, Column, Listing, Note
from chainwright.views.flow_map import Link, Pin, flow_map, legend_below
from chainwright.views.theme import AMBER, BLUE, FAINT, RED, figure, plain, translucent
from chainwright.wording import counted, listing

_MOST_LINKS = 200
_CHANGES = {"more": "#15803d", "less": AMBER, "new": BLUE, "dropped": "#c0266d"}  # with colours
_MARKS = {
    "In both": {"symbol": "square", "color": FAINT},
    "New start": {"symbol": "circle", "color": BLUE},
    "Dropped start": {"symbol": "x", "color": RED},
}


def _sites_of_both(first: Entry, other: Entry) -> Lookup:
    """A site may be in only one of the two networks."""
    sites: dict[str, dict[str, Any]] = {}
    for entry in (first, other):
        lookup, table = entry.checked.lookup, entry.checked.network.table("sites")
        points = lookup.coordinates([str(name) for name in table["site"]])
        for name, kind, point in zip(table["site"], table["kind"], points, strict=True):
            row = sites.setdefault(str(name), {"site": name, "kind": kind})
            if np.isfinite(point).all():
                row["latitude"], row["longitude"] = point.tolist()
    settings = {"unit": unit} if (unit := first.checked.lookup.units.unit) else {}
    network = Network.from_rows(settings, sites=list(sites.values()))
    return Lookup(network, first.checked.planner.name, Report())


def _map(first: Entry, other: Entry, changes: list[FlowChange]) -> Any:
    before, after = ({site for lane in e.flows for site in lane[:2]} for e in (first, other))
    notes = dict.fromkeys(before - after, f"Only in {first.name}")
    notes |= dict.fromkeys(after - before, f"Only in {other.name}")
    pins = [Pin(site, site in after, note=notes.get(site, "")) for site in sorted(before | after)]
    links = [
        *(Link("", "", 0.0, change.title()) for change in _CHANGES),  # orders the legend
        *(
            Link(n.origin, n.destination, abs(n.after - n.before), n.change.title())
            for n in changes
        ),
    ]
    drawn = flow_map(_sites_of_both(first, other), pins, links)
    for change, colour in _CHANGES.items():
        colours = {"line_color": translucent(colour, 0.65), "marker_color": colour}
        drawn.update_traces(colours, selector={"name": change.title()})
    return legend_below(drawn)


def flow_blocks(first: Entry, other: Entry) -> list[Block]:
    if not same_unit(first, other):
        return [Note("The two networks count goods in different units, so flows are not compared.")]
    if not (changes := flow_changes(first, other)):
        return [Note(f"Each lane carries as much in all in {other.name} as in {first.name}.")]
    counts = Counter(lane.change for lane in changes)
    tally = listing([f"{counts[change]:,} {change}" for change in _CHANGES if counts[change]])
    note = f"Lanes in {other.name} against {first.name}: {tally}. A wider line changes more."
    if len(changes) > _MOST_LINKS:
        note += f" The {_MOST_LINKS} largest changes are drawn."
    rows = [
        vars(lane) | {"change": lane.change.title(), "difference": lane.after - lane.before}
        for lane in changes
    ]
    columns = [
        Column("origin", "From"),
        Column("destination", "To"),
        *([Column("mode", "By")] if changes[0].mode else []),
        Column("change", "Change"),
        Column("before", first.label, "quantity"),
        Column("after", other.label, "quantity"),
        Column("difference", "Difference", "quantity"),
    ]
    expected = any(len(entry.checked.network.table("scenarios")) for entry in (first, other))
    over = "on average over the scenarios" if expected else "over the whole plan"
    return [
        Chart("Where the flows differ", _map(first, other, changes[:_MOST_LINKS]), note),
        Listing("Lanes that differ", columns, rows, f"All products together, {over}."),
    ]


def _starts(entry: Entry) -> set[tuple[str, str]]:
    labels = entry.checked.lookup.calendar.labels
    return {(row["site"], labels[row["period"] - 1]) for row in entry.plan.tables["starts"]}


def schedule_blocks(first: Entry, other: Entry) -> list[Block]:
    """Periods are matched by their labels, so that a dated plan lines up with its successor."""
    before, after = _starts(first), _starts(other)
    if before == after:
        return [Note(f"{other.name} starts the same herds as {first.name}.")]
    lookups = [entry.checked.lookup for entry in (first, other)]
    calendars = [lookup.calendar for lookup in lookups]
    if all(calendar.first_day for calendar in calendars):
        calendars.sort(key=lambda calendar: str(calendar.first_day))
    periods = list(dict.fromkeys(label for calendar in calendars for label in calendar.labels))
    changed = {farm for farm, _ in before ^ after}
    farms = list(dict.fromkeys(f for n in lookups for f in n.sites("farm") if f in changed))
    groups = (
        {start for start in before & after if start[0] in changed},
        after - before,
        before - after,
    )
    traces = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": [periods.index(period) for _, period in starts],
            "y": [farms.index(farm) for farm, _ in starts],
            "marker": mark | {"size": 13 if len(farms) <= 15 else 10},
            "hovertext": [f"<b>{plain(f)}</b><br>{name}: {plain(p)}" for f, p in starts],
            "hoverinfo": "text",
        }
        for (name, mark), starts in zip(_MARKS.items(), map(sorted, groups), strict=True)
    ]
    across = {"range": [-0.5, len(periods) - 0.5], "title_text": calendars[0].length.title()}
    drawn = figure(
        traces,
        110 + len(farms) * (30 if len(farms) <= 15 else 16),
        showlegend=True,
        xaxis=charts.period_axis(periods) | across,
        yaxis=charts.label_axis(farms, len(farms)) | {"range": [len(farms) - 0.5, -0.5]},
    )
    note = (
        f"{other.name} adds {counted(len(after - before), 'start')} to {first.name}, and drops "
        f"{len(before - after):,}. Farms whose starts are the same are left out."
    )
    return [Chart("Where the herd starts differ", drawn, note)]
