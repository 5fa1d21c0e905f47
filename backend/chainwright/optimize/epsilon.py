"""The augmented epsilon-constraint method (AUGMECON2), for any problem with several objectives.

Every objective is maximised. The first is optimised, while each of the others is held at or above
a level of a grid.
"""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

import numpy as np

from chainwright.arrays import Floats, Ints
from chainwright.optimize.search import Search
from chainwright.optimize.side_by_side import side_by_side

Payload = TypeVar("Payload")

_SHORTEST_SECONDS = 1.0
_LOOK_AHEAD = 200  # cells
_SAME = 1e-7  # relative: values this close are one
_BONUS = 1e-4  # of the first objective's range, for the whole range of another


@dataclass(frozen=True)
class Point(Generic[Payload]):
    values: Floats
    payload: Payload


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


def _keeps(values: Floats, floors: Floats) -> bool:
    return bool((values >= floors - _SAME * np.abs(values)).all())


def _coarse_first(count: int) -> Ints:
    """A rank for each level: the two ends, then the middle, then the quarters, and so on."""
    rank = np.zeros(count, np.int64)
    spans, depth = [(0, count - 1)], 0
    while spans := [span for span in spans if span[1] - span[0] > 1]:
        depth += 1
        middles = [(low + high) // 2 for low, high in spans]
        rank[middles] = depth
        spans = [
            half
            for (low, high), mid in zip(spans, middles, strict=True)
            for half in ((low, mid), (mid, high))
        ]
    return rank


class EpsilonFront(Generic[Payload]):
    """`solve` is called from several threads. `points` never holds a dominated or repeated one."""

    def __init__(
        self, objectives: int, solve: Callable[[Cell[Payload]], Answer[Payload]], search: Search
    ) -> None:
        self._count, self._solve, self._search = objectives, solve, search
        self.points: list[Point[Payload]] = []
        self.payoff = np.empty((0, objectives))
        self.infeasible, self.unsettled = False, 0  # the cells that were skipped, or cut short
        self.cells_done = self.cells = 0
        self._lock = threading.Lock()

    def _ask(
        self, objective: int, floors: Floats, bonus: Floats, seconds: float
    ) -> Answer[Payload]:
        known = [point for point in self.points if _keeps(point.values, floors)]
        start = max(known, key=lambda point: point.values[objective], default=None)
        answer = self._solve(
            Cell(objective, floors, bonus, start, min(seconds, self._search.seconds_left))
        )
        with self._lock:
            self._search.step()
            if (new := answer.point) and not any(
                _keeps(old.values, new.values) for old in self.points
            ):
                self.points = [
                    *(old for old in self.points if not _keeps(new.values, old.values)),
                    new,
                ]
        return answer

    def find_payoff(self, seconds_each: float, *, lexicographic: bool = True) -> bool:
        """The best of each objective, its ties broken by the others in turn. False if there is no point."""
        count = self._count
        free, no_bonus = np.full(count, -np.inf), np.zeros(count)

        def break_ties(first: int, point: Point[Payload]) -> Floats:
            floors = free.copy()
            for turn in range(1, count if lexicographic else 0):
                held = (first + turn - 1) % count
                floors[held] = point.values[held] - _SAME / 2 * abs(point.values[held])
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
                best - _SAME / 2 * abs(best),
                count if best - worst > _SAME * abs(best) else 2,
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
            np.ptp(self.payoff, axis=0), _SAME * np.abs(self.payoff).max(axis=0) + 1e-300
        )
        weights = np.append(0.0, (_BONUS * ranges[0] if bonus is None else bonus) / ranges[1:])
        grid = _Grid(levels, spread)
        self.cells += grid.open.size
        # Most cells are settled by others, so each may take more than its even share.
        longest = self._search.seconds_left * (
            min(1.0, 1.5 * self._search.threads / grid.open.size) if spread else 1.0
        )

        def work() -> None:
            while not self._search.over:
                with self._lock:
                    if (at := grid.take()) is None:
                        return
                floors = np.array(
                    [-np.inf, *(level[k] for level, k in zip(levels, at, strict=True))]
                )
                answer = self._ask(
                    0,
                    floors,
                    np.where(np.isfinite(floors), weights, 0.0),
                    max(longest, _SHORTEST_SECONDS),
                )
                with self._lock:
                    grid.settle(at, answer)
                    self.cells_done = int(self.cells - grid.open.sum())

        side_by_side(self._search, *[work] * self._search.threads)
        self.unsettled += int((grid.open | grid.unproven).sum())


class _Grid:
    """Which cells are still to solve."""

    def __init__(self, levels: Sequence[Floats], spread: bool) -> None:
        self._levels, shape = levels, [len(level) for level in levels]
        self.open, self.unproven = np.ones(shape, dtype=bool), np.zeros(shape, dtype=bool)
        ranks = np.meshgrid(*(_coarse_first(n) * spread for n in shape), indexing="ij")
        # The tightest level of all is a single plan, which is slow to find and which the payoff table has.
        last = (
            np.any(
                [index == n - 1 for index, n in zip(np.indices(shape), shape, strict=True)], axis=0
            )
            & spread
        )
        self._order = np.argsort((np.max(ranks, axis=0) + 99 * last).ravel(), kind="stable")
        self._next = 0
        self._busy: set[tuple[int, ...]] = set()

    def take(self) -> tuple[int, ...] | None:
        waiting = self.open.ravel()[self._order[self._next :]]
        if not waiting.any():
            return None
        self._next += int(np.argmax(waiting))
        next_up = self._order[self._next :][
            np.flatnonzero(waiting[int(np.argmax(waiting)) :][:_LOOK_AHEAD])
        ]
        cells = [
            tuple(cell)
            for cell in np.transpose(np.unravel_index(next_up, self.open.shape)).tolist()
        ]
        # A cell in line with one that is being solved is likely to be answered by it.
        clear = (
            c
            for c in cells
            if not any(
                np.equal(c, busy).any() and np.less_equal(busy, c).all() for busy in self._busy
            )
        )
        at = next(clear, cells[0])
        self._busy.add(at)
        self.open[at], self.unproven[at] = False, True
        return at

    def settle(self, at: tuple[int, ...], answer: Answer[Payload]) -> None:
        self._busy.remove(at)
        if answer.infeasible:  # early exit: so is every tighter cell
            answered = tuple(slice(k, None) for k in at)
        elif answer.point:  # bypass: the point also answers the tighter cells that it keeps
            values = answer.point.values[1:] + _SAME * np.abs(answer.point.values[1:])
            ends = (
                np.searchsorted(level, value, "right")
                for level, value in zip(self._levels, values, strict=True)
            )
            answered = tuple(slice(k, max(end, k + 1)) for k, end in zip(at, ends, strict=True))
        else:
            return
        self.open[answered], self.unproven[answered] = (
            False,
            not (answer.infeasible or answer.proven),
        )
