"""Livestock's own method: beams for plans, a dynamic programme for the bound, a tree for the proof."""

import heapq
from functools import partial

import numpy as np

from chainwright.arrays import Bools, Ints
from chainwright.optimize import solver
from chainwright.optimize.program import Solution
from chainwright.optimize.search import Search
from chainwright.optimize.side_by_side import side_by_side
from chainwright.optimize.subgradient import Subgradient
from chainwright.planners.livestock.batches import offer_by_solver, offer_starts
from chainwright.planners.livestock.data import Livestock
from chainwright.planners.livestock.floor import FloorBuilder, serving_first_is_best
from chainwright.planners.livestock.model import LivestockModel
from chainwright.planners.livestock.outlook import outlook_at
from chainwright.planners.livestock.schedules import Stack, beam, new_states, search_deeper
from chainwright.planners.options import Options
from chainwright.planners.plain import solve_plain
from chainwright.planners.plan import OPTIMAL_GAP

_MOST_CELLS = 2e9  # farms × animals × periods, beyond which the tables take too long
_MOST_BEAM_CELLS = 1e9
_MOST_FARMS_IN_A_TREE = 20
_SLICE = 5_000_000  # sets of herds that the tree looks at between two looks at the clock
_REMEMBERED = 1 << 22  # states
_FIRST_PLAN_SECONDS = 0.1  # enough to begin one solve of the mill
_PRICE_STEPS = 10
_SMALL_MIP = 60  # starts


def solve(data: Livestock, search: Search, options: Options) -> None:
    if not data.may_start.any() or data.may_start.size * data.capacity.sum() > _MOST_CELLS:
        solve_plain(lambda: LivestockModel(data), search)
        return
    planning = _Planning(data, search)
    planning.run_beam(8)
    planning.rebuild_floor()
    planning.deepen(slices=2)
    if search.over:
        return
    # The floor knows nothing of a full mill, and little of shortages held back for later.
    needs_mip = not (search.has_plan and planning.serves_first) or planning.mill_binds
    plain = partial(solve_plain, lambda: LivestockModel(data), search)
    is_small = data.may_start.sum() <= _SMALL_MIP
    if planning.mill_binds and not is_small:
        side_by_side(search, planning.improve, partial(_prove_for_a_full_mill, data, search))
    elif needs_mip or (search.threads > 1 and is_small):
        side_by_side(search, planning.improve, plain)
    elif search.threads == 1:
        planning.improve()
    else:
        side_by_side(search, partial(planning.improve, with_prices=False), planning.assist)


def _prove_for_a_full_mill(data: Livestock, search: Search) -> None:
    """With herds of any size, a solver branches only on the set-ups, which a full mill makes dear."""

    def hear(solution: Solution) -> None:
        if solution.bound is not None:
            search.prove(solution.bound)
        if solution.status == "infeasible":
            search.prove_infeasible()

    model = LivestockModel(data)
    relaxed = model.program().relaxed(model.farms.starts.ravel())
    seconds, gap = 0.7 * search.seconds_left, search.target_gap / 4
    solver.solve(relaxed, search, seconds=seconds, gap=gap, highs=solver.LEAN, on_progress=hear)
    if not search.over:
        solve_plain(lambda: model, search)


class _Planning:
    def __init__(self, data: Livestock, search: Search) -> None:
        self._data, self._search, self._builder = data, search, FloorBuilder(data)
        self._random = np.random.default_rng(search.seed)
        self.serves_first = serving_first_is_best(data)
        self._floor = self._builder.build()
        self._prices = Subgradient(
            np.zeros(data.may_start.shape), step=0.1, patience=5, signed=True
        )
        self._pricing = True
        self._outlook, _ = outlook_at(self._floor, self._prices.multipliers)
        self._prove(self._outlook.bound)
        self._stack: Stack | None = None
        self._known, self._known_rest = np.zeros(_REMEMBERED, np.int64), np.zeros(_REMEMBERED)
        self._limit, self._reach = np.inf, 1 / 8
        self._listed_below, self._least_settled = -np.inf, np.inf
        self._unsettled: list[tuple[float, int, Bools]] = []
        self._met: set[bytes] = set()
        self._can_deepen = self.serves_first and len(data.farms) <= _MOST_FARMS_IN_A_TREE

    def _prove(self, bound: float) -> None:
        self._search.prove(bound)
        if bound == np.inf:
            self._search.prove_infeasible()

    def rebuild_floor(self) -> None:
        """A plan's cost caps the shortages of any better one, and so tells that herds will eat."""
        cheapest = self._data.shortage_cost.min()
        if self._search.has_plan and 0 < cheapest < np.inf:
            free = self._floor._replace(loss_cost=np.zeros_like(self._floor.loss_cost))
            rest = outlook_at(free, self._prices.multipliers)[0].bound
            self._floor = self._builder.build(1 + (self._search.best - rest) / cheapest)
            self._outlook, _ = outlook_at(self._floor, self._prices.multipliers)
            self._prove(self._outlook.bound)

    def improve(self, *, with_prices: bool = True) -> None:
        """Takes turns at the prices, the beam and the tree, for ever longer."""
        clock, width = self._search.clock, 16
        if not self._search.has_plan:
            self.settle(seconds=_FIRST_PLAN_SECONDS)
        while not self._search.over:
            began = clock.seconds
            if with_prices:
                self._move_prices()
            self.run_beam(width)
            self.deepen(slices=1 + width // 8)
            self.settle(seconds=clock.seconds - began)
            width = min(2 * width, self._widest())

    def assist(self) -> None:
        """Beams and prices on a second core, which leaves the first to the tree."""
        width = 32
        while not self._search.over:
            offer_starts(self._data, self._search, self._beam(width))
            self._move_prices()
            width = min(int(1.5 * width), self._widest())

    def _widest(self) -> int:
        cells = self._data.may_start.sum() * self._floor.batch_cost.shape[1] / 8
        return int(np.clip(_MOST_BEAM_CELLS / cells, 4, 10_000))

    def _move_prices(self) -> None:
        search = self._search
        for _ in range(_PRICE_STEPS):
            if search.over or not self._pricing:
                return
            outlook, unsold = outlook_at(self._floor, self._prices.multipliers)
            if outlook.bound > self._outlook.bound:
                self._outlook = outlook
                self._prove(outlook.bound)
            self._pricing = self._prices.update(outlook.bound, unsold, search.best)
            search.step()

    def _starts(self, arrivals: Bools) -> Bools:
        return np.roll(arrivals, -self._data.cycle, axis=2) | self._data.agreed

    def _offer(self, starts: Bools) -> None:
        for bound, schedule in offer_starts(self._data, self._search, starts):
            if schedule.tobytes() not in self._met:
                self._met.add(schedule.tobytes())
                heapq.heappush(self._unsettled, (bound, len(self._met), schedule))

    @property
    def mill_binds(self) -> bool:
        return bool(self._unsettled) and self._unsettled[0][0] < self._search.cutoff

    def settle(self, seconds: float) -> None:
        """Has a solver plan the mill for the likeliest schedules whose own batches did not fit."""
        turn = self._search.part(seconds=seconds)
        while self.mill_binds and not turn.over:
            bound, _, schedule = heapq.heappop(self._unsettled)
            proven = offer_by_solver(self._data, self._search, schedule)
            self._least_settled = min(self._least_settled, max(bound, proven))
            self._prove_listed()

    def _prove_listed(self) -> None:
        waiting = self._unsettled[0][0] if self._unsettled else np.inf
        self._prove(min(self._listed_below, self._least_settled, waiting))

    def run_beam(self, width: int) -> None:
        if not self._search.over:
            self._offer(self._beam(width))

    def _beam(self, width: int) -> Bools:
        # About what it costs to keep one animal waiting for a period.
        waiting = max(self._data.pens.holding_cost.mean(), 1e-6 * abs(self._outlook.bound), 1e-300)
        whims = 0.1 * waiting * self._random.uniform(0.5, 1.5, self._floor.herd_cost.shape)
        urgency = waiting * self._random.uniform(0, 4)
        self._search.step()
        return self._starts(beam(self._floor, self._outlook, width, whims, urgency))

    def _twins(self) -> Ints:
        """For each farm, the last one before it that it cannot be told from; -1 if there is none."""
        last: dict[bytes, int] = {}
        twins = np.empty(len(self._data.farms), np.int64)
        for farm, costs in enumerate(self._floor.herd_cost):
            traits = np.append(costs, self._data.capacity[farm]).tobytes()
            twins[farm], last[traits] = last.get(traits, -1), farm
        return twins

    def _new_stack(self) -> Stack:
        (farms, periods), room = self._floor.herd_cost.shape, 4 << len(self._data.farms)
        room = max(room, min(1 << 21, room * periods))
        return Stack(
            states=new_states(self._floor, periods),
            herds=np.zeros((periods, farms), dtype=bool),
            extra=np.zeros(farms),
            sets=np.zeros(room, np.int64),
            counts=np.zeros(room, np.int64),
            scores=np.zeros(room),
            top=np.full(periods, -1),
            depth=np.zeros(1, np.int64),
            least=np.zeros(periods),
            known=self._known,
            known_rest=self._known_rest,
        )

    def _next_limit(self) -> float:
        search = self._search
        listed = max(search.bound, self._listed_below)
        room = search.best - listed if search.has_plan else 0.05 * abs(listed) + 1
        return listed + min(self._reach * room, 0.008 * abs(listed) + 0.02 * room)

    def deepen(self, slices: float) -> None:
        """Lists every schedule whose floor is below a limit, which is raised after each pass."""
        search, twins = self._search, self._twins()
        found = np.zeros((500, *self._floor.herd_cost.shape), dtype=bool)
        while slices > 0 and self._can_deepen and not search.over:
            if self._stack is None:
                if self.mill_binds and self._unsettled[0][0] < self._listed_below:
                    return  # the bound waits for the solver, not for more schedules
                self._stack, self._limit = self._new_stack(), self._next_limit()
            # The last hair of the gap costs little, and settles which plan is the very best.
            goal = search.best if search.target_gap <= OPTIMAL_GAP else search.cutoff
            limit = self._limit if self._limit < search.cutoff else goal
            count = search_deeper(
                self._floor, self._outlook, twins, self._stack, limit, _SLICE, found
            )
            if count:
                self._offer(self._starts(found[:count]))
            if self._stack.depth[0] >= 0:
                slices -= 1
                continue
            search.step()
            slices -= 0.1
            self._can_deepen = self._stack.depth[0] == -1 and limit < search.cutoff
            if self._stack.depth[0] == -1:
                self._listed_below = max(self._stack.least[0], limit)
                self._prove_listed()
            self._stack, self._reach = None, min(2.0, 2 * self._reach)
