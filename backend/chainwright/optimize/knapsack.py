"""The covering knapsack problem, by depth-first branch and bound."""

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.optimize.kernels import kernel

_KNAPSACK_NODES = 5000


@kernel
def cheapest_cover(cost: Floats, size: Floats, needed: float, chosen: Bools) -> float:
    """Adds to `chosen` the cheapest items whose sizes reach `needed`. Returns a bound on their cost.

    Items of infinite cost or no size are out. The bound is exact unless the search is cut short.
    """
    if needed <= 0:
        return 0.0
    items = np.flatnonzero((cost < np.inf) & (size > 0))
    items = items[np.argsort(cost[items] / size[items])]
    count = len(items)
    sizes, costs = np.zeros(count + 1), np.zeros(count + 1)
    for k in range(count):
        sizes[k + 1], costs[k + 1] = sizes[k] + size[items[k]], costs[k] + cost[items[k]]
    best, root = np.inf, np.inf
    path, kept, depth, length = np.empty(count, np.int64), np.empty(count, np.int64), 0, 0
    start, left, spent = 0, needed, 0.0
    for node in range(_KNAPSACK_NODES + 1):
        if sizes[count] - sizes[start] >= left:
            last = start
            while sizes[last + 1] - sizes[start] < left:
                last += 1
            rest, before = left - sizes[last] + sizes[start], spent + costs[last] - costs[start]
            bound = before + rest * cost[items[last]] / size[items[last]]
            root = bound if node == 0 else root
            if bound < best * (1 - 1e-12):
                for k in range(start, last):
                    path[depth] = k
                    depth += 1
                if before + cost[items[last]] < best:
                    best, length = before + cost[items[last]], depth + 1
                    kept[:depth] = path[:depth]
                    kept[depth] = last
                start, left, spent = last + 1, rest, before
                continue
        if depth == 0:
            root = best
            break
        depth -= 1
        start = path[depth] + 1
        left, spent = left + size[items[start - 1]], spent - cost[items[start - 1]]
    for k in range(length):
        chosen[items[kept[k]]] = True
    return root
