"""What the runs of an experiment have found so far, and what is made of it."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from chainwright.engine.checking import Checked
from chainwright.planners.plan import Plan
from chainwright.views.blocks import Block, Column
from chainwright.wording import percent

_STATES = {"queued": "Waiting", "running": "Solving", "stopped": "Stopped", "failed": "Failed"}


@dataclass(frozen=True)
class Outcome:
    """One run."""

    position: int  # among the steps of its programme
    name: str
    state: str
    plan: Plan | None = None  # without tables, and only once the run has ended
    error: str | None = None
    decisions: frozenset[str] = frozenset()
    trace: list[dict[str, Any]] = field(default_factory=list)
    started_at: datetime | None = None
    finished_at: datetime | None = None

    @property
    def objective(self) -> float | None:
        return self.plan.objective if self.plan else None

    @property
    def status(self) -> str | None:
        return self.plan.status if self.plan else None

    @property
    def impossible(self) -> bool:
        return self.status == "infeasible"

    @property
    def verdict(self) -> str:
        if self.status == "optimal":
            return "Proven best"
        if self.plan and self.plan.found:
            gap = self.plan.gap
            return "Not proven" if gap is None else f"Within {percent(gap)}"
        return "Impossible" if self.impossible else _STATES.get(self.state, "No plan found")

    @property
    def cause(self) -> str:
        """Why a run that was seen to its end has no plan."""
        if self.impossible and self.plan:
            return self.plan.summary
        return self.error or ""

    def row(self) -> dict[str, Any]:
        figures = ("objective", "bound", "gap", "seconds")
        return {"name": self.name, "verdict": self.verdict} | {
            figure: getattr(self.plan, figure, None) for figure in figures
        }

    def to_dict(self) -> dict[str, Any]:
        parts = ("status", "summary", "costs", "objectives")
        return (
            self.row()
            | {"state": self.state, "error": self.error}
            | {part: getattr(self.plan, part, None) for part in parts}
        )


@dataclass(frozen=True)
class Findings:
    summary: str
    blocks: list[Block]  # the last is the table that stands for the whole
    document: dict[str, Any]  # what the JSON has beside the runs


def objective_column(checked: Checked, key: str, label: str) -> Column:
    """A column that is counted as the objective is."""
    return Column(key, label, "money" if checked.planner.in_money else "number")


def outcome_columns(checked: Checked, name: str) -> list[Column]:
    """For `Outcome.row`."""
    return [
        Column("name", name),
        Column("verdict", "Outcome"),
        objective_column(checked, "objective", checked.planner.objective),
        objective_column(checked, "bound", "Bound"),
        Column("gap", "Gap", "percent"),
    ]


def amount(checked: Checked, value: float) -> str:
    return checked.planner.amount(value, checked.lookup.units)
