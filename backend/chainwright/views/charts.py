"""The plain charts that every planner uses."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from chainwright.views.theme import ACCENT, FAINT, INK, RED, figure, plain, series_colour
from chainwright.wording import Units, number, percent


class _Rest(str):
    """The name of the series that sums up the small ones. It is drawn in grey."""


def heading(key: str) -> str:
    """“feed_stock” as “Feed stock”."""
    return key.replace("_", " ").replace("setup", "set-up").capitalize()


def label_axis(labels: Sequence[str], most: int = 16) -> dict[str, Any]:
    """An axis of positions that shows names, so that “022” and “Mar 2027” stay as typed."""
    shown = range(0, len(labels), -(-len(labels) // most) or 1)
    return {
        "tickvals": list(shown),
        "ticktext": [plain(shortened(labels[n])) for n in shown],
        "zeroline": False,
    }


def period_axis(labels: Sequence[str]) -> dict[str, Any]:
    """As many labels as stay level on a tablet. Dates lose their year if they all lie within one."""
    try:
        days = [date.fromisoformat(label) for label in labels if len(label) == len("2027-03-01")]
    except ValueError:
        days = []
    if len(days) == len(labels) and (days[-1] - days[0]).days < 365:
        labels = [f"{day.day} {day:%b}" for day in days]
    return label_axis(labels, 80 // (max(map(len, labels)) + 1))


def shortened(label: str) -> str:
    return label if len(label) <= 28 else label[:27] + "…"


def _hover(series: str, labels: Sequence[str], values: ArrayLike, unit: str) -> dict[str, Any]:
    texts = [
        f"<b>{plain(label)}</b><br>{plain(series)}: {number(value)} {plain(unit)}"
        for label, value in zip(labels, np.asarray(values).tolist(), strict=True)
    ]
    return {"hovertext": texts, "hoverinfo": "text"}


def ranked_bars(labels: Sequence[str], values: Sequence[float], texts: Sequence[str]) -> Any:
    """Horizontal bars, each with its value written beside it."""
    low, high = min([0, *values]), max([0, *values])
    room = 0.45 * ((high - low) or 1)
    bars = go.Bar(
        x=list(values),
        orientation="h",
        marker_color=[ACCENT if value >= 0 else RED for value in values],
        text=[plain(text) for text in texts],
        textposition="outside",
        textfont_color=INK,
        cliponaxis=False,
        hoverinfo="skip",
    )
    return figure(
        [bars],
        24 + 38 * max(len(labels), 2),
        margin_r=32,  # on a phone the longest bar's value reaches past the axis
        xaxis={
            "visible": False,
            "range": [low - 1.4 * room * (low < 0), high + room * (high > 0 or low == 0)],
            "fixedrange": True,
        },
        yaxis={
            **label_axis(labels, len(labels) or 1),
            "autorange": "reversed",
            "showgrid": False,
            "fixedrange": True,
        },
    )


def cost_bars(costs: Mapping[str, float], units: Units) -> Any:
    kinds = sorted((kind for kind in costs if costs[kind]), key=lambda kind: -abs(costs[kind]))
    values = [costs[kind] for kind in kinds]
    return ranked_bars([heading(kind) for kind in kinds], values, [units.money(v) for v in values])


def columns(
    labels: Sequence[str],
    bars: Mapping[str, ArrayLike],
    lines: Mapping[str, ArrayLike] | None = None,
    *,
    unit: str = "",
    across: str = "",
    colours: Mapping[str, str] | None = None,
    height: int = 320,
) -> Any:
    """Stacked columns, with dashed step lines for what they are measured against."""
    colours = {name: FAINT for name in bars if isinstance(name, _Rest)} | dict(colours or {})
    traces = [
        go.Bar(
            name=plain(name),
            y=np.asarray(values).tolist(),
            marker_color=colours.get(name, series_colour(position)),
            **_hover(name, labels, values, unit),
        )
        for position, (name, values) in enumerate(bars.items())
    ]
    for name, values in (lines or {}).items():
        heights = np.asarray(values, dtype=float)
        if np.isfinite(heights).any():
            steps = [h if np.isfinite(h) else None for h in np.repeat(heights, 2).tolist()]
            traces.append(
                go.Scatter(
                    name=plain(name),
                    x=[n + side for n in range(len(labels)) for side in (-0.5, 0.5)],
                    y=steps,
                    mode="lines",
                    line={"color": colours.get(name, INK), "width": 1.5, "dash": "dot"},
                    **_hover(name, np.repeat(labels, 2).tolist(), np.repeat(heights, 2), unit),
                )
            )
    return figure(
        traces,
        height,
        barmode="relative",
        showlegend=len(traces) > 1,
        xaxis={**label_axis(labels), "title_text": plain(across)},
        yaxis={"title_text": plain(unit), "rangemode": "tozero"},
    )


def share_grid(rows: Sequence[str], across: Sequence[str], shares: ArrayLike, says: str) -> Any:
    """A grid of percentages. `says` words a cell from {row}, {column} and {share}."""
    cells = 100 * np.asarray(shares, dtype=float)
    texts = [
        [
            plain(says.format(row=row, column=column, share=percent(cell / 100)))
            for column, cell in zip(across, line, strict=True)
        ]
        for row, line in zip(rows, cells.tolist(), strict=True)
    ]
    grid = go.Heatmap(
        z=cells.round(1).tolist(),
        text=[[f"{cell:.0f}%" if cell >= 0.5 else "" for cell in line] for line in cells.tolist()],
        zmin=0,
        zmax=100,
        colorscale=[[0, "#f5f7f8"], [0.005, "#e3f3f0"], [1, "#3fa99c"]],
        textfont_color=INK,  # readable on every shade, which plotly's own choice is not
        showscale=False,
        texttemplate="%{text}" if len(across) <= 20 else "",
        hovertext=texts,
        hoverinfo="text",
        xgap=2,
        ygap=2,
    )
    return figure(
        [grid],
        60 + min(len(rows) * 64, max(260, len(rows) * (32 if len(rows) <= 15 else 20))),
        xaxis={**label_axis(across, 40), "side": "top", "showline": False},
        yaxis={
            **label_axis(rows, len(rows) or 1),
            "autorange": "reversed",
            "showgrid": False,
            "showline": False,
        },
    )


def largest(names: Sequence[str], amounts: ArrayLike, most: int = 8) -> dict[str, Any]:
    """The largest rows of `amounts` by name, and the rest as one, to keep a legend short."""
    table = np.asarray(amounts, dtype=float)
    sizes = np.abs(table).sum(axis=1)
    ranked = [n for n in np.argsort(-sizes, kind="stable").tolist() if sizes[n] > 0]
    kept = ranked if len(ranked) <= most + 1 else ranked[:most]
    series = {names[n]: table[n] for n in sorted(kept)}
    if rest := ranked[len(kept) :]:
        series[_Rest(f"{len(rest):,} others")] = table[rest].sum(axis=0)
    return series
