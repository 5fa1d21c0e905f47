"""The paper's hybrid: a genetic algorithm inside a Lagrangian relaxation of plant capacity.

The relaxation is only solved for the best chromosome's sites, so its value is no bound.
"""

from functools import partial

import numpy as np

from chainwright.arrays import Floats, Ints
from chainwright.optimize.search import Search
from chainwright.optimize.subgradient import Subgradient
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.genetic.decoder import Decoder
from chainwright.planners.distribution.genetic.population import Population, iterations
from chainwright.planners.distribution.genetic.projection import Projection
from chainwright.planners.options import Options

_GENERATIONS = 300
_PRICE_STEPS = 20


def _repriced(decoder: Decoder, genes: Ints, prices: Floats) -> Floats:
    """Prices at which the chromosome's plants would keep to their capacity unforced."""
    capacity, target = decoder.data.plant_capacity, decoder.score(genes, prices)
    limited = decoder.encoding.read(genes)[0] & np.isfinite(capacity)
    steps, highest = Subgradient(prices, step=1.0, patience=3), -np.inf
    for _ in range(_PRICE_STEPS):
        plan = decoder.decode(genes, steps.multipliers, relaxed=True)
        excess = np.where(limited, plan.ledger.work - capacity, 0.0)
        value = plan.cost + float((steps.multipliers * excess).sum())
        if value > highest:
            highest, prices = value, steps.multipliers
        if decoder.search.over or not steps.update(value, excess, target):
            break
    return prices


def solve(data: Distribution, search: Search, options: Options) -> None:
    decoder = Decoder(data, search)
    projection, population, prices = Projection(decoder), Population(decoder), decoder.unpriced
    projection.ensure_plan()
    for _ in iterations(search):
        prices = _repriced(decoder, population.best, prices)
        fitness = partial(decoder.score, prices=prices)
        population.rescore(fitness)
        population.breed(fitness, _GENERATIONS)
        projection.cost(population.best, prices)
