"""Plans from the core of a network: the sites and lanes that the relaxation's prices favour."""

import numpy as np

from chainwright.arrays import Bools
from chainwright.optimize import solver
from chainwright.optimize.dual_tree import Node
from chainwright.optimize.neighbourhoods import Neighbourhood, improve
from chainwright.optimize.program import Solution
from chainwright.optimize.search import Search
from chainwright.planners.distribution.model import DistributionModel, Scope
from chainwright.planners.distribution.relaxation import Relaxation

_SECONDS_EACH = 2.0
_QUICK_TO_SOLVE = 20_000  # variables


class Core:
    """The model on some of the lanes, with the choices that a node has decided."""

    def __init__(self, relaxation: Relaxation, node: Node, scope: Scope, search: Search) -> None:
        self._node, self._search = node, search
        self._random = np.random.default_rng([search.seed, search.iteration])
        self._net_costs = relaxation.net_costs(node.ascent.prices)
        self._model = model = DistributionModel(relaxation.data, scope)
        self._columns = relaxation.join(model.opened, model.used, model.runs)
        decided = node.lower == node.upper
        self._program = model.program().fixed(self._columns[decided], node.lower[decided])
        self._free = ~decided & (self._columns >= 0)
        self._next_period = 0

    def _offer(self, solution: Solution) -> None:
        if solution.found:
            self._search.offer(solution.objective, lambda: self._model.tables(solution))

    def choices(self, solution: Solution) -> Bools:
        return solution[self._columns] > 0.5

    def plan(self, choices: Bools) -> Solution:
        """The best flows under these choices, with those added that it takes to meet the demand."""
        solution = self._solve(self._free, choices)
        if solution.status == "infeasible":
            mended = self._solve(self._free & choices, choices)
            if mended.found:
                solution = self._solve(self._free, mended[self._columns] > 1e-7)
        self._offer(solution)
        return solution

    def _solve(self, held: Bools, choices: Bools) -> Solution:
        """The choices that are not held may be fractions."""
        program = self._program.fixed(self._columns[held], choices[held])
        return solver.solve(program.relaxed(), self._search)

    def improve(self, start: Solution, sweeps: int) -> Solution:
        """Goes on until about this many sweeps over the horizon have brought nothing."""
        model, periods = self._model, self._model.data.periods
        around = [Neighbourhood(self._some_periods, 2, periods)] if periods > 2 else []
        if not around or model.size < _QUICK_TO_SOLVE or self._free[: len(model.opened)].any():
            around.append(Neighbourhood(self._some_sites, 15, int(self._free.sum())))
        patience = sweeps * max(3, periods // 2)
        return improve(
            self._program,
            start,
            around,
            self._search,
            self._offer,
            seconds_each=_SECONDS_EACH,
            patience=patience,
        )

    def _some_periods(self, _: Solution, length: int) -> Bools:
        model, periods = self._model, self._model.data.periods
        first = min(self._next_period, periods - length)
        overlap = int(self._random.integers(2)) if length > 2 else 1
        self._next_period = 0 if first + length >= periods else first + max(1, length - overlap)
        free = np.zeros(model.size + 1, dtype=bool)
        for columns in (model.inbound, model.outbound, model.direct, model.short, model.runs):
            free[columns[..., first : first + length]] = True
        free[model.stock] = free[model.used] = True
        return free[:-1]

    def _some_sites(self, best: Solution, count: int) -> Bools:
        """All flows, and a sample of the choices that are likeliest to be wrong."""
        chosen, model = self.choices(best), self._model
        room = max(best.objective - self._node.ascent.bound, 1e-9 * abs(best.objective), 1e-300)
        near = np.exp(np.clip(np.where(chosen, 1, -1) * self._net_costs / (0.2 * room), -30, 0))
        odds = np.where(
            self._free,
            np.abs(self._node.ascent.choices - chosen) + 0.5 * near + 0.2 * chosen + 1e-3,
            0.0,
        )
        odds[len(model.opened) :][: len(model.used)] = 0.0
        held = self._columns[np.argsort(-odds / self._random.exponential(size=len(odds)))[count:]]
        free = np.ones(model.size + 1, dtype=bool)
        free[held], free[model.used] = False, True
        return free[:-1]
