"""From the relaxation's prices to warehouses, to plant runs, and to plans."""

import numpy as np

from chainwright.arrays import Bools, Ints
from chainwright.optimize.dual_tree import DualTree, Node
from chainwright.optimize.search import Search
from chainwright.planners.distribution.core import Core
from chainwright.planners.distribution.data import Distribution
from chainwright.planners.distribution.model import DistributionModel, Scope
from chainwright.planners.distribution.relaxation import Relaxation
from chainwright.planners.plain import solve_plain

_ROOT_STEPS = (100, 200, 600)
_LEEWAY = 0.01
_FITS_WHOLE = 60_000  # shipments


class Planning:
    def __init__(self, data: Distribution, search: Search) -> None:
        self._data, self._search = data, search
        self._relaxation = relaxation = Relaxation(data)
        lower, upper = relaxation.forced, relaxation.possible
        self.tree = DualTree(relaxation.within, relaxation.stakes, search)
        self.tree.plant(lower, upper, relaxation.first_prices(), _ROOT_STEPS)
        self.major = self._is_warehouse = np.arange(len(lower)) < len(data.warehouses)
        self._best, self._best_cost = upper, np.inf
        self._visits: dict[bytes, int] = {}

    def keep_planning(self) -> None:
        """Takes turns at the warehouses of the least bound, and at those of the best plan."""
        search, data = self._search, self._data
        whole = data.shipments <= _FITS_WHOLE
        # Full warehouses must be chosen together, which prices alone do badly.
        crowded = self._relaxation.rows(self.tree.root.ascent.prices).warehouse.max(initial=0.0) > 0
        for turn in range(1, 10**9):
            if search.over:
                return
            if not (whole and crowded and turn > 1):
                self._plan_with(self.tree.dive(self.tree.likeliest, self._is_warehouse))
            if crowded or not search.has_plan or (whole and turn % 2 == 0):
                self._plan_freely(whole, turn)
            elif turn > 1 and self._best_cost < np.inf:
                root, fixed = self.tree.root, self._best & self._is_warehouse
                self._plan_with(
                    self.tree.relax(
                        root, root.lower | fixed, root.upper & (fixed | ~self._is_warehouse), 400
                    )
                )
            if not search.has_plan:
                solve_plain(lambda: DistributionModel(data), search)

    def whole_model(self) -> tuple[DistributionModel, Ints]:
        model = DistributionModel(self._data)
        return model, self._relaxation.join(model.opened, model.used, model.runs)

    def _plan_with(self, node: Node) -> None:
        """Plans for a node whose warehouses are decided. Each return to them looks wider and longer."""
        opened = node.lower[self._is_warehouse]
        visit = self._visits[opened.tobytes()] = self._visits.get(opened.tobytes(), 0) + 1
        if node.ascent.bound >= self._search.best or self._search.over:
            return
        is_best = self._best_cost < np.inf and (opened == self._best[self._is_warehouse]).all()
        if is_best and visit % 3:
            start = self._best
        elif visit == 1:
            start = self._round_runs(node)
        else:
            start = self.tree.dive(node, np.ones_like(node.lower)).lower
        for widening in (min(visit, 4), 16):
            scope = self._relaxation.scope(
                node.ascent.prices, node.upper, node.lower, widening * _LEEWAY
            )
            core = Core(self._relaxation, node, scope, self._search)
            if self._improve(core, start, min(visit, 3)):
                return

    def _plan_freely(self, whole: bool, turn: int) -> None:
        """Plans with every warehouse still to choose."""
        root = self.tree.root
        likely = root.lower | (root.upper & (~self._is_warehouse | (root.ascent.choices > 0.01)))
        allowed = (
            root.upper if whole else likely | (self._best if self._best_cost < np.inf else False)
        )
        scope = (
            Scope()
            if whole
            else self._relaxation.scope(root.ascent.prices, allowed, root.lower, 10 * _LEEWAY)
        )
        node = Node(root.lower, allowed, root.ascent)
        start = (
            self._best if self._best_cost < np.inf else root.lower | (root.ascent.choices > 0.01)
        )
        self._improve(Core(self._relaxation, node, scope, self._search), start, 3 * turn)

    def _improve(self, core: Core, start: Bools, sweeps: int) -> bool:
        choices = start.copy()
        _, used, runs = self._relaxation.split(choices)
        used[:] = runs.any(axis=1) | self._data.plant_forced
        if not (solution := core.plan(choices)).found:
            return False
        solution = core.improve(solution, sweeps)
        if solution.objective < self._best_cost:
            self._best, self._best_cost = core.choices(solution), solution.objective
        return True

    def _round_runs(self, node: Node) -> Bools:
        """Period by period, runs the likeliest plants until they have the capacity that the relaxation uses."""
        data, split = self._data, self._relaxation.split
        capacity = np.minimum(
            data.plant_capacity,
            (data.demand.sum(axis=0) * data.workload.max(axis=0)).sum(axis=0).max(),
        )
        for period in range(data.periods):
            lower, upper = node.lower.copy(), node.upper.copy()
            likely, runs, may_run = (
                split(node.ascent.choices)[2][:, period],
                split(lower)[2],
                split(upper)[2],
            )
            ranked = np.argsort(-likely)
            enough = (
                np.cumsum(capacity[ranked]) - capacity[ranked]
                < likely @ capacity - 0.03 * capacity.mean()
            )
            runs[ranked[enough], period] = True
            runs[:, period] |= likely > 0.7
            runs[:, period] = may_run[:, period] = runs[:, period] & may_run[:, period]
            node = self.tree.relax(node, lower, upper)
        return node.lower
