"""MathLagr, the paper's Algorithm 1: subgradient prices on the ties between sites and their work."""

from dataclasses import replace

import numpy as np

from chainwright.optimize import solver
from chainwright.optimize.search import Search
from chainwright.optimize.subgradient import Subgradient
from chainwright.planners.options import Options
from chainwright.planners.sustainable.ceilings import build_model
from chainwright.planners.sustainable.data import Sustainable
from chainwright.planners.sustainable.restriction import Restriction
from chainwright.planners.sustainable.ties import Ties

_ITERATIONS = 30


def solve(data: Sustainable, search: Search, options: Options) -> None:
    solver.warm_up()
    model = build_model(data, search)
    program, sign = model.program(), -1.0 if model.maximise else 1.0
    ties, restriction = Ties(program, model.variables.used), Restriction(model, program, search)
    loose = ties.loosened(ties.optional)
    prices = Subgradient(np.zeros(len(ties.sites)), step=1.0, patience=3)
    for _ in range(options.iterations or _ITERATIONS):
        cost = loose.cost + sign * ties.penalty(prices.multipliers)
        relaxed = solver.solve(replace(loose, cost=cost), search)
        if relaxed.status == "infeasible":
            search.prove_infeasible()
        if relaxed.status != "optimal":
            break
        search.prove(relaxed.objective)
        restriction.make_plan(relaxed)
        search.step()
        if not prices.update(sign * relaxed.objective, ties.excess(relaxed), sign * search.best):
            restriction.exhaust(relaxed)
            break
    restriction.finish()
