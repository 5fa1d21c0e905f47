"""The whole sourcing model, handed to an OR-Tools solver."""

from collections.abc import Sequence

from chainwright.optimize.search import Search
from chainwright.planners.options import Options
from chainwright.planners.plain import solve_plain
from chainwright.planners.sourcing.data import Sourcing
from chainwright.planners.sourcing.model import SourcingModel


def solve(data: Sourcing, search: Search, options: Options) -> None:
    solve_plain(lambda: SourcingModel(data, split=options.form == "split"), search, options.backend)


def build(data: Sourcing, search: Search) -> SourcingModel:
    return SourcingModel(data)


def axes(data: Sourcing) -> dict[str, Sequence[str]]:
    return {
        "scenario": data.scenarios,
        "product": data.products,
        "farm": data.farms,
        "customer": data.customers,
        "copy": ["all"],
    }
