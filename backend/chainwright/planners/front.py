"""A Pareto front, as it is returned, stored and exported."""

from dataclasses import dataclass, field, fields
from typing import Any, Literal

from chainwright.planners.plan import Plan
from chainwright.planners.shortfalls import Remedy, Shortfall, read_back, written


@dataclass(frozen=True)
class Front:
    """Plans of which none is beaten by another on every objective, the best on the first objective first."""

    planner: str
    method: str
    # `complete` if every cell of the grid was proven; `partial` if time or Stop came first.
    status: Literal["complete", "partial", "infeasible", "no_plan"]
    seconds: float = 0.0
    summary: str = ""
    metrics: dict[str, float] = field(default_factory=dict)
    balanced: int | None = None  # the point nearest to the best of every objective
    cells_done: int = 0
    cells: int = 0
    notes: list[str] = field(default_factory=list)
    points: list[Plan] = field(default_factory=list, repr=False)
    # Only if no plan exists: why not, and the ways to get one.
    shortfalls: list[Shortfall] = field(default_factory=list, repr=False)
    remedies: list[Remedy] = field(default_factory=list, repr=False)

    @property
    def found(self) -> bool:
        return bool(self.points)

    def to_dict(self) -> dict[str, Any]:
        document = {part.name: getattr(self, part.name) for part in fields(self)}
        why_not = written(document.pop("shortfalls"), document.pop("remedies"))
        return document | why_not | {"points": [point.to_dict() for point in self.points]}

    @classmethod
    def from_dict(cls, document: dict[str, Any]) -> "Front":
        parts: dict[str, Any] = {
            **read_back(document),
            "points": list(map(Plan.from_dict, document["points"])),
        }
        return cls(**parts)
