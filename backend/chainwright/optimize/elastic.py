"""Finds how little some rows of a model must give for it to have a solution."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from chainwright.arrays import Amounts, Bools, Floats, Ints
from chainwright.optimize.model import ABSENT, Model, Sum
from chainwright.optimize.program import Program, Solution
from chainwright.optimize.search import Search
from chainwright.optimize.solver import solve

_GAP = 1e-6


@dataclass(frozen=True)
class Give:
    """Rows that may be broken on one side."""

    rows: Ints
    # What 1 in each row stands for: positive if its lower side gives, and negative if its upper.
    unit: Amounts
    size: Floats  # of each row's limit, above 0
    shared: tuple[int, ...] = ()  # the axes along which all rows give by the same share
    most: float = np.inf  # the greatest share


@dataclass(frozen=True)
class Stretch:
    solution: Solution
    excess: list[Floats]  # for each Give, by how much each of its rows is broken
    least: bool  # whether it is proven that less would not do


def _add_slack(model: Model, give: Give) -> None:
    """Within a Give every unit costs the same. Between them, a typical limit does."""
    present = give.rows != ABSENT
    count = present.sum(axis=give.shared, keepdims=True)
    size = np.sum(give.size * present, axis=give.shared, keepdims=True) / np.maximum(count, 1)
    typical = np.sum(size) / max(np.count_nonzero(count), 1) or 1.0
    share = model.amounts(count > 0, cost=size / typical, upper=give.most)
    model.add(give.rows, share, give.size / give.unit)


def _least(program: Program, search: Search, hint: Floats | None) -> tuple[Solution, bool]:
    """The relaxation often settles it: it has no solution, or rounding it up costs nothing."""
    relaxed = solve(program.relaxed(), search)
    if not relaxed.found or not program.whole.any():
        return relaxed, relaxed.status == "optimal"
    whole = np.flatnonzero(program.whole)
    rounded = solve(program.fixed(whole, np.ceil(relaxed[whole] - 1e-9)), search)
    if relaxed.status == "optimal" and rounded.objective <= relaxed.objective * (1 + _GAP) + 1e-9:
        return rounded, True
    # Some time is left to the caller, who has yet to check the answer.
    hint = rounded.values if rounded.found else hint
    exact = solve(program, search, seconds=0.7 * search.seconds_left, gap=_GAP, hint=hint)
    if exact.found or not rounded.found:
        return exact, exact.status == "optimal"
    return rounded, False


class Elastic:
    """Makes a model elastic, in place. Its own objective is dropped."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._dropped: list[Ints] = []
        self._unbounded: list[tuple[Ints, bool]] = []
        self._certain: list[Ints] = []

    def rows(self, name: str) -> Ints:
        return next(family.numbers for family in self.model.named_rows() if family.name == name)

    def columns(self, name: str) -> Ints:
        return next(family.numbers for family in self.model.named_columns() if family.name == name)

    def drop(self, name: str) -> None:
        """Leaves out rows that follow from others, or from a limit that is to give."""
        self._dropped.append(self.rows(name))

    def say_yes(self, name: str) -> None:
        """Settles choices that only ever cost money, and so cannot be why there is no solution."""
        self._certain.append(self.columns(name))

    def bounds_as_rows(self, name: str, limit: Amounts, *, upper: bool) -> Ints:
        """Rows in place of the upper bounds of some columns, or of their lower ones above 0."""
        model, columns = self.model, self.columns(name)
        held = (columns != ABSENT) & (np.isfinite(limit) if upper else np.greater(limit, 0))
        rows = (model.at_most if upper else model.at_least)(limit, held)
        model.add(rows, columns)
        self._unbounded.append((columns[held], upper))
        return rows

    def released(self, columns: Ints) -> Bools:
        """Lets these columns be 0. Returns which of them had to be more."""
        self._unbounded.append((columns, False))
        return self.model.lower_bounds()[columns] > 0

    def _program(self) -> Program:
        program = self.model.program()
        for rows in self._dropped:
            present = rows[rows != ABSENT]
            program.row_lower[present], program.row_upper[present] = -np.inf, np.inf
        for columns, upper in self._unbounded:
            bounds = program.upper if upper else program.lower
            bounds[columns[columns != ABSENT]] = np.inf if upper else 0.0
        for columns in self._certain:
            program = program.fixed(columns, np.ones(columns.shape))
        kept = (np.isfinite(program.row_lower) | np.isfinite(program.row_upper))[program.rows]
        return replace(
            program,
            rows=program.rows[kept],
            columns=program.columns[kept],
            coefficients=program.coefficients[kept],
        )

    def stretch(self, gives: Sequence[Give], search: Search, hint: Floats | None = None) -> Stretch:
        """The solution that breaks the rows least. It has no `excess` if none was found."""
        model, own = self.model, self.model.size
        model.objective, model.maximise = Sum(), False
        for give in gives:
            _add_slack(model, give)
        program = self._program()
        solution, least = _least(program, search, hint)
        if not solution.found:
            return Stretch(solution, [], least=False)
        terms = program.coefficients * solution[program.columns] * (program.columns < own)
        level = np.bincount(program.rows, terms, len(program.row_lower))
        under, over = (
            np.append(d, 0.0) for d in (program.row_lower - level, level - program.row_upper)
        )
        excess = []
        for give in gives:
            broken = np.where(np.greater(give.unit, 0), under[give.rows], over[give.rows])
            amount = broken * np.abs(give.unit)
            excess.append(np.where((broken > 1e-6) & (amount > 1e-9 * give.size), amount, 0.0))
        return Stretch(solution, excess, least)
