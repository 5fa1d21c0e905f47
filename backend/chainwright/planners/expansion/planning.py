"""From the relaxation's prices to plans: each year is decided, then operated, then the next is decided."""

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.optimize.dual_tree import DualTree, Node
from chainwright.optimize.search import Search
from chainwright.planners.expansion.data import Expansion
from chainwright.planners.expansion.model import ExpansionModel, Scope
from chainwright.planners.expansion.operating import (
    Operation,
    at_hand,
    offer_plan,
    operate_year,
    spending,
)
from chainwright.planners.expansion.relaxation import Relaxation
from chainwright.planners.expansion.tables import Design
from chainwright.planners.plain import solve_plain

_ROOT_STEPS = (100, 300, 500, 700)
_LEEWAY = 0.015
_UNLIKELY, _LIKELY = 0.03, 0.85
_RETREATS = 6
_TRIES = 3  # at a first plan, before a solver is asked for one
_REMEMBERED_BYTES = 3e8


class Planning:
    def __init__(self, data: Expansion, search: Search) -> None:
        self._data, self._search, self._random = data, search, np.random.default_rng(search.seed)
        self._relaxation = relaxation = Relaxation(data)
        self.tree = DualTree(relaxation.within, relaxation.stakes, search)
        self.tree.plant(
            relaxation.forced, relaxation.possible, relaxation.first_prices(), _ROOT_STEPS
        )
        self._year = np.broadcast_to(np.arange(data.years), relaxation.shape).ravel()
        self._price_tag = np.repeat(relaxation.price_tag.ravel(), data.years)
        self.major = np.zeros(len(self._year), dtype=bool)
        self._operated: dict[bytes, Operation | None] = {}
        self._best: Bools | None = None

    def _design(self, choices: Bools) -> Design:
        shaped = choices.reshape(self._relaxation.shape)
        return Design(shaped[:, 0], shaped[:, 1:])

    def keep_planning(self, rounds: float = np.inf) -> None:
        """Starts from the node of the least bound, or from the best plan with one choice reversed."""
        turn = 0
        while turn < rounds and not self._search.over:
            node = (
                self.tree.likeliest
                if turn % 2 == 0 or self._best is None
                else self._shake(self._best)
            )
            self._roll(node, daring=0.0 if turn == 0 else 0.25)
            turn += 1
            if turn == _TRIES and not self._search.has_plan:
                solve_plain(lambda: ExpansionModel(self._data), self._search)

    def whole_model(self) -> tuple[ExpansionModel, Ints]:
        model = ExpansionModel(self._data)
        return model, model.investments.columns.ravel()

    def _shake(self, best: Bools) -> Node:
        root = self.tree.root
        is_new = best & ((self._year == 0) | ~np.roll(best, 1))
        odds = (
            (np.abs(root.ascent.choices - best) + 0.1 * is_new)
            * self._relaxation.stakes
            * (root.lower != root.upper)
        )
        choice = int(np.argmax(odds / self._random.exponential(size=len(odds))))
        kept = self._year < self._year[choice]
        lower, upper = np.where(kept, best, root.lower), np.where(kept, best, root.upper)
        lower[choice] = upper[choice] = not best[choice]
        return (
            self.tree.relax(root, lower, upper, 300)
            if odds.any() and self._relaxation.allows(lower, upper)
            else root
        )

    def _is_hopeless(self, node: Node) -> bool:
        return self._search.over or -node.ascent.bound <= self._search.best

    def _roll(self, node: Node, daring: float) -> None:
        data, year, retreats = self._data, 0, 0
        starts, thrift = [node], np.full(data.years, np.inf)
        operations: list[Operation] = []
        while year < data.years:
            del starts[year + 1 :], operations[year:]
            cash = min(
                at_hand(data, self._design(starts[year].lower & (self._year < year)), operations)[
                    year
                ],
                thrift[year],
            )
            decided = self._decide(
                self._keep_stocked(starts[year], year, operations), year, cash, daring
            )
            if decided and self._is_hopeless(decided):
                return
            if decided and (operation := self._operate(decided, year, operations)):
                starts.append(decided)
                operations.append(operation)
                year += 1
                continue
            # The money or the rules ran out: spend less in this year, or else in the last that spent any.
            spent = spending(data, self._design((decided or starts[year]).lower))[
                : year + bool(decided)
            ]
            if (retreats := retreats + 1) > _RETREATS or not (spent > 0).any() or self._search.over:
                return
            year = int(np.flatnonzero(spent > 0)[-1])
            thrift[year] = 0.97 * spent[year]
        choices, before = starts[-1].lower, self._search.best
        if (offer_plan(data, self._design(choices), operations, self._search) or -np.inf) > before:
            self._best = choices

    def _keep_stocked(self, node: Node, year: int, earlier: list[Operation]) -> Node:
        """A hired warehouse that still holds stock must be hired again."""
        lower = node.lower.reshape(self._relaxation.shape).copy()
        if earlier:
            lower[len(self._data.plants) :, 0, year] |= earlier[-1].closing_stock.any(axis=1)
        return Node(lower.ravel(), node.upper, node.ascent)

    def _decide(self, node: Node, year: int, cash: float, daring: float) -> Node | None:
        """Dives on one year's choices, within the cash. None if even what is forced costs more."""
        this_year = self._year == year
        cost = self._price_tag * this_year * ~((year > 0) & np.roll(node.lower, 1))
        lower, upper = node.lower | (this_year & (cost != self._price_tag)), node.upper.copy()
        while cost @ lower <= cash + 1e-6 and self._relaxation.allows(lower, upper):
            upper &= lower | (cost <= cash - cost @ lower + 1e-6)
            likely = np.where(this_year & upper & ~lower, node.ascent.choices, 0.0)
            if likely.max() < _UNLIKELY or self._is_hopeless(node):
                upper &= lower | ~this_year
                return (
                    self.tree.relax(node, lower, upper, 250)
                    if self._relaxation.allows(lower, upper)
                    else None
                )
            likely *= np.exp(daring * self._random.normal(size=len(likely))) * (likely >= _UNLIKELY)
            stakes = self._relaxation.stakes
            great = stakes >= 0.2 * stakes[likely > 0].max()
            likeliest = int(np.argmax(likely * great))
            for choice in np.argsort(-likely)[: (likely > _LIKELY).sum()]:
                self._say_yes(choice, lower, upper, cost, cash)
            if not lower[likeliest] and upper[likeliest]:
                refused = upper & (np.arange(len(upper)) != likeliest)
                without = (
                    self.tree.relax(node, lower.copy(), refused)
                    if likely[likeliest] < 0.6
                    else None
                )
                self._say_yes(likeliest, lower, upper, cost, cash)
                node = self.tree.relax(node, lower.copy(), upper.copy())
                if without and without.ascent.bound < node.ascent.bound:
                    node, lower, upper = without, without.lower.copy(), refused.copy()
            else:
                node = self.tree.relax(node, lower.copy(), upper.copy())
        return None

    def _say_yes(self, choice: int, lower: Bools, upper: Bools, cost: Floats, cash: float) -> None:
        """Says yes if the cash and the rules allow it, and no if not."""
        lower[choice] = True
        if cost @ lower > cash + 1e-6 or not self._relaxation.allows(lower, upper):
            lower[choice] = upper[choice] = False

    def _operate(self, node: Node, year: int, earlier: list[Operation]) -> Operation | None:
        stock = earlier[-1].closing_stock if earlier else self._data.stocks.initial
        standing = node.lower[self._year == year]
        design = self._design(np.where(self._year > year, node.upper, node.lower))
        key = (
            bytes([year % 256])
            + standing.tobytes()
            + stock.tobytes()
            + design.opened[:, year : year + 2].tobytes()
        )
        if key not in self._operated:
            if (
                len(self._operated) * 8 * self._data.outbound.size / self._data.years
                > _REMEMBERED_BYTES / 2
            ):
                del self._operated[next(iter(self._operated))]

            def scope_of(periods: slice) -> Scope:
                return self._relaxation.scope(node.ascent.prices, node.upper, periods, _LEEWAY)

            self._operated[key] = operate_year(
                self._data, design, year, stock, self._search, scope_of
            )
        return self._operated[key]
