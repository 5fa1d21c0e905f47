"""The tools of an evaluator: it recomputes a plan's costs, and lists the rules that it breaks."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chainwright.arrays import Bools, Floats, Ints, finite
from chainwright.optimize.search import Tables
from chainwright.planners.limits import Gauge, Reading, TightLimit, tight_limits
from chainwright.planners.rows import cells_of, totals

# What solvers' tolerances leave of an exact rule.
ABSOLUTE_TOLERANCE = 1e-5
RELATIVE_TOLERANCE = 1e-6


def exceeds(amount: ArrayLike, limit: ArrayLike) -> Bools:
    """Where an amount is above its limit by more than rounding, or is not a number."""
    slack = ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * np.abs(limit)
    return ~(np.asarray(amount) <= np.add(limit, slack))


@dataclass
class Audit:
    tables: Tables = field(repr=False)
    costs: dict[str, float] = field(default_factory=dict)
    objectives: dict[str, float] | None = None  # for a planner with several
    violations: list[str] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list, repr=False, compare=False)

    @property
    def objective(self) -> float:
        return sum(self.costs.values())

    def tight_limits(self) -> list[TightLimit]:
        return tight_limits(self.readings)

    def charge(self, kind: str, amounts: ArrayLike) -> None:
        self.costs[kind] = self.costs.get(kind, 0.0) + float(np.sum(amounts))

    def cells(
        self, table: str, column: str | None = "quantity", /, **axes: Sequence[Any]
    ) -> tuple[tuple[Ints, ...], Floats]:
        """A whole table of the plan, as positions on the axes and values."""
        rows = self.tables.get(table, [])
        cells, values = cells_of(rows, column, **axes)
        if len(values) < len(rows):
            self.violations.append(f"A row of {table} names something that the network lacks.")
        if not (np.isfinite(values) & (values >= 0)).all():
            self.violations.append(f"A row of {table} has a negative or missing {column}.")
        return cells, values

    def array(
        self, table: str, column: str | None = "quantity", /, **axes: Sequence[Any]
    ) -> Floats:
        shape = tuple(len(names) for names in axes.values())
        return totals(*self.cells(table, column, **axes), shape)

    def lane_values(
        self, flows: Sequence[Ints], legs: Sequence[tuple[Ints, Ints, Floats]]
    ) -> Floats:
        """Each flow's value in its leg's array, which is infinite where there is no lane.

        A leg is the positions of its origins, of its destinations, and that array.
        """
        origin, destination, *keys = flows
        values = np.full(len(origin), np.inf)
        for origins, destinations, array in legs:
            on = np.isin(origin, origins) & np.isin(destination, destinations)
            ends = (
                np.searchsorted(origins, origin[on]),
                np.searchsorted(destinations, destination[on]),
            )
            values[on] = array[(*ends, *(key[on] for key in keys))]
        self.forbid(np.isinf(values), "Goods travel where there is no lane.")
        return finite(values)

    def forbid(self, broken: ArrayLike, rule: str, *axes: Sequence[Any]) -> None:
        """Records the first cell that breaks a rule. `rule` has a {} for each of the axes."""
        if len(cells := np.argwhere(np.atleast_1d(broken))):
            names = (names[position] for names, position in zip(axes, cells[0], strict=False))
            self.violations.append(rule.format(*names))

    def at_most(
        self,
        amount: ArrayLike,
        limit: ArrayLike,
        rule: str,
        *axes: Sequence[Any],
        gauge: Gauge | None = None,
    ) -> None:
        """With a `gauge`, which needs every axis, the limit is also reported where it binds."""
        self.forbid(exceeds(amount, limit), rule, *axes)
        if gauge:
            self.readings.append(Reading(gauge, amount, limit, False, axes))

    def at_least(
        self,
        amount: ArrayLike,
        limit: ArrayLike,
        rule: str,
        *axes: Sequence[Any],
        gauge: Gauge | None = None,
    ) -> None:
        self.forbid(exceeds(limit, amount), rule, *axes)
        if gauge:
            self.readings.append(Reading(gauge, amount, limit, True, axes))

    def equal(self, amount: ArrayLike, other: ArrayLike, rule: str, *axes: Sequence[Any]) -> None:
        self.forbid(exceeds(amount, other) | exceeds(other, amount), rule, *axes)
