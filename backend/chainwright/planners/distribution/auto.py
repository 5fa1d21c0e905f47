"""The whole distribution model, handed to an OR-Tools solver."""

from chainwright.optimize.search import Search
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.model import DistributionModel
from chainwright.planners.options import Options
from chainwright.planners.plain import solve_plain


def solve(data: Distribution, search: Search, options: Options) -> None:
    solve_plain(lambda: DistributionModel(data), search, options.backend)
