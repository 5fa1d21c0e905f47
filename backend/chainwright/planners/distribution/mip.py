"""The whole distribution model, handed to an OR-Tools solver."""

from collections.abc import Sequence

from chainwright.optimize.search import Search
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.model import DistributionModel
from chainwright.planners.options import Options
from chainwright.planners.plain import solve_plain


def solve(data: Distribution, search: Search, options: Options) -> None:
    solve_plain(lambda: DistributionModel(data), search, options.backend)


def build(data: Distribution, search: Search) -> DistributionModel:
    return DistributionModel(data)


def axes(data: Distribution) -> dict[str, Sequence[str]]:
    return {
        "plant": data.plants,
        "warehouse": data.warehouses,
        "customer": data.customers,
        "product": data.products,
        "period": data.calendar.labels,
    }
