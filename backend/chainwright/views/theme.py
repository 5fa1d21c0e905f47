"""The colours and the layout that every figure shares."""

import math
from html import escape
from typing import Any

import plotly.graph_objects as go

from chainwright.arrays import Floats
from chainwright.wording import Units

INK = "#17232b"
MUTED = "#5b6b76"
FAINT = "#aab5bc"
GRID = "#e7ebee"
ACCENT = "#0f766e"
AMBER = "#d97706"
BLUE = "#2563a8"
RED = "#be3a34"
SERIES = (ACCENT, AMBER, BLUE, "#8b5ca8", RED, "#6b8e23", "#0e9fb8", "#c2578a", "#8a6d3b", MUTED)
FONT = "Inter Variable, Inter, system-ui, -apple-system, Segoe UI, Roboto, sans-serif"

KIND_COLOURS = {
    "supplier": "#6b8e23",
    "farm": ACCENT,
    "mill": "#8a6d3b",
    "plant": BLUE,
    "warehouse": "#8b5ca8",
    "customer": AMBER,
    "airport": "#0e9fb8",
    "seaport": MUTED,
}
KIND_SYMBOLS = {
    "supplier": "triangle-up",
    "farm": "square",
    "mill": "hexagon",
    "plant": "pentagon",
    "warehouse": "diamond",
    "customer": "circle",
    "airport": "star",
    "seaport": "triangle-down",
}


def plain(text: object) -> str:
    """Users' text for a figure: plotly reads HTML in labels, and %{...} in hover templates."""
    return escape(str(text), quote=False).replace("%{", "%&#123;")


def series_colour(position: int) -> str:
    return SERIES[position % len(SERIES)]


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def coordinates(points: Floats) -> list[list[float | None]]:
    """The two columns of `points` for a trace, where a NaN becomes a break in the line."""
    return [[None if math.isnan(v) else v for v in axis] for axis in points.round(5).T.tolist()]


def money_axis(units: Units) -> dict[str, Any]:
    if units.sign[-1:].isalpha():
        return {"ticksuffix": f" {plain(units.sign)}"}
    return {"tickprefix": plain(units.sign)}


def figure(traces: list[Any], height: int = 320, **layout: Any) -> Any:
    """A figure in the house style. `layout` is merged into it."""
    axis = {
        "gridcolor": GRID,
        "linecolor": GRID,
        "zerolinecolor": FAINT,
        "automargin": True,
        "separatethousands": True,
        "exponentformat": "B",
        "title": {"font": {"size": 12}, "standoff": 8},
        "ticks": "",
        "ticklabelstandoff": 6,
    }
    made = go.Figure(
        traces,
        {
            "template": "none",
            "height": height,
            "font": {"family": FONT, "size": 12, "color": MUTED},
            "colorway": SERIES,
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
            "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1,
                "yanchor": "bottom",
                "tracegroupgap": 0,
                "traceorder": "normal",
            },
            "hoverlabel": {
                "bgcolor": "white",
                "bordercolor": FAINT,
                "font": {"color": INK, "family": FONT},
            },
            "bargap": 0.35,
            "barcornerradius": 3,
            "xaxis": {**axis, "showgrid": False},
            "yaxis": axis,
        },
    )
    return made.update_layout(layout)
