"""The whole sustainable model, handed to an OR-Tools solver."""

from collections.abc import Sequence
from itertools import compress

from chainwright.optimize.search import Search
from chainwright.planners.options import Options
from chainwright.planners.plain import solve_plain
from chainwright.planners.sustainable.ceilings import build_model
from chainwright.planners.sustainable.data import Sustainable
from chainwright.planners.sustainable.model import SustainableModel


def solve(data: Sustainable, search: Search, options: Options) -> None:
    solve_plain(lambda: build_model(data, search), search, options.backend)


def build(data: Sustainable, search: Search) -> SustainableModel:
    return build_model(data, search)


def axes(data: Sustainable) -> dict[str, Sequence[str]]:
    sites, modes, lanes = data.sites.names, data.modes.names, data.lanes
    ends = zip(lanes.origin, lanes.destination, lanes.mode, strict=True)
    return {
        "site": sites,
        "hub": list(compress(sites, ~data.sites.of("supplier", "customer"))),
        "lane": [f"{sites[start]}.{sites[end]}.{modes[mode]}" for start, end, mode in ends],
        "product": data.products.names,
        "technology": data.technologies.names,
        "mode": modes,
        "period": data.calendar.labels,
    }
