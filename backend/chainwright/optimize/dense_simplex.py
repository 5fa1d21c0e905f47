"""A dual simplex method for small, dense programmes that gain rows and change bounds often.

It minimises cost · z over lower ≤ z ≤ upper and rows · z ≥ floors. The basis is
one active constraint for each variable, so its size does not grow with the rows, and any change
of bounds leaves it dual feasible. OR-Tools takes milliseconds for what this does in microseconds.
"""

from typing import NamedTuple

import numpy as np

from chainwright.arrays import Floats, Ints
from chainwright.optimize.kernels import kernel, summing_kernel

_FEASIBLE = 1e-9
_SMALLEST_PIVOT = 1e-9
_PIVOTS_BETWEEN_INVERSIONS = 2000


class Basis(NamedTuple):
    # With n variables: k is variable k's lower bound, n + k its upper bound, and 2n + r row r.
    active: Ints
    directions: Floats  # row k: how z moves when active constraint k gains one unit of slack
    prices: Floats


@kernel
def _step_to(basis: Basis, entering: int, rates: Floats) -> int:
    """Makes a constraint active in place of the one that the ratio test picks; -1 if none can."""
    active, directions, prices = basis
    # Harris's two passes: of the nearly tied, take the largest pivot.
    longest = np.inf
    for k in range(len(active)):
        if rates[k] > _SMALLEST_PIVOT:
            longest = min(longest, (prices[k] + 1e-11) / rates[k])
    leaving = -1
    for k in range(len(active)):
        tied = rates[k] > _SMALLEST_PIVOT and prices[k] <= longest * rates[k]
        if tied and (leaving < 0 or rates[k] > rates[leaving]):
            leaving = k
    if leaving < 0:
        return -1
    step = prices[leaving] / rates[leaving]
    pivot = directions[leaving]
    for v in range(len(active)):
        pivot[v] /= rates[leaving]
    for k in range(len(active)):
        if k != leaving and rates[k] != 0.0:
            prices[k] = max(0.0, prices[k] - step * rates[k])
            line, rate = directions[k], rates[k]
            for v in range(len(active)):
                line[v] -= rate * pivot[v]
    prices[leaving], active[leaving] = step, entering
    return leaving


@summing_kernel
def _dot(first: Floats, second: Floats) -> float:
    total = 0.0
    for v in range(len(first)):
        total += first[v] * second[v]
    return total


@kernel
def _pivot(
    basis: Basis,
    rows: Floats,
    floors: Floats,
    lower: Floats,
    upper: Floats,
    point: Floats,
    cutoff: float,
    most: int,
) -> tuple[int, bool]:
    """Pivots until `point` is optimal or worse than `cutoff`. Returns the pivots, and if none fits."""
    active, directions, prices = basis
    size, value = len(active), 0.0
    point[:] = 0.0
    for k in range(size):
        c = active[k]
        floor = lower[c] if c < size else -upper[c - size] if c < 2 * size else floors[c - 2 * size]
        value += floor * prices[k]
        for v in range(size):
            point[v] += floor * directions[k, v]
    rates = np.empty(size)
    for pivots in range(most):
        entering, worst = -1, _FEASIBLE
        for v in range(size):
            if lower[v] - point[v] > worst:
                entering, worst = v, lower[v] - point[v]
            if point[v] - upper[v] > worst:
                entering, worst = size + v, point[v] - upper[v]
        for r in range(len(floors) if entering < 0 else 0):
            missing = floors[r] - _dot(rows[r], point)
            if missing > worst:
                entering, worst = 2 * size + r, missing
        if entering < 0 or value > cutoff:
            return pivots, False
        for k in range(size):
            if entering < 2 * size:
                rates[k] = (
                    directions[k, entering] if entering < size else -directions[k, entering - size]
                )
            else:
                rates[k] = _dot(rows[entering - 2 * size], directions[k])
        leaving = _step_to(basis, entering, rates)
        if leaving < 0:
            return pivots, worst > 1e-7
        value += worst * prices[leaving]
        for v in range(size):
            point[v] += worst * directions[leaving, v]
    return most, False


@kernel
def _safe_bound(
    basis: Basis, rows: Floats, floors: Floats, lower: Floats, upper: Floats, reduced: Floats
) -> float:
    """The Lagrangian bound of the rows' prices, which holds however inexact they are."""
    size, bound = len(reduced), 0.0
    for k in range(size):
        r, price = basis.active[k] - 2 * size, basis.prices[k]
        if r >= 0:
            bound += price * floors[r]
            for v in range(size):
                reduced[v] -= price * rows[r, v]
    for v in range(size):
        bound += reduced[v] * (lower[v] if reduced[v] >= 0 else upper[v])
    return bound


class Relaxation(NamedTuple):
    bound: float  # infinite if no point fits
    point: Floats
    reduced_costs: Floats


class DenseSimplex:
    def __init__(self, cost: Floats) -> None:
        self.cost = cost
        self.rows, self.floors = np.empty((0, len(cost))), np.empty(0)
        self.pivots = 0
        self._last_active = np.empty(0, np.int64)
        self._solves = 0
        self._restart()

    def _restart(self) -> None:
        size, gains = len(self.cost), self.cost < 0
        self._basis = Basis(
            np.arange(size) + size * gains, np.diag(1.0 - 2 * gains), np.abs(self.cost)
        )
        self._inverted_at = self.pivots

    def add(self, rows: Floats, floors: Floats) -> None:
        self.rows = np.concatenate([self.rows, rows])
        self.floors = np.concatenate([self.floors, floors])
        self._last_active = np.append(self._last_active, np.full(len(floors), self._solves))

    def shed(self, keep: int) -> tuple[Floats, Floats]:
        """Removes and returns all but the `keep` rows that were most lately active."""
        first, active = 2 * len(self.cost), self._basis.active
        kept = np.zeros(len(self.floors), dtype=bool)
        kept[np.argsort(self._last_active, kind="stable")[-keep:]] = True
        kept[active[active >= first] - first] = True
        active[active >= first] = first + (np.cumsum(kept) - 1)[active[active >= first] - first]
        removed = self.rows[~kept], self.floors[~kept]
        self.rows, self.floors, self._last_active = (
            self.rows[kept],
            self.floors[kept],
            self._last_active[kept],
        )
        return removed

    def _invert(self) -> None:
        """Clears the rounding error that pivots gather."""
        identity = np.eye(len(self.cost))
        normals = np.concatenate([identity, -identity, self.rows])[self._basis.active]
        try:
            directions = np.ascontiguousarray(np.linalg.inv(normals).T)
        except np.linalg.LinAlgError:
            directions = np.full_like(identity, np.nan)
        prices = directions @ self.cost
        self._basis = Basis(self._basis.active, directions, np.maximum(prices, 0.0))
        self._inverted_at = self.pivots
        if not prices.min() > -1e-6:
            self._restart()

    def solve(self, lower: Floats, upper: Floats, cutoff: float = np.inf) -> Relaxation:
        """The optimum within finite bounds. It may stop early once its bound passes `cutoff`."""
        if self.pivots > self._inverted_at + _PIVOTS_BETWEEN_INVERSIONS:
            self._invert()
        point, most = np.empty(len(self.cost)), 50 * len(self.cost) + 1000
        pivots, empty = _pivot(
            self._basis, self.rows, self.floors, lower, upper, point, cutoff, most
        )
        if pivots == most:
            self._restart()
            pivots, empty = _pivot(
                self._basis, self.rows, self.floors, lower, upper, point, cutoff, most
            )
        self.pivots += pivots
        self._solves += 1
        rows = self._basis.active - 2 * len(self.cost)
        self._last_active[rows[rows >= 0]] = self._solves
        reduced = self.cost.copy()
        bound = _safe_bound(self._basis, self.rows, self.floors, lower, upper, reduced)
        return Relaxation(np.inf if empty else bound, point, reduced)
