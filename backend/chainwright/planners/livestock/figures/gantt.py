"""The Gantt chart: a row for each farm, and a colour for each feed stage."""

from collections import defaultdict
from itertools import groupby
from typing import Any

from chainwright.planners.livestock.data import Livestock
from chainwright.planners.livestock.figures.schedule import Herd, Schedule
from chainwright.planners.livestock.figures.style import feed_colours, head
from chainwright.views import charts
from chainwright.views.periods import time_axis
from chainwright.views.theme import FAINT, GRID, INK, figure, plain, translucent
from chainwright.wording import number

_NO_FEED, _CLEANOUT, _IN_PROGRESS = "No feed", "Clean-out", "Already on the farm"
_SEAM = {"color": "white", "width": 1}

Span = tuple[int, int, int, str]  # the row, the first period, the one after the last, the hover


def _stages(data: Livestock) -> list[tuple[str, int, int]]:
    """Each run of ages with one main feed, and then the clean-out: name, first age and end."""
    main = [data.feeds[rations.argmax()] if rations.any() else _NO_FEED for rations in data.diet]
    runs = [(name, list(ages)) for name, ages in groupby(range(data.cycle), main.__getitem__)]
    stages = [(name, ages[0], ages[-1] + 1) for name, ages in runs]
    return [*stages, (_CLEANOUT, data.cycle, data.spacing)]


def _story(data: Livestock, herd: Herd) -> str:
    name = data.calendar.name
    began = f"from {name(herd.start)}" if herd.start >= 0 else "already on the farm"
    due = f"in {name(herd.arrival)}" if 0 <= herd.arrival < data.periods else "after the plan"
    return f"{head(herd.head)}, {plain(began)}<br>{head(herd.survivors)} to the plant {plain(due)}"


def _spans(data: Livestock, herds: list[Herd], farms: range) -> dict[str, list[Span]]:
    spans: dict[str, list[Span]] = defaultdict(list)
    stages = _stages(data)
    for herd in herds:
        story = _story(data, herd)
        hatched = [(_IN_PROGRESS, 0, data.cycle)] if herd.origin == "In progress" else []
        for stage, young, old in stages + hatched:
            first, end = max(herd.start + young, 0), min(herd.start + old, data.periods)
            if first < end:
                text = f"<b>{plain(data.farms[herd.farm])}: {plain(stage)}</b>"
                text += "" if stage == _CLEANOUT else f"<br>{story}"
                spans[stage].append((farms.index(herd.farm), first, end, text))
    return spans


def _bars(name: str, spans: list[Span], style: dict[str, Any]) -> dict[str, Any]:
    rows, firsts, ends, texts = zip(*spans, strict=True)
    return {
        "type": "bar",
        "orientation": "h",
        "name": plain(name),
        "y": rows,
        "base": [first - 0.5 for first in firsts],
        "x": [end - first for first, end in zip(firsts, ends, strict=True)],
        "width": 0.72,
        "hovertext": texts,
        "hoverinfo": "text",
        **style,
    }


def _agreed_marks(herds: list[Herd], farms: range) -> dict[str, Any]:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "Agreed start",
        "x": [herd.start for herd in herds],
        "y": [farms.index(herd.farm) for herd in herds],
        "marker": {"symbol": "diamond", "size": 9, "color": INK, "line": _SEAM},
        "hoverinfo": "skip",
    }


def gantt(schedule: Schedule, farms: range) -> Any:
    data = schedule.data
    herds = [herd for herd in schedule.herds() if herd.farm in farms]
    spans = _spans(data, herds, farms)
    colours = feed_colours(data) | {_NO_FEED: FAINT}
    styles: dict[str, dict[str, Any]] = {
        name: {"marker": {"color": colour, "line": _SEAM}} for name, colour in colours.items()
    }
    styles[_CLEANOUT] = {"marker": {"color": "#ccd4d9", "line": _SEAM}, "width": 0.3}
    hatch = {"shape": "/", "fgcolor": translucent(INK, 0.45), "size": 7, "solidity": 0.18}
    styles[_IN_PROGRESS] = {
        "marker": {"color": translucent(INK, 0), "pattern": hatch},
        "hoverinfo": "skip",
    }
    traces = [_bars(name, spans[name], style) for name, style in styles.items() if name in spans]
    if agreed := [herd for herd in herds if herd.origin == "Agreed"]:
        traces.append(_agreed_marks(agreed, farms))
    names = [f"{data.farms[farm]} ({number(data.capacity[farm])})" for farm in farms]
    rows = charts.label_axis(names, len(names) or 1)
    borders = {"tickvals": [n + 0.5 for n in range(data.periods)], "gridcolor": GRID}
    return figure(
        traces,
        90 + len(farms) * (40 if len(farms) <= 6 else 30 if len(farms) <= 15 else 17),
        barmode="overlay",
        barcornerradius=0,
        showlegend=True,
        hovermode="closest",
        xaxis=time_axis(data.calendar) | {"minor": borders | {"showgrid": True}},
        yaxis=rows | {"range": [len(farms) - 0.5, -0.5], "showgrid": False, "fixedrange": True},
    )
