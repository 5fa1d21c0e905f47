"""The whole sustainable model, handed to an OR-Tools solver."""

from chainwright.optimize.search import Search
from chainwright.planners.options import Options
from chainwright.planners.plain import solve_plain
from chainwright.planners.sustainable.ceilings import build_model
from chainwright.planners.sustainable.data import Sustainable


def solve(data: Sustainable, search: Search, options: Options) -> None:
    solve_plain(lambda: build_model(data, search), search, options.backend)
