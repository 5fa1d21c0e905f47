"""The augmented epsilon-constraint method (AUGMECON2), for any problem with several objectives.

Every objective is maximised. The first is optimised, while each of the others is held at or above
a level of a grid.
"""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

import numpy as np

from chainwright.arrays import Floats
from chainwright.optimize.epsilon_grid import SAME, Grid, Place
from chainwright.optimize.epsilon_pass import Pass
from chainwright.optimize.search import Search

Payload = TypeVar("Payload")

_SHORTEST_SECONDS = 1.0
_ROUGH_GAP = 0.05
_FEWEST_CELLS = 16  # that a pass has time for, however hard they are
_BONUS = 1e-4  # of the first objective's range, for the whole range of another


@dataclass(frozen=True)
class Point(Generic[Payload]):
    values: Floats
    payload: Payload
    gap: float = np.inf  # to the best of the cell that it was found for


@dataclass(frozen=True)
class Cell(Generic[Payload]):
    """Maximise one objective + bonus · (values - floors), with every value at or above its floor."""

    objective: int
    floors: Floats  # minus infinity where there is none
    bonus: Floats
    start: Point[Payload] | None  # a known point that keeps the floors
    seconds: float


@dataclass(frozen=True)
class Answer(Generic[Payload]):
    """No point and no proof is a time-out, which says nothing of any other cell."""

    point: Point[Payload] | None = None
    infeasible: bool = False
    proven: bool = False  # the point is within the gap asked for
    cut_short: bool = False  # more time could give a better answer


def _keeps(values: Floats, floors: Floats) -> bool:
    return bool((values >= floors - SAME * np.abs(values)).all())


def _settle(grid: Grid, floors: Floats, answer: Answer[Payload]) -> None:
    ceilings = floors
    if answer.infeasible:  # early exit: so is every tighter cell
        ceilings = np.full(len(floors), np.inf)
    elif answer.point:  # bypass: the point also answers the tighter cells that it keeps
        ceilings = np.maximum(floors, answer.point.values + SAME * np.abs(answer.point.values))
    grid.settle(
        floors, ceilings, proven=answer.infeasible or answer.proven, final=not answer.cut_short
    )


class EpsilonFront(Generic[Payload]):
    """`solve` is called from several threads. `points` never holds a dominated or repeated one.

    `offer` puts a cell to helpers elsewhere, on the terms of `Pass`.
    """

    def __init__(
        self,
        objectives: int,
        solve: Callable[[Cell[Payload]], Answer[Payload]],
        search: Search,
        offer: Callable[[Cell[Payload]], Future[Answer[Payload] | None] | None] | None = None,
    ) -> None:
        self._count, self._solve, self._search, self._offer = objectives, solve, search, offer
        self.points: list[Point[Payload]] = []
        self.payoff = np.empty((0, objectives))
        self.infeasible = False
        self.cells_done = self.cells = 0
        self._grids: list[Grid] = []
        self._answers: list[tuple[Floats, Answer[Payload]]] = []  # each with its floors
        self._solvers = search.threads  # the most that have been at work at once
        self._enough = _SHORTEST_SECONDS  # what a cell seems to need for a decent plan
        self._longest = 0.0  # the most that a cell was given in vain
        self._lock = threading.Lock()

    @property
    def unsettled(self) -> int:
        """The cells without a proof."""
        return sum(int((~grid.proven).sum()) for grid in self._grids)

    def add(self, new: Point[Payload]) -> None:
        """Of two equal points, the one with the closer proof stays."""
        with self._lock:
            if not any(
                _keeps(old.values, new.values)
                and (old.gap <= new.gap or not _keeps(new.values, old.values))
                for old in self.points
            ):
                self.points = [
                    *(old for old in self.points if not _keeps(new.values, old.values)),
                    new,
                ]

    def learn(self, floors: Floats, answer: Answer[Payload]) -> None:
        """Takes in the best of the first objective above these floors, for every grid."""
        if answer.point:
            self.add(answer.point)
        self._answers.append((floors, answer))
        for grid in self._grids:
            _settle(grid, floors, answer)
        self._count_cells()

    def _count_cells(self) -> None:
        self.cells = sum(grid.open.size for grid in self._grids)
        self.cells_done = sum(int(grid.searched.sum()) for grid in self._grids)

    def _cell(self, objective: int, floors: Floats, bonus: Floats, seconds: float) -> Cell[Payload]:
        known = [point for point in self.points if _keeps(point.values, floors)]
        start = max(known, key=lambda point: point.values[objective], default=None)
        return Cell(objective, floors, bonus, start, min(seconds, self._search.seconds_left))

    def _ask(
        self, objective: int, floors: Floats, bonus: Floats, seconds: float
    ) -> Answer[Payload]:
        answer = self._solve(self._cell(objective, floors, bonus, seconds))
        if answer.point:
            self.add(answer.point)
        return answer

    def recall_payoff(self) -> None:
        """The payoff table of the points so far, for a search that had made one before."""
        rows = []
        for first in range(self._count):
            tied = np.array([point.values for point in self.points])
            for objective in np.roll(np.arange(self._count), -first):
                best = tied[:, objective].max()
                tied = tied[tied[:, objective] >= best - SAME * abs(best)]
            rows.append(tied[0])
        self.payoff = np.array(rows)

    def find_payoff(self, seconds_each: float, *, lexicographic: bool = True) -> bool:
        """The best of each objective, its ties broken by the others in turn. False if there is no point."""
        count = self._count
        free, no_bonus = np.full(count, -np.inf), np.zeros(count)

        def break_ties(first: int, point: Point[Payload]) -> Floats:
            floors = free.copy()
            for turn in range(1, count if lexicographic else 0):
                held = (first + turn - 1) % count
                floors[held] = point.values[held] - SAME / 2 * abs(point.values[held])
                point = (
                    self._ask(
                        (first + turn) % count, floors.copy(), no_bonus, seconds_each / 2
                    ).point
                    or point
                )
            return point.values

        with ThreadPoolExecutor(self._search.threads) as threads:
            answers = list(
                threads.map(
                    partial(self._ask, floors=free, bonus=no_bonus, seconds=seconds_each),
                    range(count),
                )
            )
            self.infeasible = any(answer.infeasible for answer in answers)
            if not self.points:
                return False
            best = [max(self.points, key=lambda point: point.values[k]) for k in range(count)]
            self.payoff = np.array(list(threads.map(break_ties, range(count), best)))
        return True

    def even_levels(self, count: int) -> list[Floats]:
        """Levels from the worst to the best of the payoff table, for each objective but the first."""
        levels = []
        for worst, best in zip(
            self.payoff.min(axis=0)[1:], self.payoff.max(axis=0)[1:], strict=True
        ):
            steps = np.linspace(
                worst,
                best - SAME / 2 * abs(best),
                count if best - worst > SAME * abs(best) else 2,
            )
            # The payoff table can underestimate how bad an efficient point may be, so the first is open.
            levels.append(np.append(-np.inf, steps[1:]))
        return levels

    def closer_levels(self, count: int) -> list[Floats]:
        """Levels over the range in which most points lie, and between those of an even grid.

        One extreme plan can stretch an objective's range until only one or two even levels bind.
        """
        values = np.array([point.values[1:] for point in self.points])
        spans = zip(np.quantile(values, 0.2, axis=0), values.max(axis=0), strict=True)
        return [
            np.unique(low + (high - low) * (np.arange(count) + 0.5) / count) for low, high in spans
        ]

    def fill(
        self, levels: Sequence[Floats], *, spread: bool = True, bonus: float | None = None
    ) -> None:
        """Solves the grid's cells: the whole front coarsely first or, in fewer solves, the loosest first.

        `bonus` is what the whole range of another objective is worth in units of the first.
        """
        ranges = np.maximum(
            np.ptp(self.payoff, axis=0), SAME * np.abs(self.payoff).max(axis=0) + 1e-300
        )
        weights = np.append(0.0, (_BONUS * ranges[0] if bonus is None else bonus) / ranges[1:])
        grid = Grid(levels, weights, spread)
        for floors, answer in self._answers:
            _settle(grid, floors, answer)
        self._grids.append(grid)
        self._count_cells()
        self._work_through(grid, _SHORTEST_SECONDS)

    def retry(self) -> None:
        """Spends the time that is left on the cells that were cut short, with more for each."""
        while not self._search.over and (grids := [g for g in self._grids if g.reopen()]):
            least = max(2 * self._longest, _SHORTEST_SECONDS)
            for grid in grids:
                self._work_through(grid, least)

    def _work_through(self, grid: Grid, least: float) -> None:
        search = self._search
        budget, count = search.seconds_left, sum(int(grid.open.sum()) for grid in self._grids)
        shared = Pass(grid, search, self._solve, self._offer)

        def pose(at: Place) -> Cell[Payload]:
            self._solvers = max(self._solvers, search.threads + shared.helpers)
            at_hand = budget * self._solvers
            # Most cells are settled by others, so each may take more than its even share. If that
            # gives only rough plans, fewer cells get longer: the coarse ones still span the front.
            seconds = max(least, 1.5 * at_hand / count, min(self._enough, at_hand / _FEWEST_CELLS))
            floors = grid.floors(at)
            bonus = np.where(np.isfinite(floors), grid.weights, 0.0)
            return self._cell(0, floors, bonus, seconds if grid.spread else budget)

        def hear(cell: Cell[Payload], answer: Answer[Payload]) -> None:
            self.learn(cell.floors, answer)
            if answer.cut_short:
                self._longest = max(self._longest, cell.seconds)
            if answer.cut_short and (not answer.point or answer.point.gap > _ROUGH_GAP):
                self._enough = max(self._enough, 1.6 * cell.seconds)
            else:
                self._enough *= 0.9

        shared.make(pose, hear)
