"""The priority encoding, and the genetic operators on it.

A chromosome is a row of segments, each a permutation of priorities: one for the plants of each
period, one for the warehouses, and one for the customers. A segment of sites has a blank gene for
each site, and a site may be used if its priority is in the upper half. So a swap with a blank opens
or closes a site, and no operator can make a chromosome that needs repair.
"""

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.optimize.kernels import kernel
from chainwright.planners.distribution.data import Distribution

_CROSSOVER, _MUTATION = 0.9, 0.15


class Encoding:
    def __init__(self, data: Distribution) -> None:
        self._data = data
        self._sites = [len(data.plants)] * data.periods + [len(data.warehouses)]
        lengths = [2 * count for count in self._sites] + [len(data.customers)]
        self.edges: Ints = np.cumsum([0, *lengths])

    def drawn(self, random: np.random.Generator, plants: float, warehouses: float) -> Ints:
        """A random chromosome that allows about these shares of the plants and the warehouses."""
        segments = []
        shares = [plants] * self._data.periods + [warehouses]
        for count, share in zip(self._sites, shares, strict=True):
            allowed = random.random(count) < share
            keys = np.concatenate([allowed, ~allowed]) + random.random(2 * count)
            segments.append(keys.argsort().argsort())
        return np.concatenate([*segments, random.permutation(len(self._data.customers))])

    def read(self, genes: Ints) -> tuple[Bools, Bools, Ints]:
        """The runs by period and plant, the open warehouses, and the customers in serving order."""
        data, (warehouses_at, customers_at) = self._data, self.edges[-3:-1]
        plants, warehouses = len(data.plants), len(data.warehouses)
        runs = genes[:warehouses_at].reshape(data.periods, -1)[:, :plants] >= plants
        opened = genes[warehouses_at : warehouses_at + warehouses] >= warehouses
        return runs, opened | data.warehouse_forced, (-genes[customers_at:]).argsort()


@kernel
def _below(count: int, random: np.random.Generator) -> int:
    return int(random.random() * count)


@kernel
def _swap(segment: Ints, of_sites: bool, random: np.random.Generator) -> None:
    half = len(segment) // 2
    if half == 0:
        return
    first = _below(half if of_sites else len(segment), random)
    second = _below(len(segment), random)
    # Two priorities of the same half would allow the same sites as before.
    while of_sites and (segment[first] >= half) == (segment[second] >= half):
        second = _below(len(segment), random)
    segment[first], segment[second] = segment[second], segment[first]


@kernel
def mutated(genes: Ints, edges: Ints, random: np.random.Generator) -> Ints:
    """A swap in each stage that a random mask picks: plants, warehouses, customers."""
    child, periods = genes.copy(), len(edges) - 3
    mask = 1 + _below(7, random)
    for stage, segment in enumerate((_below(periods, random), periods, periods + 1)):
        if mask >> stage & 1:
            _swap(child[edges[segment] : edges[segment + 1]], stage < 2, random)
    return child


@kernel
def crossed(mother: Ints, father: Ints, edges: Ints, random: np.random.Generator) -> Ints:
    """Each segment whole from either parent, with equal chance."""
    child = mother.copy()
    for segment in range(len(edges) - 1):
        if random.random() < 0.5:
            for gene in range(edges[segment], edges[segment + 1]):
                child[gene] = father[gene]
    return child


@kernel
def roulette(costs: Floats, random: np.random.Generator) -> int:
    """A member, with a chance in proportion to what it saves on the dearest."""
    dearest, wheel = costs.max(), 0.0
    for cost in costs:
        wheel += dearest - cost
    spin = random.random() * wheel
    for member in range(len(costs)):
        spin -= dearest - costs[member]
        if spin < 0:
            return member
    return _below(len(costs), random)


@kernel
def offspring(members: Ints, costs: Floats, edges: Ints, random: np.random.Generator) -> Ints:
    mother, father = members[roulette(costs, random)], members[roulette(costs, random)]
    child = crossed(mother, father, edges, random) if random.random() < _CROSSOVER else mother
    # A parent's twin would waste its evaluation, so it always mutates.
    twin = np.array_equal(child, mother) or np.array_equal(child, father)
    return mutated(child, edges, random) if twin or random.random() < _MUTATION else child
