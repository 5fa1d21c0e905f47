"""The whole livestock model, handed to an OR-Tools solver."""

from collections.abc import Sequence

from chainwright.optimize.search import Search
from chainwright.planners.livestock.data import Livestock
from chainwright.planners.livestock.model import LivestockModel
from chainwright.planners.options import Options
from chainwright.planners.plain import solve_plain


def solve(data: Livestock, search: Search, options: Options) -> None:
    solve_plain(lambda: LivestockModel(data), search, options.backend)


def build(data: Livestock, search: Search) -> LivestockModel:
    return LivestockModel(data)


def axes(data: Livestock) -> dict[str, Sequence[str]]:
    return {"farm": data.farms, "feed": data.feeds, "period": data.calendar.labels}
