"""Builds a programme from whole arrays.

Variables and rules are arrays of column and row numbers, with ABSENT where there is none, so a
family of constraints is a few broadcasts:

    met = model.exactly(demand)           # a row for each customer
    model.add(met[None, :], shipped)      # + the shipment from each farm

A family may be given a `name`, such as "demand: customer period": what it is, and what its axes are.
It is only kept, for those who export the programme or ask why it has no solution.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from chainwright.arrays import Array, Floats, Ints
from chainwright.optimize.program import Program

ABSENT = -1


def _joined(parts: list[Array], dtype: type) -> Array:
    return np.concatenate(parts, dtype=dtype) if parts else np.empty(0, dtype)


@dataclass
class _Numbering:
    """Hands out consecutive numbers, each with a lower and an upper limit."""

    count: int = 0
    lower: list[Array] = field(default_factory=list)
    upper: list[Array] = field(default_factory=list)
    named: list[tuple[str, Ints]] = field(default_factory=list)

    def take(self, where: ArrayLike, lower: ArrayLike, upper: ArrayLike, name: str) -> Ints:
        wanted, lower, upper = np.broadcast_arrays(np.asarray(where, dtype=bool), lower, upper)
        numbers = np.full(wanted.shape, ABSENT)
        taken = int(wanted.sum())
        numbers[wanted] = np.arange(self.count, self.count + taken)
        self.count += taken
        self.lower.append(lower[wanted])
        self.upper.append(upper[wanted])
        self.named.append((name, numbers))
        return numbers

    def families(self) -> list["Family"]:
        parts = ((*name.partition(":")[::2], numbers) for name, numbers in self.named if name)
        return [Family(name, tuple(axes.split()), numbers) for name, axes, numbers in parts]


@dataclass(frozen=True)
class Family:
    """An array of rows or of columns that has a name."""

    name: str
    axes: tuple[str, ...]
    numbers: Ints


@dataclass
class Sum:
    """A linear expression, such as an objective."""

    constant: float = 0.0
    _terms: list[tuple[Ints, Floats]] = field(default_factory=list)

    def add(self, columns: Ints, coefficient: ArrayLike = 1.0) -> None:
        columns, weights = np.broadcast_arrays(columns, coefficient)
        present = (columns != ABSENT) & (weights != 0)
        self._terms.append((columns[present], weights[present]))

    def vector(self, size: int) -> Floats:
        columns = _joined([columns for columns, _ in self._terms], np.int64)
        weights = _joined([weights for _, weights in self._terms], np.float64)
        return np.bincount(columns, weights, minlength=size).astype(float)


class Model:
    def __init__(self, *, maximise: bool = False) -> None:
        self.maximise = maximise
        self.objective = Sum()
        self._columns, self._rows = _Numbering(), _Numbering()
        self.families: list[Ints] = []  # every array of rows
        self._whole: list[Array] = []
        self._entries: list[tuple[Array, Array, Array]] = []

    @property
    def size(self) -> int:
        """The number of variables."""
        return self._columns.count

    def lower_bounds(self) -> Floats:
        return _joined(self._columns.lower, np.float64)

    def named_columns(self) -> list[Family]:
        return self._columns.families()

    def named_rows(self) -> list[Family]:
        return self._rows.families()

    def amounts(
        self,
        where: ArrayLike,
        *,
        cost: ArrayLike = 0.0,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = np.inf,
        whole: bool = False,
        name: str = "",
    ) -> Ints:
        """A variable for each true cell of `where`."""
        before = self.size
        columns = self._columns.take(np.broadcast_arrays(where, cost)[0], lower, upper, name)
        self._whole.append(np.full(self.size - before, whole))
        self.objective.add(columns, cost)
        return columns

    def choices(
        self, where: ArrayLike, *, cost: ArrayLike = 0.0, forced: ArrayLike = False, name: str = ""
    ) -> Ints:
        """A yes/no variable for each true cell of `where`; yes for certain where `forced`."""
        return self.amounts(where, cost=cost, lower=forced, upper=1.0, whole=True, name=name)

    def between(
        self, lower: ArrayLike, upper: ArrayLike, where: ArrayLike = True, *, name: str = ""
    ) -> Ints:
        """A row for each cell that has a finite limit."""
        limited = (np.isfinite(lower) | np.isfinite(upper)) & np.asarray(where, dtype=bool)
        self.families.append(self._rows.take(limited, lower, upper, name))
        return self.families[-1]

    def exactly(self, value: ArrayLike, where: ArrayLike = True, *, name: str = "") -> Ints:
        return self.between(value, value, where, name=name)

    def at_most(self, value: ArrayLike, where: ArrayLike = True, *, name: str = "") -> Ints:
        return self.between(-np.inf, value, where, name=name)

    def at_least(self, value: ArrayLike, where: ArrayLike = True, *, name: str = "") -> Ints:
        return self.between(value, np.inf, where, name=name)

    def add(self, rows: Ints, columns: Ints, coefficient: ArrayLike = 1.0) -> None:
        """Adds coefficient × column to each row. The three broadcast against each other."""
        rows, columns, weights = np.broadcast_arrays(rows, columns, coefficient)
        present = (rows != ABSENT) & (columns != ABSENT) & (weights != 0)
        self._entries.append((rows[present], columns[present], weights[present]))

    def program(self) -> Program:
        rows, columns, weights = (
            _joined([entry[part] for entry in self._entries], dtype)
            for part, dtype in enumerate((np.int64, np.int64, np.float64))
        )
        width = max(self.size, 1)
        cells, cell = np.unique(rows * width + columns, return_inverse=True)
        weights = np.bincount(cell, weights).astype(float)
        if not np.isfinite(weights).all():
            raise ValueError("A coefficient of the model is not finite.")
        cells, weights = cells[weights != 0], weights[weights != 0]
        return Program(
            maximise=self.maximise,
            cost=self.objective.vector(self.size),
            offset=self.objective.constant,
            lower=self.lower_bounds(),
            upper=_joined(self._columns.upper, np.float64),
            whole=_joined(self._whole, np.bool_),
            row_lower=_joined(self._rows.lower, np.float64),
            row_upper=_joined(self._rows.upper, np.float64),
            rows=cells // width,
            columns=cells % width,
            coefficients=weights,
        )

    def hint(self, *parts: tuple[Ints, ArrayLike]) -> Floats:
        """A starting point from the values of some arrays of columns."""
        values = np.full(self.size + 1, np.nan)
        for columns, given in parts:
            values[columns] = given
        return values[:-1]
