"""The part of the model that decides what stands in each year, and keeps the books."""

import numpy as np

from chainwright.arrays import Amounts, Ints, finite
from chainwright.optimize.model import Model
from chainwright.optimize.program import Solution
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.tables import Design


class Investments:
    def __init__(self, model: Model, data: Expansion) -> None:
        self._model, self._data, sites = model, data, data.facilities
        self.opened = model.choices(True, forced=sites.must_open, name="open: site year")
        may_add = sites.has_option[..., None] & (
            (np.arange(data.years) > 0) | sites.existing[:, None, None]
        )
        self.added = model.choices(may_add, name="added: site option year")
        # By year: income before investment, and investment.
        self.earned = model.amounts(
            np.ones(data.years), cost=data.discount, lower=-np.inf, name="earned: year"
        )
        self.spent = model.amounts(True, cost=-data.discount, name="spent: year")
        self._ledger = model.exactly(np.zeros(data.years), name="earnings: year")
        model.add(self._ledger, self.earned, -1.0)
        self.book(self.opened, -sites.fixed_cost[:, None])
        self.book(self.added, -sites.option_fixed_cost[..., None])
        self._stay_open()
        self._add_one_option_a_year()
        self._limit_installed()
        self._count_spending()
        self._keep_within_budget()

    def book(self, columns: Ints, income: Amounts, year: Ints | slice = slice(None)) -> None:
        """Counts income per unit of columns whose last axis lies in these years."""
        self._model.add(self._ledger[year], columns, income)

    def add_installed(
        self, rows: Ints, sites: slice, factor: Amounts, year: Ints | slice = slice(None)
    ) -> None:
        """Adds factor × installed capacity to rows by facility and time. `factor` is by facility."""
        facilities, factor = self._data.facilities, np.reshape(factor, (-1, 1))
        capacity = finite(facilities.capacity)
        self._model.add(rows, self.opened[sites][:, year], factor * capacity[sites, None])
        self._model.add(
            rows[:, None],
            self.added[sites][..., year],
            (factor * facilities.option_capacity[sites])[..., None],
        )

    def _stay_open(self) -> None:
        for columns, stays, name in (
            (self.opened, ~self._data.facilities.public[:, None], "stays_open: site later_year"),
            (self.added, True, "stays_added: site option later_year"),
        ):
            kept = self._model.at_most(0.0, stays & (columns[..., :-1] >= 0), name=name)
            self._model.add(kept, columns[..., :-1])
            self._model.add(kept, columns[..., 1:], -1.0)

    def _add_one_option_a_year(self) -> None:
        model, first_year = self._model, np.arange(self._data.years) == 0
        one = model.at_most(
            1.0 * first_year, (self.added >= 0).any(axis=1), name="one_option: site year"
        )
        model.add(one[:, None], self.added)
        model.add(one[:, None, 1:], self.added[..., :-1], -1.0)
        model.add(one[:, 1:], self.opened[:, :-1], -1.0)
        was_open = model.at_most(
            0.0, self.added[..., 1:] >= 0, name="added_if_open: site option later_year"
        )
        model.add(was_open, self.added[..., 1:])
        model.add(was_open, self.opened[:, None, :-1], -1.0)

    def _limit_installed(self) -> None:
        sites = self._data.facilities
        binds = sites.capacity + sites.option_capacity.sum(axis=1) > sites.max_capacity
        within = self._model.at_most(
            np.zeros(self.opened.shape), binds[:, None], name="max_capacity: site year"
        )
        self.add_installed(within, slice(None), 1.0)
        self._model.add(within, self.opened, -sites.max_capacity[:, None])

    def _count_spending(self) -> None:
        sites, spending = (
            self._data.facilities,
            self._model.exactly(np.zeros(self._data.years), name="spending: year"),
        )
        self._model.add(spending, self.spent, -1.0)
        for columns, cost in ((self.opened, sites.opening_cost), (self.added, sites.option_cost)):
            self._model.add(spending, columns, cost[..., None])
            self._model.add(spending[1:], columns[..., :-1], -cost[..., None])

    def _keep_within_budget(self) -> None:
        if not (budget := self._data.budget):
            return
        earlier = np.tri(self._data.years, k=-1)
        within = self._model.at_most(
            np.cumsum(budget.funding) if budget.cumulative else budget.funding, name="budget: year"
        )
        self._model.add(within, self.spent)
        self._model.add(within[:, None], self.earned, -budget.keep * earlier)
        self._model.add(
            within[:, None], self.spent, earlier * (1.0 if budget.cumulative else budget.keep)
        )

    @property
    def columns(self) -> Ints:
        """Every choice, by facility, then opening and each option, then year."""
        return np.concatenate([self.opened[:, None], self.added], axis=1)

    def design(self, solution: Solution) -> Design:
        return Design(solution[self.opened] > 0.5, solution[self.added] > 0.5)
