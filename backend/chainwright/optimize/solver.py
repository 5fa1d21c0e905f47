"""Solves a programme in a solver process, keeping to the limits of a search."""

import atexit
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from chainwright.arrays import Floats
from chainwright.child import Child
from chainwright.optimize.program import Backend, Effort, HighsOptions, Program, Solution, Status
from chainwright.optimize.search import Search, Tables

_POLL_SECONDS = 0.05
_GRACE_SECONDS = 0.5
# A process that held a model this large keeps the memory, so it is not reused.
_LARGE_MODEL = 1_000_000
_idle: list[Child] = []
# For small programmes that are solved many times, on which HiGHS's set-up costs more than its search.
LEAN: HighsOptions = {
    "mip_allow_restart": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 2,
}


@atexit.register
def _end_idle_processes() -> None:
    while _idle:
        _idle.pop().kill()


def _new_process() -> Child:
    return Child("chainwright.optimize.solver_process", quiet=True)


def warm_up(count: int = 1) -> None:
    """Starts solver processes ahead of need; they load while the caller builds its model."""
    while len(_idle) < count:
        _idle.append(_new_process())


def _take_process() -> Child:
    while True:
        try:
            child = _idle.pop()
        except IndexError:
            return _new_process()
        if child.alive:
            return child


def _settled_unseen(program: Program) -> Solution | None:
    """The answer to programmes that MathOpt refuses: with crossed limits, or with no variable."""
    if (program.lower > program.upper).any() or (program.row_lower > program.row_upper).any():
        return Solution("infeasible")
    if len(program.cost):
        return None
    if (program.row_lower > 1e-9).any() or (program.row_upper < -1e-9).any():
        return Solution("infeasible")
    prices = np.zeros(len(program.row_lower))
    return Solution("optimal", program.offset, program.offset, np.empty(0), prices)


def solve(
    program: Program,
    search: Search,
    *,
    seconds: float = np.inf,
    gap: float | None = None,
    backend: Backend = "highs",
    hint: Floats | None = None,
    highs: HighsOptions | None = None,
    cutoff: float | None = None,
    on_progress: Callable[[Solution], None] | None = None,
) -> Solution:
    """The best that the solver finds within `seconds`, or before the search is over.

    `on_progress` is given each better solution and bound, the last included. Neither is passed on
    to the search: only the caller knows whether this programme is the whole model.

    A minimisation skips what cannot come below `cutoff`, and so proves no more than that.
    """
    cutoff = None if program.maximise else cutoff
    smaller, columns, rows = program.without_fixed()

    def restored(solution: Solution) -> Solution:
        if cutoff is not None and solution.status == "infeasible":
            return Solution(bound=cutoff)
        if cutoff is not None and solution.bound is not None and solution.bound > cutoff:
            status: Status = "feasible" if solution.found else "unknown"
            solution = replace(solution, status=status, bound=cutoff)
        if solution.values is None:
            return solution
        values, prices = program.lower.copy(), np.zeros(len(program.row_lower))
        values[columns], prices[rows] = (
            solution.values,
            0.0 if solution.prices is None else solution.prices,
        )
        return replace(solution, values=values, prices=None if solution.prices is None else prices)

    def hear(solution: Solution) -> None:
        if on_progress:
            on_progress(restored(solution))

    if known := _settled_unseen(smaller):
        hear(known)
    elif not search.over:
        effort = Effort(
            min(seconds, search.seconds_left),
            search.target_gap if gap is None else gap,
            backend,
            search.seed,
            None if hint is None else hint[columns],
            highs,
            cutoff,
        )
        known = _attend(smaller, effort, search, hear)
    return restored(known or Solution())


def _attend(
    program: Program, effort: Effort, search: Search, on_progress: Callable[[Solution], None]
) -> Solution:
    child, known, reusable = _take_process(), Solution(), False
    try:
        child.send((program, effort))
        deadline = time.monotonic() + 1.1 * effort.seconds + _GRACE_SECONDS
        while not search.over and time.monotonic() < deadline:
            if not (message := child.receive(_POLL_SECONDS)):
                continue
            final, news = message
            if isinstance(news, Exception):
                raise news
            on_progress(news)
            if final and (news.found or news.status != "unknown"):
                known = news
            elif news.found:
                known = replace(news, bound=known.bound)
            elif news.bound is not None:
                known = replace(known, bound=news.bound)
            if final:
                reusable = len(program.coefficients) < _LARGE_MODEL
                break
        return known
    finally:
        if reusable:
            _idle.append(child)
        else:
            child.kill()


def solve_whole(
    program: Program,
    search: Search,
    tables: Callable[[Solution], Tables],
    *,
    seconds: float = np.inf,
    backend: Backend = "highs",
    hint: Floats | None = None,
) -> Solution:
    """Solves a programme that is the whole model, so its plans and its bounds are the search's."""

    def pass_on(solution: Solution) -> None:
        search.step()
        if solution.found:
            search.offer(solution.objective, lambda: tables(solution))
        if solution.bound is not None:
            search.prove(solution.bound)
        if solution.status == "infeasible":
            search.prove_infeasible()

    return solve(program, search, seconds=seconds, backend=backend, hint=hint, on_progress=pass_on)
