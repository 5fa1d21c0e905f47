"""The whole livestock model, handed to an OR-Tools solver."""

from chainwright.optimize.search import Search
from chainwright.planners.livestock.data import Livestock
from chainwright.planners.livestock.model import LivestockModel
from chainwright.planners.options import Options
from chainwright.planners.plain import solve_plain


def solve(data: Livestock, search: Search, options: Options) -> None:
    solve_plain(lambda: LivestockModel(data), search, options.backend)
