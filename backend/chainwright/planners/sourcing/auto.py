"""Sourcing's own method: it branches on the contracts alone, and ships by a transport kernel."""

import math

from chainwright.optimize.search import Search
from chainwright.planners.options import Options
from chainwright.planners.sourcing import mip
from chainwright.planners.sourcing.data import Sourcing

# Up to this many shipments, the plain model is solved before the kernels could even be loaded.
_TINY = 1000
_FEW_MARKETS = 3


def solve(data: Sourcing, search: Search, options: Options) -> None:
    if math.prod(data.shape) <= _TINY:
        mip.solve(data, search, Options())
    else:
        branch_on_contracts(data, search)


def branch_on_contracts(data: Sourcing, search: Search) -> None:
    from chainwright.planners.sourcing.price_tree import PriceTree
    from chainwright.planners.sourcing.shipping import Shipper

    shipper = Shipper(data, search)
    has_terms = data.min_order.any() or data.max_contracts < len(data.farms)
    few_markets = len(data.scenarios) * len(data.products) <= _FEW_MARKETS
    if (
        few_markets
        and not has_terms
        and data.demand.any()
        and shipper.cost(shipper.may_contract) < math.inf
    ):
        PriceTree(shipper, search).solve()
    else:  # a cut serves every node, so it pays to work it out over many scenarios
        shipper.branch_and_cut()
