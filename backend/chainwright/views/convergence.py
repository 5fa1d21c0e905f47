"""The convergence curve: the best plan and the bound closing on each other."""

from typing import TYPE_CHECKING, Any

import numpy as np

from chainwright.views.theme import ACCENT, AMBER, figure, money_axis, plain, translucent
from chainwright.wording import number

if TYPE_CHECKING:
    from chainwright.engine.checking import Checked

_MOST_POINTS = 400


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


def convergence(trace: list[dict[str, Any]], checked: "Checked") -> Any:
    """A figure of a trace, whole or so far. `checked` must have the aim of the search."""
    if len(trace) > _MOST_POINTS:
        trace = [trace[n] for n in np.linspace(0, len(trace) - 1, _MOST_POINTS).astype(int)]
    units = checked.lookup.units
    best, bounds = ([p for p in trace if p.get(key) is not None] for key in ("best", "bound"))
    both = [point for point in best if point.get("bound") is not None]

    def steps(points: list[dict[str, Any]], key: str, **line: Any) -> dict[str, Any]:
        return {
            "type": "scatter",
            "x": [point["seconds"] for point in points],
            "y": [point[key] for point in points],
            "mode": "lines",
            "line": {"shape": "hv", **line},
        }

    def curve(points: list[dict[str, Any]], key: str, name: str, colour: str) -> dict[str, Any]:
        texts = [
            f"<b>{plain(checked.planner.amount(p[key], units))}</b><br>{name} after {number(p['seconds'])} s"
            for p in points
        ]
        dots = [0] * (len(points) - 1) + [9]
        return steps(points, key, color=colour, width=2.5) | {
            "name": name,
            "mode": "lines+markers",
            "marker": {"size": dots, "opacity": 1, "line": {"color": "white", "width": 1.5}},
            "hovertext": texts,
            "hoverinfo": "text",
        }

    quiet = {"hoverinfo": "skip", "showlegend": False}
    shade = {"fill": "tonexty", "fillcolor": translucent(ACCENT, 0.09)}
    bound_name = "Upper bound" if checked.planner.maximise else "Lower bound"
    traces = [
        steps(both, "bound", width=0) | quiet,
        steps(both, "best", width=0) | quiet | shade,
        curve(bounds, "bound", bound_name, AMBER) | {"legendrank": 2},
        curve(best, "best", "Best plan", ACCENT) | {"legendrank": 1},
    ]
    values = _value_range([p["best"] for p in best], [p["bound"] for p in bounds])
    # The time before the first value went on building the model, and would only be blank.
    times = [point["seconds"] for point in best + bounds] or [0, 1]
    room = 0.02 * (max(times) - min(times)) or 0.01
    waiting = {"text": "No plan and no bound yet", "showarrow": False, "font": {"size": 14}}
    return figure(
        traces,
        360,
        showlegend=True,
        annotations=[] if values else [waiting | {"xref": "paper", "yref": "paper"}],
        xaxis={
            "range": [max(min(times) - room, 0), max(times) + room],
            "ticksuffix": " s",
            "showticklabels": values is not None,
            "zeroline": False,
        },
        yaxis={
            **(money_axis(units) if checked.planner.in_money else {}),
            "title_text": plain(checked.planner.objective),
            "range": values,
            "showgrid": values is not None,
            "tickformat": ",~r",
            "showticklabels": values is not None,
            "zeroline": False,
        },
    )
