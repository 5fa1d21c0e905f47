"""The whole sourcing model, handed to an OR-Tools solver."""

from chainwright.optimize.search import Search
from chainwright.optimize.solver import solve_whole, warm_up
from chainwright.planners.options import Options
from chainwright.planners.sourcing.data import Sourcing
from chainwright.planners.sourcing.model import SourcingModel


def solve(data: Sourcing, search: Search, options: Options) -> None:
    warm_up()
    model = SourcingModel(data, split=options.form == "split")
    hint = model.hint_from(search.start)
    solve_whole(model.program(), search, model.tables, backend=options.backend, hint=hint)
