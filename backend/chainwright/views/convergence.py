"""The convergence curve: the best plan and the bound closing on each other."""

from typing import TYPE_CHECKING, Any

import numpy as np

from chainwright.views.theme import (
    ACCENT,
    AMBER,
    figure,
    money_axis,
    plain,
    series_colour,
    translucent,
)
from chainwright.wording import number

if TYPE_CHECKING:
    from chainwright.engine.checking import Checked

_MOST_POINTS = 400
_SOONEST = 0.001  # seconds; a log scale has no zero
Trace = list[dict[str, Any]]


def _value_range(best: list[float], bounds: list[float]) -> list[float] | None:
    """Around where the search ended. A first plan or bound can be off by orders of magnitude."""
    last = best[-1:] + bounds[-1:]
    if not last:
        return None
    values = np.array(best + bounds)
    size = max(abs(value) for value in last) or 1.0
    off = np.abs(values - np.mean(last))
    reach = max(
        2 * (max(last) - min(last)), min(4 * float(np.median(off)), 0.5 * size), 0.15 * size
    )
    kept = values[off <= reach]
    room = 0.15 * max(float(np.ptp(kept)), 0.002 * size)
    return [float(kept.min()) - room, float(kept.max()) + room]


def _thinned(trace: Trace) -> Trace:
    if len(trace) <= _MOST_POINTS:
        return trace
    return [trace[n] for n in np.linspace(0, len(trace) - 1, _MOST_POINTS).astype(int)]


def _steps(points: Trace, key: str, **line: Any) -> dict[str, Any]:
    return {
        "type": "scatter",
        "x": [point["seconds"] for point in points],
        "y": [point[key] for point in points],
        "mode": "lines",
        "line": {"shape": "hv", **line},
    }


def _curve(checked: "Checked", points: Trace, key: str, name: str, **line: Any) -> dict[str, Any]:
    planner, units = checked.planner, checked.lookup.units
    texts = [
        f"<b>{plain(planner.amount(p[key], units))}</b><br>{name} after {number(p['seconds'])} s"
        for p in points
    ]
    dots = [0] * (len(points) - 1) + [9]
    return _steps(points, key, **{"width": 2.5, **line}) | {
        "name": name,
        "mode": "lines+markers",
        "marker": {"size": dots, "opacity": 1, "line": {"color": "white", "width": 1.5}},
        "hovertext": texts,
        "hoverinfo": "text",
    }


def _figure(
    checked: "Checked", traces: list[Any], height: int, values: list[float] | None, **time: Any
) -> Any:
    waiting = {"text": "No plan and no bound yet", "showarrow": False, "font": {"size": 14}}
    shown = {"showticklabels": values is not None, "zeroline": False}
    return figure(
        traces,
        height,
        showlegend=True,
        annotations=[] if values else [waiting | {"xref": "paper", "yref": "paper"}],
        xaxis={"ticksuffix": " s", **shown, **time},
        yaxis={
            **(money_axis(checked.lookup.units) if checked.planner.in_money else {}),
            "title_text": plain(checked.planner.objective),
            "range": values,
            "showgrid": values is not None,
            "tickformat": ",~r",
            **shown,
        },
    )


def _known(trace: Trace, key: str) -> Trace:
    return [point for point in trace if point.get(key) is not None]


def convergence(trace: Trace, checked: "Checked") -> Any:
    """A figure of a trace, whole or so far. `checked` must have the aim of the search."""
    trace = _thinned(trace)
    best, bounds = _known(trace, "best"), _known(trace, "bound")
    both = _known(best, "bound")
    quiet = {"hoverinfo": "skip", "showlegend": False}
    shade = {"fill": "tonexty", "fillcolor": translucent(ACCENT, 0.09)}
    bound_name = "Upper bound" if checked.planner.maximise else "Lower bound"
    traces = [
        _steps(both, "bound", width=0) | quiet,
        _steps(both, "best", width=0) | quiet | shade,
        _curve(checked, bounds, "bound", bound_name, color=AMBER) | {"legendrank": 2},
        _curve(checked, best, "best", "Best plan", color=ACCENT) | {"legendrank": 1},
    ]
    values = _value_range([p["best"] for p in best], [p["bound"] for p in bounds])
    # The time before the first value went on building the model, and would only be blank.
    times = [point["seconds"] for point in best + bounds] or [0, 1]
    room = 0.02 * (max(times) - min(times)) or 0.01
    return _figure(
        checked, traces, 360, values, range=[max(min(times) - room, 0), max(times) + room]
    )


def rival_curves(rivals: list[tuple[str, Trace]], checked: "Checked") -> Any:
    """Several searches of one network, by name. Their times can differ a thousandfold."""
    traces, ends = [], []
    for position, (name, whole) in enumerate(rivals):
        trace = [p | {"seconds": max(p["seconds"], _SOONEST)} for p in _thinned(whole)]
        best, bounds = _known(trace, "best"), _known(trace, "bound")
        colour, group = series_colour(position), {"legendgroup": str(position)}
        traces += [
            _curve(
                checked,
                bounds,
                "bound",
                f"{plain(name)}: bound",
                color=colour,
                dash="dot",
                width=1.5,
            )
            | group
            | {"showlegend": not best},
            _curve(checked, best, "best", plain(name), color=colour) | group,
        ]
        ends += [p["best"] for p in best[-1:]] + [p["bound"] for p in bounds[-1:]]
    values = None
    if ends:  # where the searches stand, with room to see how they came there
        room = max(0.3 * (max(ends) - min(ends)), 0.05 * max(map(abs, ends))) or 1.0
        values = [min(ends) - room, max(ends) + room]
    return _figure(checked, traces, 420, values, type="log", dtick="D2", minorloglabels="complete")
