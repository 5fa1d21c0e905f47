"""The paper's parallel Lagrangian decomposition.

Each cluster of scenarios chooses its own contracts. The cycle of rows that makes them agree is
priced into the objective, and the prices follow the subgradient.
"""

from dataclasses import dataclass, replace

import numpy as np

from chainwright.arrays import Bools, Floats
from chainwright.optimize.crew import Crew
from chainwright.optimize.search import Search
from chainwright.optimize.subgradient import Subgradient
from chainwright.planners.options import Options
from chainwright.planners.sourcing.data import Sourcing
from chainwright.planners.sourcing.shipping import Shipper, needed_harvest
from chainwright.planners.sourcing.tables import contracts_in

_ITERATIONS = 100
_SCENARIOS_PER_CLUSTER = 2
_WORTH_A_PROCESS = 10_000  # shipments


@dataclass(frozen=True)
class _Wish:
    contracted: Bools | None  # None if the cluster has no plan
    cost: float
    bound: float


def _solve_cluster(search: Search, cluster: Sourcing, needed: tuple[Floats, Floats]) -> _Wish:
    search.threads, search.target_gap = 1, search.target_gap / 2
    Shipper(cluster, search, needed).branch_and_cut()
    if not search.has_plan:
        return _Wish(None, np.inf, np.inf if search.infeasible else search.bound)
    return _Wish(contracts_in(cluster, search.candidates[-1].tables()), search.best, search.bound)


def _candidates(wishes: Bools, weights: Floats) -> list[Bools]:
    """Contracts to try on all scenarios: each cluster's own, and the farms that most agree on."""
    support = weights @ wishes
    return [*wishes, wishes.max(axis=0), *(support >= level for level in np.unique(support)[1:])]


def solve(data: Sourcing, search: Search, options: Options) -> None:
    total = len(data.scenarios)
    count = min(total, options.clusters or -(-total // _SCENARIOS_PER_CLUSTER))
    clusters = [
        replace(data.only(scenarios), probability=data.probability[scenarios])
        for scenarios in np.array_split(np.arange(total), count)
    ]
    weights = np.array([cluster.probability.sum() for cluster in clusters])
    # Every cluster must contract enough harvest for all scenarios, or its bound starts far lower.
    needed = needed_harvest(data)
    shipper, tried = Shipper(data, search), set()
    shipper.cost(shipper.may_contract)
    steps = Subgradient(np.zeros((count, len(data.farms))), step=1.0, patience=3)

    size = min(search.threads, count) if shipper.lanes > _WORTH_A_PROCESS else 1
    with Crew(size, search) as crew:
        for _ in range(options.iterations or _ITERATIONS):
            prices = (
                weights[:, None] * data.contract_cost
                + steps.multipliers
                - np.roll(steps.multipliers, 1, axis=0)
            )
            calls = [
                (replace(cluster, contract_cost=price), needed)
                for cluster, price in zip(clusters, prices, strict=True)
            ]
            answers = [answer for answer in crew.map(_solve_cluster, calls) if answer]
            if any(answer.bound == np.inf for answer in answers):
                search.prove_infeasible()
            wishes = np.array([a.contracted for a in answers if a.contracted is not None])
            if len(wishes) < count:
                return
            for contracted in _candidates(wishes, weights):
                if contracted.tobytes() not in tried and not search.over:
                    tried.add(contracted.tobytes())
                    shipper.cost(contracted)
            # Each cluster's own bound, since its search may have stopped short.
            search.prove(sum(answer.bound for answer in answers))
            search.step()
            disagreement = wishes.astype(float) - np.roll(wishes, -1, axis=0)
            if search.over or not steps.update(
                sum(a.cost for a in answers), disagreement, search.best
            ):
                return
