"""MathFix: drop the ties between sites and their work, then settle the sites one by one.

Each iteration makes a plan from the relaxation, without the sites that it leaves idle. Then the
site that most breaks its ties is tried both open and closed, and the better goes on. The other is
set aside, to be taken up when a line of choices ends, so the best of those left is a bound.
"""

from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Floats
from chainwright.optimize import solver
from chainwright.optimize.program import Solution
from chainwright.optimize.search import Search
from chainwright.planners.options import Options
from chainwright.planners.sustainable.ceilings import build_model
from chainwright.planners.sustainable.data import Sustainable
from chainwright.planners.sustainable.restriction import Restriction
from chainwright.planners.sustainable.ties import Ties

_ITERATIONS = 30
_SLIGHT = 1e-6


@dataclass(frozen=True, eq=False)
class _Choice:
    settled: Floats  # by site: 1 if open, 0 if closed, and NaN if not yet decided
    relaxed: Solution


class _Fixing:
    def __init__(self, data: Sustainable, search: Search) -> None:
        model = build_model(data, search)
        program = model.program()
        self._search, self._used, self._sign = (
            search,
            model.variables.used,
            1 if model.maximise else -1,
        )
        self._ties = Ties(program, self._used)
        self.restriction = Restriction(model, program, search)
        self._waiting: list[_Choice] = []
        self._ended = -np.inf  # the most promise of any line of choices that is no longer waiting

    def run(self, iterations: int) -> None:
        search, start = self._search, np.where(self._ties.optional, np.nan, 1.0)
        following = self._relax([start], np.inf)
        for _ in range(iterations):
            self._waiting += following
            if not self._waiting or search.over:
                break
            search.prove(self._sign * max(self._ended, *map(self._promise, self._waiting)))
            hopeful = [choice for choice in following if search.improves(choice.relaxed.objective)]
            choice = max(hopeful or self._waiting, key=self._promise)
            if not search.improves(choice.relaxed.objective):
                break
            self._waiting.remove(choice)
            following = self._pursue(choice)
            search.step()

    def _promise(self, choice: _Choice) -> float:
        return self._sign * choice.relaxed.objective

    def _relax(self, settlements: list[Floats], promise: float) -> list[_Choice]:
        """Those that may have a plan. One that was not solved keeps the `promise` it came with."""
        choices = []
        for settled in settlements:
            undecided = np.isnan(settled)
            program = self._ties.loosened(undecided)
            program = program.fixed(self._used[~undecided], settled[~undecided])
            relaxed = solver.solve(program, self._search)
            if relaxed.status == "optimal":
                choices.append(_Choice(settled, relaxed))
            elif relaxed.status != "infeasible":
                self._ended = max(self._ended, promise)
        return choices

    def _pursue(self, choice: _Choice) -> list[_Choice]:
        """Makes a plan of a choice, and returns the two that follow from it, if any do."""
        in_use, excess = choice.relaxed[self._used], np.zeros(len(self._used))
        np.maximum.at(excess, self._ties.sites, self._ties.excess(choice.relaxed))
        idle = (np.maximum(in_use, excess) < _SLIGHT) & (choice.settled != 1)
        self.restriction.make_plan(choice.relaxed, idle)
        unsettled = np.where(np.isnan(choice.settled), excess + np.minimum(in_use, 1 - in_use), 0)
        if unsettled.max() < _SLIGHT:
            self.restriction.exhaust(choice.relaxed, idle)
            self._ended = max(self._ended, self._promise(choice))
            return []
        site = np.arange(len(unsettled)) == unsettled.argmax()
        both = [np.where(site, state, choice.settled) for state in (0.0, 1.0)]
        return self._relax(both, self._promise(choice))


def solve(data: Sustainable, search: Search, options: Options) -> None:
    solver.warm_up()
    fixing = _Fixing(data, search)
    fixing.run(options.iterations or _ITERATIONS)
    fixing.restriction.finish()
