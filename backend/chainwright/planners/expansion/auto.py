"""Expansion's own method: prices give the bound, and guide a plan that is built year by year."""

from chainwright.optimize.search import Search
from chainwright.optimize.solver import warm_up
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.model import ExpansionModel
from chainwright.planners.expansion.operating import stand_still
from chainwright.planners.options import Options
from chainwright.planners.plain import solve_plain

# In possible shipments. The plain model of a tiny network is solved before the kernels could be
# loaded, and that of a middling one closes the last of the gap, which prices cannot.
_TINY, _MIDDLING = 300, 20_000
_MOST_OPTIONS = 12  # of one facility: the relaxation goes through every set of them


def solve(data: Expansion, search: Search, options: Options) -> None:
    has_trade = data.plants and data.warehouses and data.demand.any()
    if (
        data.shipments <= _TINY
        or not has_trade
        or data.facilities.has_option.sum(axis=1).max() > _MOST_OPTIONS
    ):
        solve_plain(lambda: ExpansionModel(data), search)
    else:
        solve_by_prices(data, search)


def solve_by_prices(data: Expansion, search: Search) -> None:
    warm_up(min(2, search.threads))
    from chainwright.planners.expansion.planning import Planning
    from chainwright.planners.priced import plan_and_prove

    stand_still(data, search)
    plan_and_prove(Planning(data, search), search, fits_solver=data.shipments <= _MIDDLING)
