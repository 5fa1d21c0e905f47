"""A population that breeds one child a generation."""

from collections.abc import Callable, Iterator

import numpy as np

from chainwright.arrays import Ints
from chainwright.optimize.search import Search
from chainwright.planners.distribution.genetic.chromosomes import offspring
from chainwright.planners.distribution.genetic.decoder import Decoder

_SIZE = 50
_ITERATIONS = 100

Fitness = Callable[[Ints], float]


def iterations(search: Search) -> Iterator[int]:
    """Counts a method's iterations, until the search is over."""
    for iteration in range(search.iterations or _ITERATIONS):
        if search.over:
            return
        yield iteration
        search.step()


class Population:
    def __init__(self, decoder: Decoder) -> None:
        self._search, self._edges = decoder.search, decoder.encoding.edges
        self.random = random = np.random.default_rng(decoder.search.seed)
        # The first member may use every site, and so is the likeliest to give a plan at once.
        shares = [(1.0, 1.0), *random.uniform((0.5, 0.1), 1.0, (_SIZE - 1, 2))]
        self.members = np.array([decoder.encoding.drawn(random, *share) for share in shares])
        self.costs = np.full(_SIZE, np.inf)
        self.rescore(lambda genes: decoder.score(genes, decoder.unpriced))

    @property
    def best(self) -> Ints:
        return self.members[self.costs.argmin()].copy()

    def rescore(self, fitness: Fitness) -> None:
        """From the best member down, in case time runs out."""
        for member in self.costs.argsort(kind="stable"):
            if self._search.over:
                return
            self.costs[member] = fitness(self.members[member])

    def breed(self, fitness: Fitness, generations: int) -> None:
        """A child takes the place of the worst member, unless another already has its cost."""
        for _ in range(generations):
            if self._search.over:
                return
            child = offspring(self.members, self.costs, self._edges, self.random)
            cost, worst = fitness(child), self.costs.argmax()
            if cost < self.costs[worst] and np.abs(self.costs - cost).min() > 1e-9 * cost:
                self.members[worst], self.costs[worst] = child, cost
