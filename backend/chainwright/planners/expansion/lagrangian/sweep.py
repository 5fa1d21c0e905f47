"""One pass through the years, at given prices on the budget."""

import numpy as np

from chainwright.arrays import Floats
from chainwright.optimize.search import Search
from chainwright.planners.audit import exceeds
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.lagrangian.merging import cheap_supply, cheapest, merged_year
from chainwright.planners.expansion.lagrangian.sides import Choice, Purse, Sides
from chainwright.planners.expansion.model import Scope
from chainwright.planners.expansion.operating import (
    Operation,
    at_hand,
    least_design,
    offer_plan,
    operate_year,
    spending,
)
from chainwright.planners.expansion.tables import Design, Flows

_SPARE_SUPPLIERS = 4
_SPARE_SITES = 2
# Merged periods overstate income. If the true one breaks the budget, the year is tried with less.
_SHARES_OF_MONEY = (1.0, 0.8, 0.4, 0.0)


def spend_weights(data: Expansion, prices: Floats) -> Floats:
    """By year: the priced cost of a unit invested, over the worth of a unit earned in each year from then on."""

    def from_then_on(amounts: Floats) -> Floats:
        return np.cumsum(amounts[::-1])[::-1]

    keep, later = data.budget.keep if data.budget else 0.0, from_then_on(prices) - prices
    carried = 1.0 if data.budget and data.budget.cumulative else keep
    return (data.discount + prices + carried * later) / from_then_on(data.discount + keep * later)


class Sweep:
    def __init__(self, data: Expansion, search: Search, prices: Floats) -> None:
        self._data, self._search, self._weights = data, search, spend_weights(data, prices)
        self._design = least_design(data)
        self._operations: list[Operation] = []
        # By year: what LR1 would spend at these prices, less the money at hand. The subgradient.
        self.shortfall = np.zeros(data.years)

    def run(self, *, vacant: bool) -> float | None:
        """Offers the plan that it comes to, and returns its value."""
        if all(self._settle(year, vacant) for year in range(self._data.years)):
            return offer_plan(self._data, self._design, self._operations, self._search)
        return None

    @property
    def _stock(self) -> Floats:
        return self._operations[-1].closing_stock if self._operations else self._data.stocks.initial

    def _settle(self, year: int, vacant: bool) -> bool:
        data = self._data
        merged = merged_year(data, self._design, year, self._stock)
        sides, purse = Sides(merged, self._search, self._weights[year]), self._purse(year)
        wish = sides.supply(None, vacant=vacant) if data.budget and not vacant else None
        if wish:
            self.shortfall[year] = wish.spend - purse.money[0]
        for share in _SHARES_OF_MONEY if data.budget else (1.0,):
            part = Purse(np.append(share * purse.money[0], purse.money[1:]), purse.per_income)
            affordable = wish and wish.spend <= part.money.min()
            supply = wish if affordable else sides.supply(part, vacant=vacant)
            if not supply:
                return False
            choice = sides.warehouses(supply, part)
            design = self._extended(choice or supply, year)
            operation = self._operate(design, year, choice.flows if choice else None)
            if operation and self._lasts(design, operation):
                self._design = design
                self._operations.append(operation)
                return True
        return False

    def _purse(self, year: int) -> Purse:
        """Later years count too: their budget may not be negative, and must open what is due."""
        data, ahead = self._data, np.arange(self._data.years - year)
        if not (budget := data.budget):
            return Purse(np.full(1, np.inf), np.zeros(1))
        money = at_hand(data, self._design, self._operations)[year:]
        due = spending(data, self._design)[year:]
        carried = 1.0 if budget.cumulative else budget.keep
        if not carried:
            return Purse(money[:1], np.zeros(1))
        later = (money - due) / carried + due[0]
        return Purse(np.append(money[0], later[1:]), ahead * budget.keep / carried)

    def _lasts(self, design: Design, operation: Operation) -> bool:
        """Whether every year's budget holds, if this year's true income goes on."""
        data, past = self._data, self._operations
        money = at_hand(data, design, past + [operation] * (data.years - len(past)))
        return not exceeds(spending(data, design), money).any()

    def _extended(self, choice: Choice, year: int) -> Design:
        """The design so far, with this year's choice standing from now on."""
        opened, added = self._design.opened.copy(), self._design.added.copy()
        opened[:, year:] = choice.design.opened | self._data.facilities.must_open[:, year:]
        added[..., year:] |= choice.design.added
        return Design(opened, added)

    def _operate(self, design: Design, year: int, merged: Flows | None = None) -> Operation | None:
        """On the lanes that the `merged` year used, and a few more for its peaks."""
        data = self._data
        plants, warehouses = np.split(design.opened[:, year, None, None, None], [len(data.plants)])

        def scope_of(periods: slice) -> Scope:
            if not merged:
                return Scope()
            return Scope(
                (merged.procuring > 0) | cheap_supply(data, _SPARE_SUPPLIERS, periods),
                (merged.inbound > 0) | cheapest(data.inbound[..., periods], plants, _SPARE_SITES),
                (merged.outbound > 0)
                | cheapest(data.outbound[..., periods], warehouses, _SPARE_SITES),
            )

        return operate_year(data, design, year, self._stock, self._search, scope_of)
