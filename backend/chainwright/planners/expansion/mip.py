"""The whole expansion model, handed to an OR-Tools solver."""

from chainwright.optimize.search import Search
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.model import ExpansionModel
from chainwright.planners.options import Options
from chainwright.planners.plain import solve_plain


def solve(data: Expansion, search: Search, options: Options) -> None:
    solve_plain(lambda: ExpansionModel(data), search, options.backend)
