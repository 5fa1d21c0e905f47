"""The figures of a sweep, which share one axis of its values."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from chainwright.analysis.designs import Sweep
from chainwright.analysis.outcomes import Outcome
from chainwright.engine.checking import Checked
from chainwright.views.theme import (
    ACCENT,
    AMBER,
    BLUE,
    MUTED,
    RED,
    figure,
    money_axis,
    plain,
    translucent,
)
from chainwright.wording import number

_SHADE = translucent(RED, 0.12)


@dataclass(frozen=True)
class Measure:
    title: str
    values: dict[int, float]  # by the position of the step
    in_money: bool


class Curves:
    def __init__(self, checked: Checked, design: Sweep, outcomes: list[Outcome]) -> None:
        self._planner, self._units = checked.planner, checked.lookup.units
        self._design, self._outcomes = design, outcomes
        self._reach = min(high - low for low, high in pairwise(design.values)) / 2

    def _line(self, measure: Measure, colour: str, **line: Any) -> dict[str, Any]:
        """It breaks at a step without a plan."""
        design, write = self._design, self._units.money if measure.in_money else number
        heights = [measure.values.get(position) for position in range(len(design.values))]
        return {
            "type": "scatter",
            "name": plain(measure.title),
            "x": design.values,
            "y": heights,
            "mode": "lines+markers",
            "line": {"color": colour, "width": 2.5, **line},
            "hoverinfo": "text",
            "hovertext": [
                "" if y is None else f"<b>{plain(write(y))}</b><br>{plain(measure.title)} at {x}"
                for x, y in zip(map(design.label, design.values), heights, strict=True)
            ],
        }

    def _impossible(self) -> list[dict[str, Any]]:
        values = [self._design.values[o.position] for o in self._outcomes if o.impossible]
        shade = {"type": "rect", "fillcolor": _SHADE, "line": {"width": 0}, "layer": "below"}
        return [_across(value - self._reach, value + self._reach) | shade for value in values]

    def _figure(self, traces: list[Any], height: int, in_money: bool, **layout: Any) -> Any:
        design = self._design
        ticks = design.values[:: -(-len(design.values) // 7)]
        drawn = any(y is not None for trace in traces for y in trace["y"])
        return figure(
            traces,
            height,
            xaxis={
                "title_text": plain(design.input),
                "range": [design.values[0] - self._reach, design.values[-1] + self._reach],
                "tickvals": ticks,
                "ticktext": [design.label(tick) for tick in ticks],
                "zeroline": False,
            },
            yaxis={**(money_axis(self._units) if in_money else {}), "visible": drawn},
            **layout,
        )

    def measure(self, measure: Measure) -> Any:
        traces = [self._line(measure, BLUE)]
        shapes = self._impossible()
        return self._figure(traces, 230, measure.in_money, shapes=shapes, showlegend=False)

    def objective(self, turns: list[float]) -> Any:
        """`turns` lie between the steps whose decisions differ."""
        plans = {o.position: o.plan for o in self._outcomes if o.plan}
        in_money = self._planner.in_money
        best = {n: plan.objective for n, plan in plans.items() if plan.objective is not None}
        bounds = {n: plan.bound for n, plan in plans.items() if plan.bound is not None}
        side = "Upper bound" if self._planner.maximise else "Lower bound"
        traces = [
            self._line(Measure(side, bounds, in_money), AMBER, dash="dot") | {"legendrank": 2},
            self._line(Measure("Best plan", best, in_money), ACCENT)
            | {"legendrank": 1, "marker": {"size": 9}},
        ]
        dashed, impossible = {"color": MUTED, "width": 1, "dash": "dash"}, self._impossible()
        if turns:
            traces.append(_key("The decision changes", dashed))
        if impossible:
            traces.append(_key("Impossible", {"color": _SHADE, "width": 12}))
        shapes = [_across(x, x) | {"type": "line", "line": dashed} for x in turns] + impossible
        return self._figure(traces, 360, in_money, shapes=shapes, showlegend=True)


def _across(start: float, end: float) -> dict[str, Any]:
    """The place of a shape of the chart's whole height."""
    return {"x0": start, "x1": end, "yref": "paper", "y0": 0, "y1": 1}


def _key(name: str, line: dict[str, Any]) -> dict[str, Any]:
    """Stands for shapes in the legend. Their own entries would push it over the curves."""
    return {
        "type": "scatter",
        "name": name,
        "x": [None],
        "y": [None],
        "mode": "lines",
        "line": line,
    }
