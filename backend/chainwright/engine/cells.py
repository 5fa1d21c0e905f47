"""Solves one cell of a front, within the front's own search or for a front that is elsewhere."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Protocol, TypeVar

from chainwright.engine.checking import Checked
from chainwright.engine.judging import Judge
from chainwright.engine.solving import Watcher, attend, go_on_from, new_search
from chainwright.optimize.search import Search
from chainwright.planners.aims import Aim
from chainwright.planners.options import Options
from chainwright.planners.plan import Plan

Read = TypeVar("Read")

_ROUNDING = 1e-5  # between the gap of a search and that of its evaluated plan


@dataclass(frozen=True)
class CellTask:
    aim: Aim
    options: Options
    start: Plan | None


@dataclass(frozen=True)
class CellResult:
    plan: Plan
    proven: bool  # within the gap asked for
    cut_short: bool  # more time could give a better plan, or a proof


class Helpers(Protocol):
    def offer(
        self, task: CellTask, read: Callable[[CellResult], Read | None]
    ) -> Future[Read | None]:
        """It is running once a helper has the cell, and gives None if that helper is lost."""


def _solve(aimed: Checked, task: CellTask, search: Search) -> None:
    if task.start:
        go_on_from(task.start, aimed, search, strict=False)
    aimed.planner.solve(aimed.data, search, task.options)


def _result(aimed: Checked, task: CellTask, search: Search) -> CellResult:
    plan = Judge(aimed, search, task.options.method).plan()
    # The evaluator may have withheld the plan that the search proved, or its bound.
    proven = search.proven and plan.gap is not None and plan.gap <= search.target_gap + _ROUNDING
    # A method that shares out its time ends somewhat early. One that ends far earlier is done.
    pressed = search.seconds_left < search.clock.seconds
    return CellResult(plan, proven, pressed and not (search.proven or search.infeasible))


def solve_within(front: Search, checked: Checked, task: CellTask, seconds: float) -> CellResult:
    aimed = checked.aimed(task.aim)
    search = front.part(seconds=seconds, maximise=aimed.planner.maximise)
    search.threads = 1
    _solve(aimed, task, search)
    return _result(aimed, task, search)


def solve_alone(checked: Checked, task: CellTask, watcher: Watcher) -> CellResult:
    aimed = checked.aimed(task.aim)
    search = new_search(aimed, task.options, watcher)
    outcome = attend(lambda: _solve(aimed, task, search), search, watcher, lambda: None)
    if outcome.done():
        outcome.result()
    return _result(aimed, task, search)
