"""The grid of the epsilon-constraint method: what is known of each cell, and which comes next."""

from collections.abc import Sequence

import numpy as np

from chainwright.arrays import Floats, Ints

SAME = 1e-7  # relative: values this close are one
_LOOK_AHEAD = 200  # cells

Place = tuple[int, ...]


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


class Grid:
    """Its axes are the objectives after the first. `weights` are their bonuses."""

    def __init__(self, levels: Sequence[Floats], weights: Floats, spread: bool) -> None:
        self._levels, self.weights, self.spread = levels, weights, spread
        shape = [len(level) for level in levels]
        self.open = np.ones(shape, dtype=bool)  # still to take in this pass
        self.answered = np.zeros(shape, dtype=bool)  # in this pass
        self.searched = np.zeros(shape, dtype=bool)  # in any pass
        self.proven = np.zeros(shape, dtype=bool)
        self._final = np.zeros(shape, dtype=bool)  # more time would change nothing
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
        self.busy: set[Place] = set()

    def floors(self, at: Place) -> Floats:
        return np.array([-np.inf, *(level[k] for level, k in zip(self._levels, at, strict=True))])

    def take(self) -> Place | None:
        waiting = self.open.ravel()[self._order[self._next :]]
        if not waiting.any():
            return None
        first = int(np.argmax(waiting))
        self._next += first
        next_up = self._order[self._next :][np.flatnonzero(waiting[first:][:_LOOK_AHEAD])]
        cells = [
            tuple(cell)
            for cell in np.transpose(np.unravel_index(next_up, self.open.shape)).tolist()
        ]
        # A cell in line with one that is being solved is likely to be answered by it.
        clear = (
            c
            for c in cells
            if not any(
                np.equal(c, busy).any() and np.less_equal(busy, c).all() for busy in self.busy
            )
        )
        at = next(clear, cells[0])
        self.busy.add(at)
        self.open[at] = False
        return at

    def _within(self, floors: Floats, ceilings: Floats) -> tuple[slice, ...]:
        return tuple(
            slice(np.searchsorted(level, low), np.searchsorted(level, high, "right"))
            for level, low, high in zip(self._levels, floors[1:], ceilings[1:], strict=True)
        )

    def settle(self, floors: Floats, ceilings: Floats, *, proven: bool, final: bool) -> None:
        """The cells from `floors` up to `ceilings` share one answer."""
        cells = self._within(floors - SAME * np.abs(floors), ceilings)
        self.open[cells] = False
        self.answered[cells] = self.searched[cells] = True
        self.proven[cells] |= proven
        self._final[cells] |= proven or final

    def reopen(self) -> bool:
        """Begins another pass, over the cells that more time could settle. False if none."""
        self.open, self.answered, self._next = ~self._final, self._final.copy(), 0
        return bool(self.open.any())
