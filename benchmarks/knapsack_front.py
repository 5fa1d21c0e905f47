"""The exact front of a multi-objective knapsack, by the engine that draws the planners' fronts."""

import numpy as np

from chainwright.arrays import Floats
from chainwright.optimize import solver
from chainwright.optimize.epsilon import Answer, Cell, EpsilonFront, Point
from chainwright.optimize.model import Model
from chainwright.optimize.search import Clock, Search


def exact_front(
    profits: Floats, sizes: Floats, room: Floats, threads: int = 2
) -> set[tuple[int, ...]]:
    """For whole profits: maximises each row of `profits` · x, with `sizes` · x ≤ `room`."""
    search = Search(Clock(np.inf), maximise=True, target_gap=0, threads=threads)

    def solve(cell: Cell[None]) -> Answer[None]:
        model = Model(maximise=True)
        taken = model.choices(True, cost=profits[cell.objective] + cell.bonus @ profits)
        model.add(model.at_most(room)[:, None], taken, sizes)
        model.add(model.at_least(np.ceil(cell.floors))[:, None], taken, profits)
        best = solver.solve(model.program(), search, highs=solver.LEAN)
        point = Point(profits @ best[taken].round(), None) if best.found else None
        return Answer(
            point, infeasible=best.status == "infeasible", proven=best.status == "optimal"
        )

    front = EpsilonFront(len(profits), solve, search)
    front.find_payoff(np.inf)
    # Every whole number is a level, and the bonus stays below one unit of the first objective.
    best, ranges = front.payoff.max(axis=0), np.maximum(np.ptp(front.payoff, axis=0), 1)
    bonus = 0.9 / (best[1:] / ranges[1:]).sum()
    front.fill([np.arange(top + 1) for top in best[1:]], spread=False, bonus=bonus)
    return {tuple(map(int, point.values)) for point in front.points}
