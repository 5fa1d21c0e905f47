"""The paper's first yardstick: a genetic algorithm picks the sites, and an LP their flows."""

from chainwright.arrays import Ints
from chainwright.optimize.search import Search
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.genetic.decoder import Decoder
from chainwright.planners.distribution.genetic.population import Population, iterations
from chainwright.planners.distribution.genetic.projection import Projection
from chainwright.planners.options import Options

_GENERATIONS = 10


def solve(data: Distribution, search: Search, options: Options) -> None:
    decoder = Decoder(data, search)
    projection, population = Projection(decoder), Population(decoder)

    def fitness(genes: Ints) -> float:
        return min(decoder.score(genes, decoder.unpriced), projection.cost(genes, decoder.unpriced))

    projection.ensure_plan()
    population.rescore(fitness)
    for _ in iterations(search):
        population.breed(fitness, _GENERATIONS)
