"""Distribution's own method: prices give the bound, and point to a small model that gives the plan."""

from chainwright.optimize.search import Search
from chainwright.optimize.solver import warm_up
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.model import DistributionModel
from chainwright.planners.options import Options
from chainwright.planners.plain import solve_plain

# In possible shipments. The plain model of a tiny network is solved before the kernels could be
# loaded, and that of a middling one closes the last of the gap, which prices cannot.
_TINY, _MIDDLING = 2000, 200_000


def solve(data: Distribution, search: Search, options: Options) -> None:
    if data.shipments <= _TINY or not data.plants or not data.demand.any():
        solve_plain(lambda: DistributionModel(data), search)
    else:
        solve_by_prices(data, search)


def solve_by_prices(data: Distribution, search: Search) -> None:
    warm_up(min(2, search.threads))
    from chainwright.planners.distribution.planning import Planning
    from chainwright.planners.priced import plan_and_prove

    plan_and_prove(Planning(data, search), search, fits_solver=data.shipments <= _MIDDLING)
