"""A Pareto front as a viewer narrows it. It knows a planner only by its objectives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from chainwright.optimize.front_metrics import METRICS
from chainwright.views.blocks import Column, Fact, Listing
from chainwright.views.objectives import Values, amount, trade
from chainwright.wording import Units, number

if TYPE_CHECKING:
    from chainwright.planners.aims import Objective


@dataclass(frozen=True)
class FrontPoint:
    id: str
    number: int  # its place from 1, which changes while points are still being found
    objectives: Values
    gap: float | None
    decision: str
    balanced: bool
    within: bool  # the viewer's limits

    @property
    def name(self) -> str:
        return f"Plan {self.number}"


@dataclass(frozen=True)
class Comparison:
    base: str
    other: str
    text: str


@dataclass(frozen=True)
class ShownFront:
    objectives: Sequence["Objective"]
    units: Units
    points: list[FrontPoint]
    limits: Values = field(default_factory=dict)

    def amounts(self, point: FrontPoint) -> list[str]:
        return [amount(o, point.objectives[o.name], self.units) for o in self.objectives]

    def compare(self, base_id: str = "", other_id: str = "") -> Comparison | None:
        """Unless others are named: the best on the first objective, and the balanced plan."""
        if len(self.points) < 2:
            return None
        by_id = {point.id: point for point in self.points}
        base = by_id.get(base_id) or min(self.points, key=lambda point: not point.within)
        other = by_id.get(other_id) or min(
            self.points, key=lambda point: (point is base, not point.within, not point.balanced)
        )
        text = trade(self.objectives, base.objectives, other.objectives, self.units)
        return Comparison(base.id, other.id, text)

    def suggestion(self) -> str:
        """The balanced plan, and what it gives up against the first."""
        first, best = self.points[0], next(point for point in self.points if point.balanced)
        words = f"{best.name} is the most balanced."
        if best is first:
            return words
        given_up = trade(self.objectives, first.objectives, best.objectives, self.units)
        return f"{words} Against plan {first.number}: {given_up}"

    def listing(self) -> Listing:
        columns = [
            Column("plan", "Plan"),
            *(
                Column(o.name, o.title, "money" if o.in_money else "number")
                for o in self.objectives
            ),
            Column("gap", "Gap", "percent"),
            Column("decision", "Decision"),
        ]
        rows = [
            {"plan": p.number, **p.objectives, "gap": p.gap, "decision": p.decision}
            for p in self.points
        ]
        return Listing("Plans", columns, rows, printable=True)


def shown_front(
    objectives: Sequence["Objective"],
    units: Units,
    front: Mapping[str, Any],
    limits: Values | None = None,
) -> ShownFront:
    """`front` is in its JSON form, though its points need no tables. They may have an `id`."""
    limits, titles = limits or {}, {o.name: o.title for o in objectives}
    limited = [objective for objective in objectives if objective.name in limits]
    points = [
        FrontPoint(
            id=plan.get("id", str(place)),
            number=place + 1,
            objectives=plan["objectives"],
            gap=plan["gap"],
            decision=plan["summary"].rsplit(f" {titles[plan['optimised']]} ", 1)[0],
            balanced=place == front["balanced"],
            within=all(
                o.sign * (plan["objectives"][o.name] - limits[o.name]) >= 0 for o in limited
            ),
        )
        for place, plan in enumerate(front["points"])
    ]
    return ShownFront(objectives, units, points, limits)


def metric_facts(metrics: Mapping[str, float]) -> list[Fact]:
    return [
        Fact(title, number(metrics[name]), meaning)
        for name, (title, meaning) in METRICS.items()
        if name in metrics
    ]
