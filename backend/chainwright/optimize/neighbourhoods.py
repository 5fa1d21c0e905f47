"""Improves a solution by solving its programme again and again with most of it held still."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Bools
from chainwright.optimize import solver
from chainwright.optimize.program import Program, Solution
from chainwright.optimize.search import Search


@dataclass
class Neighbourhood:
    """`free` marks the columns that may move, given the solution and a size that adapts."""

    free: Callable[[Solution, int], Bools]
    size: float
    largest: int


def improve(
    program: Program,
    best: Solution,
    neighbourhoods: Sequence[Neighbourhood],
    search: Search,
    offer: Callable[[Solution], object],
    *,
    seconds_each: float,
    patience: int,
) -> Solution:
    """Goes on until `patience` solves in a row gain next to nothing."""
    sign, idle = -1 if program.maximise else 1, 0
    for turn in range(10**9 if neighbourhoods else 0):
        if search.over or idle >= patience:
            break
        assert best.values is not None
        around, began = neighbourhoods[turn % len(neighbourhoods)], search.clock.seconds
        size = min(round(around.size), around.largest)
        held = np.flatnonzero(~around.free(best, size))
        found = solver.solve(
            program.fixed(held, best.values[held]),
            search,
            seconds=seconds_each,
            gap=min(search.target_gap, 1e-3) / 10,
            hint=best.values,
            highs=solver.LEAN,
        )
        gain = sign * (best.objective - found.objective) if found.found else 0.0
        idle = 0 if gain > 1e-5 * abs(best.objective) else idle + 1
        if gain > 0:
            offer(best := found)
        search.step()
        if found.status == "optimal" and not len(held):
            break
        if found.status != "optimal":
            around.size = max(1.0, 0.75 * around.size)
        elif search.clock.seconds - began < seconds_each / 2:
            around.size = min(1.15 * around.size, around.largest)
    return best
