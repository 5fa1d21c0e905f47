"""What is wrong with a network, said so that its author can mend it."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

Severity = Literal["error", "warning", "notice"]
_SEVERITIES: tuple[Severity, ...] = ("error", "warning", "notice")

# One slip can fault every row of a column; the first of them say all there is to say.
LISTED_PER_COLUMN = 200


@dataclass(frozen=True)
class Problem:
    """One finding. An error blocks solving; a warning looks wrong; a notice says what was done."""

    severity: Severity
    message: str
    remedy: str = ""
    sheet: str | None = None
    row: int | None = None
    column: str | None = None
    value: str | None = None

    @property
    def place(self) -> str:
        parts = [self.sheet, self.row and f"row {self.row}", self.column]
        return ", ".join(str(part) for part in parts if part)

    def __str__(self) -> str:
        return f"{self.place}{': ' if self.place else ''}{self.message} {self.remedy}".strip()


@dataclass
class Report:
    """Every problem of a network, collected before any is shown."""

    problems: list[Problem] = field(default_factory=list)
    unlisted: int = 0
    _seen: set[object] = field(default_factory=set, repr=False)
    _per_column: Counter[tuple[object, ...]] = field(default_factory=Counter, repr=False)

    def add(self, *problems: Problem) -> None:
        for problem in problems:
            # A cell's first error is the cause of any later one.
            cell = (problem.sheet, problem.row, problem.column)
            identity = cell if problem.severity == "error" and None not in cell else problem
            if identity in self._seen:
                continue
            column = (problem.severity, problem.sheet, problem.column)
            if self._per_column[column] >= LISTED_PER_COLUMN:
                self.unlisted += 1
                continue
            self._per_column[column] += 1
            self._seen.add(identity)
            self.problems.append(problem)

    @property
    def errors(self) -> list[Problem]:
        return [problem for problem in self.problems if problem.severity == "error"]

    @property
    def valid(self) -> bool:
        return not self.errors

    def ordered(self) -> list[Problem]:
        """Errors first, then by sheet and row."""
        return sorted(
            self.problems,
            key=lambda p: (_SEVERITIES.index(p.severity), p.sheet or "", p.row or 0),
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "valid": self.valid,
            "problems": [asdict(problem) for problem in self.ordered()],
            "unlisted": self.unlisted,
        }


class InvalidNetwork(ValueError):  # noqa: N818
    """The network has errors. `report` lists them all."""

    def __init__(self, report: Report) -> None:
        self.report = report
        errors = report.errors
        lines = [str(error) for error in errors[:10]]
        if len(errors) > len(lines):
            lines.append(f"... and {len(errors) - len(lines)} more.")
        super().__init__("\n".join(lines))

    def __reduce__(self) -> tuple[type["InvalidNetwork"], tuple[Report]]:
        """Lets it cross to another process."""
        return type(self), (self.report,)


def refusal(message: str, remedy: str, sheet: str | None = None) -> InvalidNetwork:
    """The error for a fault that ends the reading at once."""
    report = Report()
    report.add(Problem("error", message, remedy, sheet))
    return InvalidNetwork(report)


def did_you_mean(typed: str, known: Iterable[str]) -> str:
    """A sentence that suggests the nearest known name, or nothing if none is near."""
    from rapidfuzz import fuzz, process, utils

    match = process.extractOne(
        typed, list(known), scorer=fuzz.ratio, processor=utils.default_process, score_cutoff=70
    )
    return f"Did you mean “{match[0]}”? " if match else ""
