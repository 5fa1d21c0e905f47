"""The shape of an `auto` that works by prices: one strand makes plans, and the other proves."""

from collections.abc import Sequence
from functools import partial
from typing import Protocol

from chainwright.arrays import Bools, Ints
from chainwright.optimize import solver
from chainwright.optimize.dual_tree import DualTree, Node
from chainwright.optimize.program import Solution
from chainwright.optimize.search import Search
from chainwright.optimize.side_by_side import side_by_side
from chainwright.planners.plain import WholeModel, solve_plain

_LOOK_SECONDS, _MOST_LOOKS_FOR_A_PLAN = 0.5, 10
_FINE_GAP = 0.002  # below it, the tree is given up as soon as it slows down
_SPLITS, _BRISK = 20, 0.15  # so many splits must go this share of the way to the target
_NEWS = 0.3  # a plan that closes this share of the gap is worth starting again for


class Planning(Protocol):
    tree: DualTree
    # The choices that leave a solver little to do once they are decided. There may be none.
    major: Bools

    def keep_planning(self) -> None: ...
    def whole_model(self) -> tuple[WholeModel, Ints]:
        """With the column of each of the tree's choices, or ABSENT."""


def plan_and_prove(planning: Planning, search: Search, *, fits_solver: bool) -> None:
    """Prices cannot close the last of the gap. A solver does, if the whole model is small enough."""
    prove = partial(_prove, planning, search) if fits_solver else planning.tree.raise_bound
    side_by_side(search, planning.keep_planning, prove)


def _prove(planning: Planning, search: Search) -> None:
    tree = planning.tree
    if search.target_gap >= _FINE_GAP:
        tree.raise_bound(search.seconds_left / 2)
    for _ in range(_MOST_LOOKS_FOR_A_PLAN):
        if not search.has_plan:
            tree.raise_bound(min(search.seconds_left / 20, _LOOK_SECONDS))
    while search.has_plan and not search.over:
        before = search.bound
        tree.raise_bound(search.seconds_left / 4, _SPLITS)
        if abs(search.bound - before) <= _BRISK * abs(search.cutoff - before):
            break
    while search.has_plan and not search.over and _Closing(planning, search).is_cut_short():
        pass
    if not search.over:
        solve_plain(lambda: planning.whole_model()[0], search)


class _Closing:
    """Hands the solver the parts of the model that may hold a better plan than the best so far."""

    def __init__(self, planning: Planning, search: Search) -> None:
        self._search, self._sign = search, -1 if search.maximise else 1
        self._start, (self._model, self._choices) = search.candidates[-1], planning.whole_model()
        self._program, self._known = self._model.program(), self._start.value
        self._parts: Sequence[Node] = planning.tree.parts_below(
            self._start.value, planning.major, seconds=search.seconds_left / 4
        )
        # As costs. All that lies outside the parts is no better than the start.
        self._bounds = [*(part.ascent.bound for part in self._parts), self._sign * self._known]
        self._waiting = iter(range(len(self._parts)))
        self._turn = search.part()

    def is_cut_short(self) -> bool:
        """Solves the parts, unless a far better plan makes it worth parting the model anew."""
        self._search.prove(self._sign * min(self._bounds))
        hands = min(self._search.threads, len(self._parts))
        side_by_side(self._search, *[self._work] * max(hands, 1))
        return self._turn.over

    def _work(self) -> None:
        for index in self._waiting:
            if self._bounds[index] >= self._sign * self._search.cutoff:
                continue
            part = self._parts[index]
            decided = (part.lower == part.upper) & (self._choices >= 0)
            solver.solve(
                self._program.fixed(self._choices[decided], part.lower[decided]),
                self._turn,
                hint=self._model.hint_from(self._start.tables()) if len(self._parts) == 1 else None,
                highs=solver.LEAN,
                cutoff=self._search.best if len(self._parts) > 1 else None,
                on_progress=partial(self._hear, index),
            )

    def _hear(self, index: int, solution: Solution) -> None:
        search = self._search
        search.step()
        if solution.found and search.offer(
            solution.objective, lambda: self._model.tables(solution)
        ):
            self._known = solution.objective
        if solution.status == "infeasible":
            self._bounds[index] = float("inf")
        elif solution.bound is not None:
            self._bounds[index] = max(self._bounds[index], self._sign * solution.bound)
        search.prove(self._sign * min(self._bounds))
        is_news = abs(self._known - search.best) > _NEWS * abs(self._known - search.bound)
        if is_news and len(self._parts) == 1:
            self._turn.end()
