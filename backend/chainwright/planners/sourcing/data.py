"""A sourcing network as arrays. Axes run scenario, product, farm, customer."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.wording import Units


@dataclass(frozen=True)
class Sourcing:
    farms: list[str]
    customers: list[str]
    products: list[str]
    scenarios: list[str]
    units: Units
    has_scenarios: bool
    probability: Floats  # scenario
    cost_factor: Floats  # scenario
    contract_cost: Floats  # farm
    must_contract: Bools  # farm
    may_contract: Bools  # farm
    quality_cost: Floats  # farm, per unit
    harvest: Floats  # scenario, product, farm
    min_order: Floats  # scenario, product, farm; never above the harvest
    price: Floats  # scenario, product, farm
    demand: Floats  # scenario, product, customer
    shortage_cost: Floats  # scenario, product, customer; infinite where demand must be met
    # Infinite where there is no lane. Of length 1 along scenario or product if it is the same.
    lane_cost: Floats
    max_contracts: int
    max_share: float

    @property
    def shape(self) -> tuple[int, int, int, int]:
        return len(self.scenarios), len(self.products), len(self.farms), len(self.customers)

    @cached_property
    def required(self) -> Floats:
        """The demand that may not go unmet."""
        return np.where(np.isinf(self.shortage_cost), self.demand, 0.0)

    @cached_property
    def usable_harvest(self) -> Floats:
        """The harvest, or what a farm's lanes can take if that is less. Always finite."""
        reach = np.isfinite(self.lane_cost) @ self.demand[..., None]
        return np.minimum(self.harvest, self.max_share * reach[..., 0])

    def only(self, scenarios: Ints) -> "Sourcing":
        """The network with some scenarios alone, and their probabilities made to sum to 1."""
        weights = self.probability[scenarios]
        weights = weights if weights.any() else np.ones(len(scenarios))
        return replace(
            self,
            scenarios=[self.scenarios[s] for s in scenarios],
            probability=weights / weights.sum(),
            cost_factor=self.cost_factor[scenarios],
            harvest=self.harvest[scenarios],
            min_order=self.min_order[scenarios],
            price=self.price[scenarios],
            demand=self.demand[scenarios],
            shortage_cost=self.shortage_cost[scenarios],
            lane_cost=self.lane_cost[scenarios] if len(self.lane_cost) > 1 else self.lane_cost,
        )
