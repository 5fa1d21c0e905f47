"""The paper's method: price the budget, and decide year by year, the supply side first.

Each year is decided alone and on merged data, so no value here is a bound.
"""

import numpy as np

from chainwright.optimize.search import Search
from chainwright.optimize.subgradient import Subgradient
from chainwright.planners.expansion import mip
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.lagrangian.sweep import Sweep
from chainwright.planners.expansion.operating import stand_still
from chainwright.planners.options import Options

_ITERATIONS = 10
_LEAST_GAIN = 0.01
_AGILITY = 0.5


def solve(data: Expansion, search: Search, options: Options) -> None:
    steps = Subgradient(np.zeros(data.years), step=_AGILITY, patience=2)
    best, prices = -np.inf, steps.multipliers
    stand_still(data, search)
    for iteration in range(search.iterations or _ITERATIONS):
        # Counted late, so that the last pass is still within the last iteration.
        if iteration:
            search.step()
        began, sweep = search.clock.seconds, Sweep(data, search, steps.multipliers)
        if (value := sweep.run(vacant=False)) is None:
            break
        gain = value - best
        if gain > 0:
            best, prices = value, steps.multipliers
        time_for_two = search.seconds_left > 2.5 * (search.clock.seconds - began)
        if gain < _LEAST_GAIN * abs(value) or not time_for_two:
            break
        if not steps.update(-value - sweep.shortfall.sum(), sweep.shortfall, -best):
            break
    Sweep(data, search, prices).run(vacant=True)
    if not search.has_plan and not search.over:
        # Where duties leave little room, only a view of all years finds a plan, or shows there is none.
        mip.solve(data, search, options)
    search.step()
