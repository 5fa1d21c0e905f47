"""Runs a method under watch, so that limits and Stop hold whatever the method is doing."""

import logging
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

from chainwright.engine.checking import Checked
from chainwright.engine.explaining import Enquiry, Outcome
from chainwright.engine.judging import Judge
from chainwright.optimize.search import Clock, Progress, Search
from chainwright.planners.options import InvalidOptions, Options, RunOptions
from chainwright.planners.plan import Plan

_TICK_SECONDS = 0.1
# How long a method may take to notice the end before its result is collected without it.
_GRACE_SECONDS = 0.4
_CHECKPOINT_SECONDS = 2.0
COMPILING = (
    "Compiling the solver for this computer. This happens once, and takes none of the time limit."
)
EXPLAINING = "No plan can meet every rule. Looking for the cause, and for remedies."

Result = TypeVar("Result")
_log = logging.getLogger("chainwright")


@dataclass(frozen=True)
class Watcher:
    """Who follows a solve. Each is called from the thread that called `solve`."""

    stop: threading.Event | None = None
    on_progress: Callable[[Progress], None] | None = None  # each new point of the curve
    on_status: Callable[[str], None] | None = None  # why nothing moves; "" when it moves again
    on_checkpoint: Callable[[Plan], None] | None = None  # now and then, the best plan so far


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def new_search(checked: Checked, options: RunOptions, watcher: Watcher) -> Search:
    return Search(
        Clock(options.time_limit, watcher.stop),
        maximise=checked.planner.maximise,
        target_gap=options.gap,
        seed=options.seed,
        threads=options.threads or _cores(),
        iterations=getattr(options, "iterations", None),
    )


def attend(
    work: Callable[[], Result], search: Search, watcher: Watcher, on_tick: Callable[[], None]
) -> "Future[Result]":
    """Runs `work` in a thread until it ends or overstays. Ctrl-C counts as Stop."""
    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            # On matrices as small as ours, numpy's own threads only get in the way.
            with threadpool_limits(1):
                result = work()
            outcome.set_result(result)
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, name="search", daemon=True).start()
    reported: Progress | None = None
    compiling, overdue = False, float("inf")
    while True:
        try:
            finished = bool(wait([outcome], _TICK_SECONDS).done)
            if watcher.on_status and search.clock.is_paused != compiling:
                compiling = not compiling
                watcher.on_status(COMPILING if compiling else "")
            trace = search.trace[:]
            if watcher.on_progress and trace and trace[-1] is not reported:
                fresh = [p for p in trace[:-1] if reported is None or p.seconds > reported.seconds]
                for reported in [*fresh, trace[-1]]:
                    watcher.on_progress(reported)
            if search.clock.seconds_left <= 0:
                overdue = min(overdue, time.monotonic() + _GRACE_SECONDS)
            if finished or time.monotonic() > overdue:
                search.end()
                return outcome
            on_tick()
        except KeyboardInterrupt:
            search.clock.stop.set()


def explained(
    result: Outcome, checked: Checked, options: RunOptions, search: Search, watcher: Watcher
) -> Outcome:
    """If it says that no plan exists: with why not, as far as the search's time allows."""
    if result.status != "infeasible":
        return result
    rest = Search(Clock(search.clock.seconds_left, search.clock.stop), seed=search.seed)
    enquiry = Enquiry(checked, options, rest)
    if watcher.on_status:
        watcher.on_status(EXPLAINING)
    outcome = attend(enquiry.run, rest, Watcher(), lambda: None)
    if watcher.on_status:
        watcher.on_status("")
    if outcome.done() and (error := outcome.exception()):
        # That no plan exists is proven, and is not to be lost over its explanation.
        _log.error("The search for the cause failed.", exc_info=error)
    return replace(enquiry.answer(result), seconds=search.progress().seconds)


def go_on_from(start: Plan, checked: Checked, search: Search, *, strict: bool = True) -> None:
    audit = checked.planner.evaluate(checked.data, start.tables)
    if not audit.violations:
        search.offer(audit.objective, lambda: start.tables)
    elif strict:
        raise InvalidOptions(f"The plan to start from does not fit: {audit.violations[0]}")


def solve(
    checked: Checked,
    options: Options,
    watcher: Watcher | None = None,
    *,
    start: Plan | None = None,
    known_bound: float | None = None,
) -> Plan:
    """The best plan that the method finds. `known_bound` must be proven for this very network."""
    checked.planner.check_options(options)
    checked = checked.as_asked(options)
    watcher, planner = watcher or Watcher(), checked.planner
    search = new_search(checked, options, watcher)
    judge = Judge(checked, search, options.method)
    if checked.obstacles:
        search.prove_infeasible()
        return explained(judge.plan(), checked, options, search, watcher)
    if start and start.found:
        go_on_from(start, checked, search)
    if known_bound is not None:
        search.prove(known_bound)
    next_checkpoint = time.monotonic() + _CHECKPOINT_SECONDS / 2

    def checkpoint() -> None:
        nonlocal next_checkpoint
        began = time.monotonic()
        if watcher.on_checkpoint and judge.has_news and began > next_checkpoint:
            watcher.on_checkpoint(judge.plan())
            # A large plan is slow to evaluate, and the search needs the time more.
            next_checkpoint = began + max(_CHECKPOINT_SECONDS, 20 * (time.monotonic() - began))

    outcome = attend(
        lambda: planner.solve(checked.data, search, options), search, watcher, checkpoint
    )
    if outcome.done() and (error := outcome.exception()):
        if watcher.on_checkpoint and search.has_plan:
            watcher.on_checkpoint(judge.plan())
        raise error
    return explained(judge.plan(), checked, options, search, watcher)


def study(
    checked: Checked, plan: Plan, name: str, options: Options, watcher: Watcher | None = None
) -> dict[str, Any] | None:
    """The result of one of the planner's studies, or None if it was cut short with nothing."""
    watcher, planner = watcher or Watcher(), checked.planner
    if name not in (known := [study.name for study in planner.studies]):
        raise InvalidOptions(
            f"There is no study “{name}”. Choose from: {', '.join(known) or 'none'}."
        )
    search = new_search(checked, options, watcher)
    shown = checked.shown(plan)
    outcome = attend(
        lambda: planner.compute_study(name, shown, search), search, watcher, lambda: None
    )
    return outcome.result() if outcome.done() else None
