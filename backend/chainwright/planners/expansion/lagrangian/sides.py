"""The two subproblems of a year: the supply side (LR1), and the warehouse side (LR2)."""

from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Floats
from chainwright.optimize import solver
from chainwright.optimize.search import Search
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.lagrangian.merging import cheap_supply, cheapest, one_market
from chainwright.planners.expansion.model import ExpansionModel, Scope
from chainwright.planners.expansion.tables import Design, Flows

_SUPPLIERS = 10
_WAREHOUSES = 3
_GAP = 0.005
_MOST_SECONDS = 4.0


@dataclass(frozen=True)
class Purse:
    """For this year and each later one: spend ≤ `money` + `per_income` × this year's income."""

    money: Floats
    per_income: Floats


@dataclass(frozen=True)
class Choice:
    design: Design  # of the one year, with only the options that it adds
    flows: Flows
    spend: float


@dataclass(frozen=True)
class Sides:
    year: Expansion  # merged into one period
    search: Search
    spend_weight: float  # what a unit invested counts for, against a unit of this year's income

    def supply(self, purse: Purse | None, *, vacant: bool) -> Choice | None:
        """Chooses plants and output for one market, within the room of the warehouses.

        Until the pass that fills `vacant` capacity, that is the room of the private ones.
        """
        market, reached = one_market(self.year)
        sites, plants = market.facilities, len(market.plants)
        counted = (vacant | ~sites.public | sites.must_open[:, 0])[plants:, None, None]
        model = ExpansionModel(market, Scope(cheap_supply(market, _SUPPLIERS), counted))
        model.add(model.at_most(reached), model.outbound[:, 0])
        # Starting from what stands, a solve that is cut short still has a choice.
        investments = model.investments
        hint = model.hint((investments.opened, sites.must_open), (investments.added, 0.0))
        return self._solve(model, purse, hint)

    def warehouses(self, supply: Choice, purse: Purse) -> Choice | None:
        """Chooses warehouses for the true customers, given the plants and their output."""
        year, plants = self.year, len(self.year.plants)
        making, chosen = np.split(supply.design.opened[..., None], [plants])
        near = cheapest(year.outbound, np.ones(1, dtype=bool), _WAREHOUSES)
        standing = cheapest(year.outbound, chosen[:, None], _WAREHOUSES)
        scope = Scope(supply.flows.procuring > 0, making[:, None], near | standing)
        model = ExpansionModel(year, scope)
        investments, design = model.investments, supply.design
        for columns, given in (
            (investments.opened, design.opened),
            (investments.added, design.added),
        ):
            model.add(model.exactly(1.0 * given[:plants]), columns[:plants])
        model.add(model.at_most(supply.flows.inbound.sum(axis=1) * (1 + 1e-6)), model.made)
        hint = model.hint((investments.opened, design.opened), (investments.added, design.added))
        return self._solve(model, purse, hint)

    def _solve(self, model: ExpansionModel, purse: Purse | None, hint: Floats) -> Choice | None:
        investments = model.investments
        model.objective.add(investments.spent, 1 - self.spend_weight)
        if purse:
            within = model.at_most(purse.money)
            model.add(within, investments.spent)
            model.add(within, investments.earned, -purse.per_income)
        solution = solver.solve(
            model.program(),
            self.search,
            seconds=_MOST_SECONDS,
            gap=_GAP,
            hint=hint,
            highs=solver.LEAN,
        )
        if not solution.found:
            return None
        spend = float(solution[investments.spent].sum())
        return Choice(investments.design(solution), model.flows(solution), spend)
