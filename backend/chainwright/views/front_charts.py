"""A front in pairs, in 3D and as parallel coordinates. Each mark's `customdata` is its point's id."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING, Any

from chainwright.views.blocks import Chart
from chainwright.views.fronts import FrontPoint, ShownFront
from chainwright.views.objectives import amount
from chainwright.views.theme import (
    ACCENT,
    AMBER,
    FAINT,
    GRID,
    INK,
    MUTED,
    figure,
    money_axis,
    plain,
    translucent,
)

if TYPE_CHECKING:
    from chainwright.planners.aims import Objective


@dataclass(frozen=True)
class _Look:
    name: str
    colour: str
    symbol: str
    size: float


_OUTSIDE = _Look("Outside your limits", FAINT, "circle", 7)
_PLAN = _Look("Plan", ACCENT, "circle", 10)
_BALANCED = _Look("Most balanced", AMBER, "diamond", 13)


def _groups(front: ShownFront) -> Iterator[tuple[_Look, list[FrontPoint]]]:
    """From the back of the picture to its front."""
    looks = [_OUTSIDE if not p.within else _BALANCED if p.balanced else _PLAN for p in front.points]
    for look in (_OUTSIDE, _PLAN, _BALANCED):
        if points := [p for p, its in zip(front.points, looks, strict=True) if its is look]:
            yield look, points


def _hover(front: ShownFront, point: FrontPoint) -> str:
    values = zip(front.objectives, front.amounts(point), strict=True)
    lines = (plain(f"{objective.title}: {text}") for objective, text in values)
    return "<br>".join([f"<b>{point.name}</b>", *lines])


def _marks(
    front: ShownFront, axes: dict[str, "Objective"], named: Collection[str], scale: float = 1
) -> list[dict[str, Any]]:
    return [
        {
            "type": "scatter3d" if "z" in axes else "scatter",
            "name": look.name,
            "mode": "markers+text",
            **{axis: [p.objectives[o.name] for p in points] for axis, o in axes.items()},
            "marker": {
                "color": look.colour,
                "symbol": look.symbol,
                "size": scale * look.size,
                "line": {"color": "white", "width": 1},
            },
            "text": [p.name if p.id in named else "" for p in points],
            "textposition": "top center",
            "textfont": {"color": INK},
            "customdata": [p.id for p in points],
            "hovertext": [_hover(front, p) for p in points],
            "hoverinfo": "text",
        }
        for look, points in _groups(front)
    ]


def _span(front: ShownFront, objective: "Objective") -> tuple[float, float]:
    values = [point.objectives[objective.name] for point in front.points]
    return min(values), max(values)


def _axis(front: ShownFront, objective: "Objective", room: float) -> dict[str, Any]:
    """Its range is that of the whole front, so that narrowing moves no point."""
    low, high = _span(front, objective)
    margin = room * ((high - low) or abs(high) or 1)
    return {
        **(money_axis(front.units) if objective.in_money else {}),
        "title": {"text": plain(objective.title), "font": {"size": 12}},
        "range": [low - margin, high + margin],
        "exponentformat": "B",
        "gridcolor": GRID,
        "showgrid": True,
        "zeroline": False,
        "nticks": 6,
    }


def _pair(front: ShownFront, x: "Objective", y: "Objective", named: Collection[str]) -> Chart:
    drawn = figure(
        _marks(front, {"x": x, "y": y}, named),
        320,
        showlegend=False,
        hovermode="closest",
        xaxis=_axis(front, x, 0.1) | {"fixedrange": True},
        yaxis=_axis(front, y, 0.1) | {"fixedrange": True},
    )
    edge = {"color": MUTED, "width": 1, "dash": "dot"}
    for objective, add_line in ((x, drawn.add_vline), (y, drawn.add_hline)):
        if objective.name in front.limits:
            add_line(front.limits[objective.name], line=edge)
    corner = f"{'top' if y.maximise else 'bottom'} {'right' if x.maximise else 'left'}"
    title = f"{y.title} and {x.title.lower()}"
    return Chart(title, drawn, f"Better is towards the {corner}.", "narrow")


def pairs(front: ShownFront, named: Collection[str] = ()) -> list[Chart]:
    return [_pair(front, x, y, named) for x, y in combinations(front.objectives, 2)]


def in_space(front: ShownFront, named: Collection[str] = ()) -> list[Chart]:
    axes = dict(zip("xyz", front.objectives, strict=False))
    wall = {"showbackground": True, "backgroundcolor": "#f5f7f8", "gridcolor": "#d5dce0"}
    scene = {
        **{f"{axis}axis": _axis(front, o, 0.06) | wall for axis, o in axes.items()},
        "aspectratio": {"x": 1.3, "y": 1.3, "z": 0.9},
        "camera": {"eye": {"x": 1.55, "y": -1.35, "z": 0.55}, "center": {"z": -0.17}},
    }
    drawn = figure(_marks(front, axes, named, scale=0.6), 520, scene=scene, showlegend=True)
    return [Chart("The front in 3D", drawn, "Drag to turn it, and click a point to open its plan.")]


def _rail(front: ShownFront, place: int, objective: "Objective") -> list[dict[str, Any]]:
    """The words at the two ends of an axis."""
    ends = _span(front, objective)[:: int(objective.sign)]
    worst, best = (plain(amount(objective, value, front.units)) for value in ends)
    at = {"x": place, "showarrow": False}
    top = f"<b>{plain(objective.title)}</b><br>{best}"
    return [
        at | {"y": 1, "yanchor": "bottom", "yshift": 10, "text": top, "font": {"color": INK}},
        at | {"y": 0, "yanchor": "top", "yshift": -10, "text": worst},
    ]


def parallel(front: ShownFront, named: Collection[str] = ()) -> list[Chart]:
    """Of plain lines, as plotly's own parallel coordinates need WebGL and `eval`."""
    places = list(range(len(front.objectives)))
    spans = [_span(front, objective) for objective in front.objectives]

    def heights(point: FrontPoint) -> Iterator[float]:
        for objective, (low, high) in zip(front.objectives, spans, strict=True):
            value = point.objectives[objective.name]
            ahead = value - low if objective.maximise else high - value
            yield ahead / (high - low) if high > low else 1.0

    def line(point: FrontPoint, look: _Look, first: bool) -> dict[str, Any]:
        bold = point.id in named or look is _BALANCED
        return {
            "type": "scatter",
            "name": look.name,
            "legendgroup": look.name,
            "showlegend": first,
            "x": places,
            "y": list(heights(point)),
            "mode": "lines+markers+text",
            "text": [f"{point.name}  " if point.id in named else ""],
            "textposition": "middle left",
            "textfont": {"color": INK},
            "line": {"color": translucent(look.colour, 1 if bold else 0.45), "width": 1.5 + bold},
            "marker": {"color": look.colour, "symbol": look.symbol, "size": 0.8 * look.size},
            "customdata": [point.id] * len(places),
            "hovertext": _hover(front, point),
            "hoverinfo": "text",
        }

    rail = {
        "type": "line",
        "y0": 0,
        "y1": 1,
        "layer": "below",
        "line": {"color": FAINT, "width": 1},
    }
    hidden = {"visible": False, "fixedrange": True}
    drawn = figure(
        [line(p, look, p is points[0]) for look, points in _groups(front) for p in points],
        440,
        hovermode="closest",
        showlegend=True,
        shapes=[rail | {"x0": place, "x1": place} for place in places],
        annotations=[a for n, o in enumerate(front.objectives) for a in _rail(front, n, o)],
        xaxis=hidden | {"range": [-0.25, places[-1] + 0.25]},
        yaxis=hidden | {"range": [-0.1, 1.18]},
    )
    note = "Each line is a plan, and the top of each axis is its best value."
    return [Chart("Parallel coordinates", drawn, note)]


CHARTS: dict[str, Callable[[ShownFront, Collection[str]], list[Chart]]] = {
    "pairs": pairs,
    "3d": in_space,
    "parallel": parallel,
}
