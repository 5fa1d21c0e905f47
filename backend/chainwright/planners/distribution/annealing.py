"""The paper's second yardstick: simulated annealing, from the best of a first population."""

from chainwright.optimize.search import Search
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.genetic.chromosomes import mutated
from chainwright.planners.distribution.genetic.decoder import Decoder
from chainwright.planners.distribution.genetic.population import Population, iterations
from chainwright.planners.distribution.genetic.projection import Projection
from chainwright.planners.options import Options

_MOVES = 300  # at each temperature
_TEMPERATURES = 100  # after which it heats up again
# The paper cools from 1,000 to 0.15. Here heat is a share of the cost, so any currency will do.
_HOTTEST = 0.005
_COOLING = (0.15 / 1000) ** (1 / _TEMPERATURES)


def solve(data: Distribution, search: Search, options: Options) -> None:
    decoder = Decoder(data, search)
    population = Population(decoder)
    genes, cost, random = population.best, population.costs.min(), population.random
    if not search.has_plan:
        Projection(decoder).ensure_plan()
    for iteration in iterations(search):
        temperature = _HOTTEST * cost * _COOLING ** (iteration % _TEMPERATURES)
        # A rise of d is accepted with the chance exp(-d / temperature).
        for tolerated in random.exponential(temperature, _MOVES):
            if search.over:
                return
            neighbour = mutated(genes, decoder.encoding.edges, random)
            if (found := decoder.score(neighbour, decoder.unpriced)) <= cost + tolerated:
                genes, cost = neighbour, found
