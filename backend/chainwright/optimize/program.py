"""A mixed-integer programme and its solution, as plain arrays that can cross a process boundary."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from chainwright.arrays import Bools, Floats, Ints

Backend = Literal["highs", "scip"]
Status = Literal["optimal", "feasible", "infeasible", "unbounded", "unknown"]
HighsOptions = dict[str, bool | int | float | str]


@dataclass(frozen=True)
class Program:
    """Optimise `cost` · x + `offset`. The matrix is in coordinate form, sorted by row and column."""

    maximise: bool
    cost: Floats
    offset: float
    lower: Floats
    upper: Floats
    whole: Bools
    row_lower: Floats
    row_upper: Floats
    rows: Ints
    columns: Ints
    coefficients: Floats

    def relaxed(self, columns: Ints | None = None) -> "Program":
        """The programme with these columns, or all, no longer whole."""
        whole = self.whole.copy()
        whole[slice(None) if columns is None else columns[columns >= 0]] = False
        return replace(self, whole=whole)

    def without_fixed(self) -> tuple["Program", Ints, Ints]:
        """The programme on its free columns and the rows that bind them, and which those are."""
        free = self.lower != self.upper
        held = np.where(free, 0.0, self.lower)
        count, live = len(self.row_lower), free[self.columns]
        settled = np.bincount(self.rows, self.coefficients * held[self.columns], count)
        lower, upper = self.row_lower - settled, self.row_upper - settled
        slack = 1e-6 * (1 + np.abs(settled))
        # An empty row stays only if it is broken, so that the solver will say so.
        kept = (
            (np.bincount(self.rows[live], minlength=count) > 0) | (lower > slack) | (upper < -slack)
        )
        smaller = Program(
            maximise=self.maximise,
            cost=self.cost[free],
            offset=self.offset + float(self.cost @ held),
            lower=self.lower[free],
            upper=self.upper[free],
            whole=self.whole[free],
            row_lower=lower[kept],
            row_upper=upper[kept],
            rows=(np.cumsum(kept) - 1)[self.rows[live]],
            columns=(np.cumsum(free) - 1)[self.columns[live]],
            coefficients=self.coefficients[live],
        )
        return smaller, np.flatnonzero(free), np.flatnonzero(kept)

    def charged(self, columns: Ints, extra: Floats) -> "Program":
        """The programme with more cost on these columns. Absent columns are skipped."""
        cost = self.cost.copy()
        np.add.at(cost, columns[columns >= 0], np.broadcast_to(extra, columns.shape)[columns >= 0])
        return replace(self, cost=cost)

    def fixed(self, columns: Ints, values: Floats | Bools) -> "Program":
        """The programme with these columns held at these values. Absent columns are skipped."""
        lower, upper, whole = self.lower.copy(), self.upper.copy(), self.whole.copy()
        present = columns[columns >= 0]
        lower[present] = upper[present] = np.broadcast_to(values, columns.shape)[columns >= 0]
        whole[present] = False
        return replace(self, lower=lower, upper=upper, whole=whole)


@dataclass(frozen=True)
class Effort:
    """How hard the solver is to try."""

    seconds: float
    gap: float = 1e-4
    backend: Backend = "highs"
    seed: int = 0
    hint: Floats | None = None  # a solution to start from; NaN where it says nothing
    highs: HighsOptions | None = None
    cutoff: float | None = None  # of a minimisation: HiGHS need not search what costs this much


@dataclass(frozen=True)
class Solution:
    """What a solver has found so far. A time-out with nothing found is `unknown`."""

    status: Status = "unknown"
    objective: float = math.nan
    bound: float | None = None
    values: Floats | None = None
    prices: Floats | None = None  # of the rows, for a linear programme

    @property
    def found(self) -> bool:
        return self.values is not None

    def __getitem__(self, columns: Ints) -> Floats:
        """The values of an array of columns; 0 where a column is absent."""
        assert self.values is not None
        return np.append(self.values, 0.0)[columns]

    def price(self, rows: Ints) -> Floats:
        """What one more unit on the right side of each row adds to the objective."""
        assert self.prices is not None
        return np.append(self.prices, 0.0)[rows]
