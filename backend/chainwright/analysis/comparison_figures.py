"""A comparison as plain figures: the JSON of the API and of the command line."""

from dataclasses import asdict
from typing import Literal

from pydantic import BaseModel, Field

from chainwright.analysis.comparing import Comparison, Entry, difference, flow_changes
from chainwright.analysis.verdicts import Verdict, margin, pair_verdict, verdict
from chainwright.network.differences import TableDifferences
from chainwright.planners.plan import Status

_Parts = dict[str, dict[str, float]]


class ComparedPlan(BaseModel):
    label: str
    baseline: bool = Field(description="Whether it is an as-is baseline.")
    status: Status
    objective: float | None
    bound: float | None
    gap: float | None
    optimised: str = Field(description="`objective`, or which of a planner's several.")
    objectives: dict[str, float]
    costs: _Parts = Field(description="By objective, and then by kind.")


class LaneDifference(BaseModel):
    origin: str
    destination: str
    mode: str
    change: Literal["more", "less", "new", "dropped"]
    before: float
    after: float


class PlanDifference(BaseModel):
    """A plan against the first. Each amount is its own less the first's."""

    label: str
    verdict: Verdict
    difference: float | None = Field(description="Null unless both optimised the same objective.")
    least: float | None = Field(description="The least that the two optima can differ by.")
    most: float | None = Field(description="The most that they can. Null is no bound.")
    proven: bool = Field(description="Whether the optima differ the same way round as the plans.")
    costs: _Parts
    decisions_added: list[str]
    decisions_dropped: list[str]
    flows: list[LaneDifference]
    inputs: list[TableDifferences]


class ComparisonFigures(BaseModel):
    planner: str
    currency: str
    unit: str
    verdict: Verdict
    plans: list[ComparedPlan]
    differences: list[PlanDifference] = Field(description="One for each plan after the first.")


def _plan(entry: Entry) -> ComparedPlan:
    return ComparedPlan(
        **{name: getattr(entry.plan, name) for name in ("status", "objective", "bound", "gap")},
        label=entry.label,
        baseline=entry.baseline,
        optimised=entry.optimised.name,
        objectives=entry.values,
        costs=entry.parts,
    )


def _difference(comparison: Comparison, other: Entry) -> PlanDifference:
    first = comparison.first
    found, both = margin(first, other), first.plan.found and other.plan.found
    ends = asdict(found) if found else dict.fromkeys(("difference", "least", "most"))
    same = comparison.same_question(other)
    return PlanDifference(
        **ends | ({"least": 0.0, "most": 0.0} if found and same else {}),
        label=other.label,
        verdict=pair_verdict(comparison, other),
        proven=bool(found and (not found.difference if same else found.proven)),
        costs={
            name: {kind: difference(before[kind], after[kind]) for kind in before}
            for name, before in first.parts.items()
            if (after := other.parts.get(name))
        },
        decisions_added=sorted(other.decisions - first.decisions) if both else [],
        decisions_dropped=sorted(first.decisions - other.decisions) if both else [],
        flows=[
            LaneDifference.model_validate(lane, from_attributes=True)
            for lane in flow_changes(first, other)
        ],
        inputs=comparison.inputs(other),
    )


def comparison_figures(comparison: Comparison) -> ComparisonFigures:
    return ComparisonFigures(
        planner=comparison.first.checked.planner.name,
        **asdict(comparison.units),
        verdict=verdict(comparison),
        plans=[_plan(entry) for entry in comparison.entries],
        differences=[_difference(comparison, other) for other in comparison.entries[1:]],
    )
