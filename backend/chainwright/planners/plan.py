"""A plan, as it is returned, stored and exported."""

from dataclasses import dataclass, field, fields
from typing import Any, Literal

from chainwright.optimize.search import Tables
from chainwright.planners.shortfalls import Remedy, Shortfall, read_back, written

Status = Literal["optimal", "feasible", "infeasible", "no_plan"]
OPTIMAL_GAP = 1e-4


@dataclass(frozen=True)
class Plan:
    """The outcome of a solve. Only an `optimal` or `feasible` one has an objective and tables."""

    planner: str
    method: str
    status: Status
    objective: float | None = None
    bound: float | None = None  # no plan can be better than this
    gap: float | None = None
    seconds: float = 0.0
    summary: str = ""  # the decision in plain words
    costs: dict[str, float] = field(default_factory=dict)  # adds up to the objective
    notes: list[str] = field(default_factory=list)  # why there is no plan, or what went wrong
    # For a planner with several objectives: the value of each, the one optimised, and the limits kept.
    objectives: dict[str, float] | None = None
    optimised: str | None = None
    limits: dict[str, float] | None = None
    trace: list[dict[str, Any]] = field(default_factory=list, repr=False)
    tables: Tables = field(default_factory=dict, repr=False)
    # Only if no plan exists: why not, and the ways to get one.
    shortfalls: list[Shortfall] = field(default_factory=list, repr=False)
    remedies: list[Remedy] = field(default_factory=list, repr=False)

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")

    def to_dict(self) -> dict[str, Any]:
        document = {part.name: getattr(self, part.name) for part in fields(self)}
        why_not = written(document.pop("shortfalls"), document.pop("remedies"))
        several = ("objectives", "optimised", "limits")
        return {
            name: value
            for name, value in (document | why_not).items()
            if value is not None or name not in several
        }

    @classmethod
    def from_dict(cls, document: dict[str, Any]) -> "Plan":
        return cls(**read_back(document))
