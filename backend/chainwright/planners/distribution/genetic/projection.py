"""The best flows for a chromosome's sites, from a linear programme."""

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.optimize.program import Solution
from chainwright.optimize.solver import solve, warm_up
from chainwright.planners.distribution.genetic.decoder import Decoded, Decoder
from chainwright.planners.distribution.model import DistributionModel, Scope

# Beyond the lanes that the decoder used, each destination is offered this many origins.
_NEAREST = 4


def _nearest(cost: Floats, usable: Bools) -> Bools:
    ranks = np.where(usable, cost, np.inf).argsort(axis=0, kind="stable").argsort(axis=0)
    return usable & (ranks < _NEAREST)


class Projection:
    def __init__(self, decoder: Decoder) -> None:
        warm_up()
        self._decoder = decoder
        self._known: dict[bytes, float] = {}

    def cost(self, genes: Ints, prices: Floats) -> float:
        """Offers the plan too. Infinite if the sites cannot meet the demand."""
        plan = self._decoder.decode(genes, prices, with_flows=True)
        sites = np.packbits(np.append(plan.runs, plan.opened)).tobytes()
        if sites not in self._known:
            self._known[sites] = self._solve(plan)
        return self._known[sites]

    def _solve(self, plan: Decoded) -> float:
        data, search, flows = self._decoder.data, self._decoder.search, plan.flows
        running, opened = (plan.runs[:, None] & data.can_make)[:, None], plan.opened[:, None, None]
        scope = Scope(
            running & opened,
            _nearest(data.outbound, opened[..., None]) | (flows.outbound > 0),
            _nearest(data.direct + data.unit_cost[:, None], running) | (flows.direct > 0),
        )
        model = DistributionModel(data, scope)
        program = model.program().fixed(model.runs, plan.runs).fixed(model.opened, plan.opened)
        program = program.fixed(model.used, plan.runs.any(axis=1) | data.plant_forced)
        return self._offer(model, solve(program, search))

    def ensure_plan(self) -> None:
        """Greedy routes can fail on a tight network. The whole model then gives a first plan."""
        search = self._decoder.search
        if not search.has_plan and not search.over:
            model = DistributionModel(self._decoder.data)
            solution = solve(model.program(), search, gap=1.0)
            if solution.status == "infeasible":
                search.prove_infeasible()
            self._offer(model, solution)

    def _offer(self, model: DistributionModel, solution: Solution) -> float:
        if not solution.found:
            return np.inf
        self._decoder.search.offer(solution.objective, lambda: model.tables(solution))
        return solution.objective
