"""The paper's Lagrangian relaxation: the farms and the mill plan apart, with a price on feed."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from chainwright.optimize import solver
from chainwright.optimize.model import Model
from chainwright.optimize.search import Search
from chainwright.optimize.subgradient import Subgradient
from chainwright.planners.livestock.batches import offer_by_solver
from chainwright.planners.livestock.data import Livestock
from chainwright.planners.livestock.model import Farms, Mill, most_eaten
from chainwright.planners.options import Options

_ITERATIONS = 500
_FEWEST_ITERATIONS = 12  # no subproblem may take so long that fewer fit in the time limit


def solve(data: Livestock, search: Search, options: Options) -> None:
    solver.warm_up(min(2, search.threads))
    farm_model, mill_model, herds_eat = Model(), Model(), data.herds_eat.sum(axis=0)
    farms, mill = Farms(farm_model, data), Mill(mill_model, data, herds_eat, most_eaten(data))
    farm_program, mill_program = farm_model.program(), mill_model.program()
    eaten_per_head = data.eaten(np.eye(data.periods))  # by start, feed and period
    prices = Subgradient(np.zeros_like(herds_eat), step=2.0, patience=5, signed=True)
    seconds, tried, last = search.seconds_left / _FEWEST_ITERATIONS, set(), None

    with ThreadPoolExecutor(min(2, search.threads)) as threads:
        for _ in range(options.iterations or _ITERATIONS):
            price = prices.multipliers
            herd_cost = data.capacity[:, None] * np.tensordot(eaten_per_head, price, 2)
            buying = replace(
                farm_program.charged(farms.starts, herd_cost),
                offset=float((price * herds_eat).sum()),
            )
            selling = threads.submit(
                solver.solve, mill_program.charged(mill.eaten, -price), search, seconds=seconds
            )
            bought = threads.submit(
                solver.solve, buying, search, seconds=seconds, hint=last
            ).result()
            sold = selling.result()
            if "infeasible" in (bought.status, sold.status):
                search.prove_infeasible()
            if not (bought.found and sold.found):
                if search.over:
                    return
                seconds *= 2
                continue
            starts, last = bought[farms.starts] > 0.5, bought.values
            if starts.tobytes() not in tried:
                tried.add(starts.tobytes())
                offer_by_solver(data, search, starts)
            if bought.bound is not None and sold.bound is not None:
                search.prove(bought.bound + sold.bound)
            search.step()
            unmade = herds_eat + data.eaten(data.capacity @ starts) - sold[mill.eaten]
            if search.over or not prices.update(
                bought.objective + sold.objective, unmade, search.best
            ):
                return
