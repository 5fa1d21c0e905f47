"""The sourcing model as a mixed-integer programme."""

import numpy as np

from chainwright.arrays import Floats, Ints
from chainwright.optimize.model import Model
from chainwright.optimize.program import Solution
from chainwright.optimize.search import Tables
from chainwright.planners.sourcing.data import Sourcing
from chainwright.planners.sourcing.tables import contracts_in, plan_tables


class SourcingModel(Model):
    """Shipments are shares of a customer's demand, as in the paper, which keeps rows well scaled.

    In the `split` form each scenario has its own copy of the contracts.
    """

    def __init__(self, data: Sourcing, *, split: bool = False) -> None:
        super().__init__()
        self.data = data
        chance = data.probability[:, None, None]
        copies = data.probability[:, None] if split else np.ones((1, 1))
        self.contracted = self.amounts(
            np.ones((len(copies), len(data.farms)), dtype=bool),
            cost=copies * data.contract_cost,
            lower=data.must_contract,
            upper=data.may_contract,
            whole=True,
            name="contract: copy farm",
        )
        self._demand = data.demand[:, :, None, :]
        usable = np.isfinite(data.lane_cost) & (self._demand > 0) & (data.harvest > 0)[..., None]
        unit_cost = np.where(usable, data.lane_cost, 0.0) * data.cost_factor[:, None, None, None]
        unit_cost += (data.price + data.quality_cost)[..., None]
        self.share = self.amounts(
            usable,
            cost=chance[..., None] * unit_cost * self._demand,
            upper=data.max_share,
            name="share: scenario product farm customer",
        )
        optional = data.demand > data.required
        penalty = np.where(optional, data.shortage_cost, 0.0) * data.demand
        self.unserved = self.amounts(
            optional, cost=chance * penalty, upper=1.0, name="unserved: scenario product customer"
        )

        signed = self.contracted[:, None, :]
        self._meet_demand()
        self._limit_to_harvest(signed)
        self._take_minimum_orders(signed)
        self._ship_only_under_contract(signed)
        self._contract_enough_harvest(signed)
        self._limit_contracts()
        self._agree_across_scenarios()

    def _meet_demand(self) -> None:
        met = self.exactly(1.0, self.data.demand > 0, name="demand: scenario product customer")
        self.add(met[:, :, None, :], self.share)
        self.add(met, self.unserved)

    def _limit_to_harvest(self, signed: Ints) -> None:
        within = self.at_most(0.0, self.data.harvest > 0, name="harvest: scenario product farm")
        self.add(within[..., None], self.share, self._demand)
        self.add(within, signed, -self.data.usable_harvest)

    def _take_minimum_orders(self, signed: Ints) -> None:
        taken = self.at_least(0.0, self.data.min_order > 0, name="min_order: scenario product farm")
        self.add(taken[..., None], self.share, self._demand)
        self.add(taken, signed, -self.data.min_order)

    def _ship_only_under_contract(self, signed: Ints) -> None:
        """Implied by the harvest limit in whole numbers, but it makes the relaxation tight."""
        linked = self.at_most(
            0.0, self.share >= 0, name="under_contract: scenario product farm customer"
        )
        self.add(linked, self.share)
        self.add(linked, signed[..., None], -self.data.max_share)

    def _contract_enough_harvest(self, signed: Ints) -> None:
        """Implied too; the solver derives cover cuts from it."""
        enough = self.at_least(
            self.data.required.sum(axis=2), name="enough_harvest: scenario product"
        )
        self.add(enough[..., None], signed, self.data.usable_harvest)

    def _limit_contracts(self) -> None:
        if self.data.max_contracts < len(self.data.farms):
            self.add(
                self.at_most(self.data.max_contracts, name="max_contracts"), self.contracted[0]
            )

    def _agree_across_scenarios(self) -> None:
        """The paper's cycle: each copy is at most the next, so all are equal."""
        if len(self.contracted) > 1:
            ordered = self.at_most(
                np.zeros(self.contracted.shape), name="same_contracts: copy farm"
            )
            self.add(ordered, self.contracted)
            self.add(ordered, np.roll(self.contracted, -1, axis=0), -1.0)

    def hint_from(self, tables: Tables | None) -> Floats | None:
        return self.hint((self.contracted, contracts_in(self.data, tables))) if tables else None

    def tables(self, solution: Solution) -> Tables:
        contracted = solution[self.contracted[0]] > 0.5
        shipped = solution[self.share] * self._demand * contracted[:, None]
        cells = np.nonzero(shipped > 0)
        short = solution[self.unserved] * self.data.demand
        return plan_tables(self.data, contracted, cells, shipped[cells], short)
