"""Branch and cut over yes/no choices, whose further cost is known only through an oracle's cuts."""

import heapq
import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.optimize.dense_simplex import DenseSimplex, Relaxation
from chainwright.optimize.search import Search

_WHOLE = 1e-6
_ROOT_ROUNDS = 400
_TRIALS_TO_TRUST = 2
_MOST_TRIALS = 8
_NODES_BETWEEN_DIVES = 64


@dataclass(frozen=True)
class Cuts:
    """For each cut: the cost of its part ≥ constant + slopes · choices.

    A part of -1 marks a cut that every feasible choice keeps: 0 ≥ constant + slopes · choices.
    """

    parts: list[int]
    constants: Floats
    slopes: Floats


# Given choices, fractional or whole, it returns cuts that are tight there. It offers the search a
# plan for whole choices that are feasible.
Oracle = Callable[[Floats], Cuts]


class BranchAndCut:
    """Minimises cost · choices + the parts, each of which lies between 0 and `ceiling`.

    In the tree, fractional points are cut off once for every `pivots_per_call` pivots, which should
    take about as long as a call of the oracle.
    """

    def __init__(
        self,
        cost: Floats,
        parts: int,
        ceiling: float,
        oracle: Oracle,
        search: Search,
        pivots_per_call: float,
    ) -> None:
        self._size, self._parts, self._oracle, self._search = len(cost), parts, oracle, search
        # Money is counted in units that make the coefficients near 1.
        self._unit = (
            (search.best - cost @ (cost < 0) if search.has_plan else ceiling) + np.abs(cost).mean()
        ) / len(cost) or 1.0
        self._ceiling = ceiling / self._unit
        self._lp = DenseSimplex(np.concatenate([cost / self._unit, np.ones(parts)]))
        self._spare_rows, self._spare_floors = self._lp.rows, self._lp.floors
        self._pivots_per_call, self._calls = pivots_per_call, 0
        self._gains, self._trials = np.zeros((2, len(cost))), np.zeros((2, len(cost)))
        self._feasibility_cuts = 0
        self._tried: set[bytes] = set()
        self._discarded = np.inf  # the least bound of what was left unsearched

    def solve(self, lower: Bools, upper: Bools) -> None:
        search, order = self._search, itertools.count()
        self._tighten_root(lower, upper)
        self._calls, self._lp.pivots = 0, 0
        nodes = [(search.bound, next(order), lower, upper)]
        while nodes and not search.over:
            bound, _, lower, upper = heapq.heappop(nodes)
            search.step()
            for child in self._explore(bound, lower.copy(), upper.copy()):
                heapq.heappush(nodes, (child[0], next(order), *child[1:]))
            search.prove(min(self._discarded, nodes[0][0] if nodes else np.inf))
        if not nodes and np.isinf(self._discarded):
            search.prove_infeasible()

    def _relax(self, lower: Bools, upper: Bools, *, recall: bool = True) -> Relaxation:
        low = np.concatenate([lower, np.zeros(self._parts)], dtype=float)
        high = np.concatenate([upper, np.full(self._parts, self._ceiling)], dtype=float)
        while True:
            bound, point, reduced = self._lp.solve(low, high, self._search.best / self._unit)
            found = Relaxation(bound * self._unit, point, reduced[: self._size] * self._unit)
            if not recall or found.bound >= self._search.cutoff or not self._recall_cuts(point):
                return found

    def _recall_cuts(self, point: Floats) -> bool:
        """Brings back the cuts, set aside to keep pivots cheap, that this point breaks most."""
        missing = self._spare_floors - self._spare_rows @ point
        broken = np.flatnonzero(missing > 1e-7)
        if len(broken):
            broken = broken[np.argsort(-missing[broken])[:30]]
            self._lp.add(self._spare_rows[broken], self._spare_floors[broken])
            self._spare_rows = np.delete(self._spare_rows, broken, axis=0)
            self._spare_floors = np.delete(self._spare_floors, broken)
        return len(broken) > 0

    def _cut_at(self, choices: Floats) -> None:
        self._calls += 1
        cuts = self._oracle(choices)
        parts = np.array(cuts.parts, dtype=int)
        self._feasibility_cuts += int((parts < 0).sum())
        unit = np.where(parts >= 0, self._unit, np.abs(cuts.slopes).max(axis=1) + 1e-12)
        rows = np.hstack([-cuts.slopes / unit[:, None], parts[:, None] == np.arange(self._parts)])
        if len(self._lp.floors) > 4 * self._size + 100:
            shed_rows, shed_floors = self._lp.shed(2 * self._size + 50)
            self._spare_rows = np.concatenate([self._spare_rows, shed_rows])
            self._spare_floors = np.concatenate([self._spare_floors, shed_floors])
        self._lp.add(rows, cuts.constants / unit)

    def _try(self, choices: Bools) -> bool:
        """Has the oracle judge whole choices, unless it has already."""
        if choices.tobytes() in self._tried:
            return False
        self._tried.add(choices.tobytes())
        self._cut_at(choices.astype(float))
        return True

    def _tighten_root(self, lower: Bools, upper: Bools) -> None:
        """Cuts between the relaxation's point and a trailing inner one, which damps its zigzag."""
        search, inner, last, stalled = self._search, np.zeros(self._size), -np.inf, 0
        self._try(upper)
        for round_ in range(_ROOT_ROUNDS):
            relaxed = self._relax(lower, upper)
            search.prove(relaxed.bound)
            if search.over or np.isinf(relaxed.bound):
                return
            search.step()
            progress = relaxed.bound - last > 3e-5 * abs(relaxed.bound)
            last, stalled = relaxed.bound, 0 if progress else stalled + 1
            if stalled >= 4:
                break
            outer = np.clip(relaxed.point[: self._size], 0, 1)
            inner += max(0.4, 1 / (round_ + 1)) * (outer - inner)
            self._cut_at(np.where((inner < 0.01) | (stalled > 0), outer, 0.7 * inner + 0.3 * outer))
            if round_ % 16 == 7:
                self._dive(lower, upper)
        self._dive(lower, upper)

    def _dive(self, lower: Bools, upper: Bools) -> None:
        """Looks for a plan by saying yes to the likeliest choice, one after another."""
        lower, upper = lower.copy(), upper.copy()
        while not self._search.over:
            relaxed = self._relax(lower, upper)
            choices = relaxed.point[: self._size]
            undecided = np.abs(choices - 0.5) < 0.5 - _WHOLE
            if relaxed.bound >= self._search.best:
                return
            if undecided.any():
                lower[np.argmax(np.where(undecided, choices, 0))] = True
                continue
            known = self._feasibility_cuts
            if not self._try(choices > 0.5) or known == self._feasibility_cuts:
                return

    def _explore(
        self, bound: float, lower: Bools, upper: Bools
    ) -> list[tuple[float, Bools, Bools]]:
        """The node's children, or the node itself if new cuts have raised its bound."""
        relaxed = self._relax(lower, upper)
        bound = max(bound, relaxed.bound)
        if self._discard(bound):
            return []
        choices = np.clip(relaxed.point[: self._size], 0, 1)
        fractional = np.flatnonzero((np.abs(choices - 0.5) < 0.5 - _WHOLE) & (lower != upper))
        if not len(fractional) and self._try(choices > 0.5):
            return [(bound, lower, upper)]
        if len(fractional) and self._calls * self._pivots_per_call < self._lp.pivots:
            self._cut_at(choices)
            if self._relax(lower, upper).bound > bound + 0.02 * min(
                self._search.best - bound, abs(bound)
            ):
                return [(bound, lower, upper)]
        if self._search.iteration % _NODES_BETWEEN_DIVES == 0:
            self._dive(lower, upper)

        flipped = relaxed.bound + np.abs(relaxed.reduced_costs)
        settled = (flipped >= self._search.cutoff) & (lower != upper)
        self._discard(flipped[settled].min(initial=np.inf))
        lower |= settled & (relaxed.reduced_costs < 0)
        upper &= ~settled | lower
        free = np.flatnonzero(lower != upper)
        if not len(free):
            self._try(lower)
            return []
        fractional = np.intersect1d(fractional, free)
        # Whole choices that come back after their cut are rounding's doing: split them off.
        choice = (
            self._pick(fractional, choices, bound, lower, upper) if len(fractional) else free[0]
        )
        return [(bound, *self._branch(lower, upper, choice, yes)) for yes in (True, False)]

    def _discard(self, bound: float) -> bool:
        if bound >= self._search.cutoff:
            self._discarded = min(self._discarded, bound)
        return bound >= self._search.cutoff

    @staticmethod
    def _branch(lower: Bools, upper: Bools, choice: int, yes: bool) -> tuple[Bools, Bools]:
        lower, upper = lower.copy(), upper.copy()
        lower[choice] = upper[choice] = yes
        return lower, upper

    def _pick(
        self, fractional: Ints, choices: Floats, bound: float, lower: Bools, upper: Bools
    ) -> int:
        """Reliability branching: both sides are tried until a choice's past gains can be trusted."""
        moves = np.stack([choices, 1 - choices])
        untried = fractional[self._trials[:, fractional].min(axis=0) < _TRIALS_TO_TRUST]
        for choice in untried[np.argsort(np.abs(choices[untried] - 0.5))[:_MOST_TRIALS]]:
            for side in (0, 1):
                child = self._relax(*self._branch(lower, upper, choice, bool(side)), recall=False)
                gain = min(child.bound, self._search.best, bound + self._unit * self._size) - bound
                self._gains[side, choice] += max(gain, 0.0) / max(moves[side, choice], 0.05)
                self._trials[side, choice] += 1
        rates = self._gains[:, fractional] / np.maximum(self._trials[:, fractional], 1)
        scores = np.maximum(rates * moves[:, fractional], 1e-9 * self._unit).prod(axis=0)
        return int(fractional[np.argmax(scores)])
