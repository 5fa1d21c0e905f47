"""Distribution's own method: prices give the bound, and point to a small model that gives the plan."""

from functools import partial

from chainwright.optimize.search import Search
from chainwright.optimize.side_by_side import side_by_side
from chainwright.optimize.solver import warm_up
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.model import DistributionModel
from chainwright.planners.options import Options
from chainwright.planners.plain import solve_plain

# In possible shipments. The plain model of a tiny network is solved before the kernels could be
# loaded, and that of a middling one closes the last of the gap, which prices cannot.
_TINY, _MIDDLING = 2000, 200_000


def solve(data: Distribution, search: Search, options: Options) -> None:
    plain = partial(solve_plain, lambda: DistributionModel(data), search)
    if data.shipments <= _TINY or not data.plants or not data.demand.any():
        plain()
    else:
        solve_by_prices(data, search)


def solve_by_prices(data: Distribution, search: Search) -> None:
    warm_up(min(2, search.threads))
    from chainwright.planners.distribution.planning import Planning

    planning = Planning(data, search)

    def prove() -> None:
        if data.shipments > _MIDDLING:
            planning.tree.raise_bound()
            return
        planning.tree.raise_bound(seconds=min(search.seconds_left / 3, data.shipments / 4000))
        solve_plain(lambda: DistributionModel(data), search)

    side_by_side(search, planning.keep_planning, prove)
