"""Branch and bound on the contracts, bounded by prices on demand. Best with few scenarios."""

import heapq
import itertools
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.optimize.search import Search
from chainwright.planners.sourcing.price_kernels import Orders, ascend, choose, flipped_bounds
from chainwright.planners.sourcing.shipping import Shipper
from chainwright.planners.sourcing.transport import market_of

_ROOT_ROUNDS = 6
_ROOT_STEPS = 300
_NODE_STEPS = 100
_PACE = 0.1
_NODES_PER_THREAD = 4


@dataclass(frozen=True)
class _Node:
    bound: float
    lower: Bools
    upper: Bools
    prices: Floats


def _orders(shipper: Shipper) -> Orders:
    data = shipper.data
    scenario, product, customer = np.nonzero(data.demand > 0)
    size = data.demand[scenario, product, customer]
    weight = size * data.probability[scenario]
    unit_costs = [market_of(shipper.markets, *market).cost for market in np.ndindex(data.shape[:2])]
    market = scenario * len(data.products) + product
    unit_cost = np.array(unit_costs)[market, :, customer]
    farm = np.argsort(unit_cost, axis=1)
    unit_cost = np.take_along_axis(unit_cost, farm, axis=1)
    order, rank = np.nonzero(np.isfinite(unit_cost))
    harvest, needed = shipper.needed
    tightest = int(np.argmax(needed / np.maximum(harvest.sum(axis=1), 1e-9)))
    shortage = data.shortage_cost[scenario, product, customer]
    return Orders(
        market=market,
        size=size,
        shortage_cost=np.multiply(
            shortage, weight, out=shortage.copy(), where=np.isfinite(shortage)
        ),
        first_offer=np.searchsorted(order, np.arange(len(size) + 1)),
        offer_farm=farm[order, rank],
        offer_cost=unit_cost[order, rank] * weight[order],
        harvest=harvest,
        contract_cost=data.contract_cost,
        tightest=tightest,
        needed=float(needed[tightest] * (1 - 1e-12)),
        max_share=data.max_share,
    )


class PriceTree:
    """It needs a first plan in the search, to aim its steps at."""

    def __init__(self, shipper: Shipper, search: Search) -> None:
        self._shipper, self._search, self._orders = shipper, search, _orders(shipper)
        self._tried: set[bytes] = set()

    def solve(self) -> None:
        search, order = self._search, itertools.count()
        root = self._root()
        nodes, discarded = [(root.bound, next(order), root)], np.inf
        with ThreadPoolExecutor(search.threads) as threads:
            while nodes and not search.over:
                count = min(len(nodes), _NODES_PER_THREAD * search.threads)
                for children, least in threads.map(
                    self._explore, [heapq.heappop(nodes)[2] for _ in range(count)]
                ):
                    search.step()
                    discarded = min(discarded, least)
                    for child in children:
                        heapq.heappush(nodes, (child.bound, next(order), child))
                search.prove(min(discarded, nodes[0][0] if nodes else np.inf))

    def _root(self) -> _Node:
        orders, search = self._orders, self._search
        lower, upper = self._shipper.data.must_contract, self._shipper.may_contract
        prices = np.minimum(
            np.append(orders.offer_cost, 0.0)[orders.first_offer[:-1]], orders.shortage_cost
        )
        for _ in range(_ROOT_ROUNDS):
            bound, _, usage, chosen = ascend(
                orders, prices, lower, upper, search.best, search.cutoff, _ROOT_STEPS, _PACE
            )
            search.prove(bound)
            self._try(chosen)
            self._try_likeliest(usage, lower, upper)
            search.step()
            if search.over:
                break
        return _Node(search.bound, lower, upper, prices)

    def _try(self, contracted: Bools) -> None:
        if contracted.tobytes() not in self._tried:
            self._tried.add(contracted.tobytes())
            self._shipper.cost(contracted)

    def _try_likeliest(self, usage: Floats, lower: Bools, upper: Bools) -> None:
        chosen = np.zeros_like(lower)
        choose(self._orders, (0.5 - usage) * self._orders.contract_cost, lower, upper, chosen)
        self._try(chosen)

    def _explore(self, node: _Node) -> tuple[list[_Node], float]:
        """The node's children, and the least bound of what it leaves unsearched."""
        search, orders = self._search, self._orders
        if node.bound >= search.cutoff:
            return [], node.bound
        lower, upper, prices = node.lower.copy(), node.upper.copy(), node.prices.copy()
        target = search.best + 0.3 * (search.best - node.bound) + 1e-4 * search.best
        bound, worth, usage, chosen = ascend(
            orders, prices, lower, upper, target, search.cutoff, _NODE_STEPS, _PACE
        )
        if bound >= search.cutoff:
            return [], bound
        doubt = np.minimum(usage, 1 - usage)
        if search.iteration < 50 or search.iteration % 16 == 0 or doubt.sum() < 1:
            self._try_likeliest(usage, lower, upper)
        flipped = bound + flipped_bounds(orders, worth, lower, upper, chosen)
        settled = (flipped >= search.cutoff) & (lower != upper)
        lower[settled] = upper[settled] = chosen[settled]
        least, free = flipped[settled].min(initial=np.inf), np.flatnonzero(lower != upper)
        if not len(free):
            self._try(lower)
            return [], least
        farm = free[np.argmax(doubt[free] * (orders.contract_cost[free] + 1e-9 * search.best))]
        children = []
        for signed in (True, False):
            lower[farm] = upper[farm] = signed
            child_bound = max(node.bound, bound if signed == chosen[farm] else flipped[farm])
            children.append(_Node(child_bound, lower.copy(), upper.copy(), prices))
        return children, least
