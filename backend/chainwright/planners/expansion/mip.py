"""The whole expansion model, handed to an OR-Tools solver."""

from collections.abc import Sequence

from chainwright.optimize.search import Search
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.model import ExpansionModel
from chainwright.planners.options import Options
from chainwright.planners.plain import solve_plain


def solve(data: Expansion, search: Search, options: Options) -> None:
    solve_plain(lambda: ExpansionModel(data), search, options.backend)


def build(data: Expansion, search: Search) -> ExpansionModel:
    return ExpansionModel(data)


def axes(data: Expansion) -> dict[str, Sequence[str]]:
    years = [str(year) for year in range(1, data.years + 1)]
    return {
        "plant": data.plants,
        "warehouse": data.warehouses,
        "customer": data.customers,
        "product": data.products,
        "period": data.calendar.labels,
        "supplier": data.suppliers,
        "raw": data.raws,
        "site": data.facilities.names,
        "option": data.facilities.options,
        "year": years,
        "later_year": years[1:],
    }
