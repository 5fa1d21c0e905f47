"""The paper's way from a relaxed solution to a plan: solve the model on the flows that it uses."""

from collections.abc import Iterator

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.optimize import solver
from chainwright.optimize.program import Program, Solution
from chainwright.optimize.search import Search
from chainwright.planners.sustainable.model import SustainableModel

_TRACE = 1e-6  # a flow below this is the solver's noise
_GAP = 2e-3  # the last whole trips cost far more time than they gain
_SHARE_OF_TIME = 1 / 3


class Restriction:
    def __init__(self, model: SustainableModel, program: Program, search: Search) -> None:
        self._model, self._program, self._search = model, program, search
        self._tried: set[bytes] = set()
        start = search.candidates[-1].tables() if search.candidates else None
        self._best: Floats | None = model.hint_from(start)

    def make_plan(self, relaxed: Solution, closed: Bools | None = None) -> None:
        """Tries the narrowest choice of flows that is new, and wider ones while there is no plan."""
        model, search, program = self._model, self._search, self._program
        flows = model.variables.flows
        if closed is not None:
            program = program.fixed(model.variables.used[closed], np.zeros(1))
        for allowed in self._choices(relaxed[flows] > _TRACE):
            choice = np.packbits(allowed).tobytes()
            if search.over or choice in self._tried:
                continue
            self._tried.add(choice)
            # Until there is a plan, nothing is a better use of the time.
            seconds = search.seconds_left * _SHARE_OF_TIME if search.has_plan else np.inf
            answer = solver.solve(
                program.fixed(flows[~allowed], np.zeros(1)),
                search,
                seconds=seconds,
                gap=max(search.target_gap / 2, _GAP),
                hint=self._best if closed is None else None,
                highs=solver.LEAN if self._best is not None else None,
                on_progress=self._keep,
            )
            if answer.status != "infeasible":
                return

    def exhaust(self, relaxed: Solution, closed: Bools | None = None) -> None:
        """Tries every choice that is left, for a relaxed solution that will not change again."""
        tried = -1
        while tried < len(self._tried):
            tried = len(self._tried)
            self.make_plan(relaxed, closed)

    def finish(self) -> None:
        """If no restriction had a plan, the whole model finds one or proves that there is none."""
        if not self._search.has_plan:
            solver.solve_whole(self._program, self._search, self._model.tables)

    def _keep(self, solution: Solution) -> None:
        if solution.found and self._search.offer(
            solution.objective, lambda: self._model.tables(solution)
        ):
            self._best = solution.values

    def _choices(self, flowing: Bools) -> Iterator[Bools]:
        """By lane, product and period: the paper's choice, then two that leave room to round."""
        data = self._model.data
        origin, destination, count = (
            data.lanes.origin,
            data.lanes.destination,
            len(data.sites.names),
        )
        yield flowing
        linked, carrying = np.zeros((count, count), dtype=bool), flowing.any(axis=(1, 2))
        linked[origin[carrying], destination[carrying]] = True
        busy = linked.any(axis=0) | linked.any(axis=1) | data.must_use
        for lanes in ((linked | linked.T)[origin, destination], busy[origin] & busy[destination]):
            yield np.broadcast_to(lanes[:, None, None], flowing.shape)
