"""Draws the Pareto front of a network whose planner has several objectives."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace

import numpy as np

from chainwright.engine.cells import CellResult, CellTask, Helpers, solve_within
from chainwright.engine.checking import Checked
from chainwright.engine.solving import Watcher, attend, explained, new_search
from chainwright.optimize.epsilon import Answer, Cell, EpsilonFront, Point
from chainwright.optimize.front_metrics import front_metrics
from chainwright.optimize.search import Search
from chainwright.planners.aims import Aim
from chainwright.planners.front import Front
from chainwright.planners.options import FrontOptions, InvalidOptions, Options
from chainwright.planners.plan import Plan
from chainwright.planners.planner import FrontMethod
from chainwright.wording import percent

_PAYOFF_SHARE = 1 / 25  # of the time limit, for each objective's best plan
_RETURN_SECONDS = 1.5  # for a cell to reach a helper, and for its answer to come back


def front_method(checked: Checked, options: FrontOptions) -> FrontMethod:
    methods = {method.name: method for method in checked.planner.front_methods}
    if not methods:
        raise InvalidOptions(
            f"The {checked.planner.name} planner has one objective, and so no front. Use solve."
        )
    if options.method not in methods:
        raise InvalidOptions(
            f"There is no front method “{options.method}”. Choose from: {', '.join(methods)}."
        )
    return methods[options.method]


class _Drawing:
    def __init__(
        self, checked: Checked, options: FrontOptions, search: Search, helpers: Helpers | None
    ) -> None:
        self._checked, self._options, self._search = checked, options, search
        self._method, self._objectives = front_method(checked, options), checked.planner.objectives
        self._helpers, self._complete = helpers, False
        self._earlier: Front | None = None
        self._limits = checked.aim(options).limits
        self._signs = np.array([objective.sign for objective in self._objectives])
        self.engine: EpsilonFront[Plan] = EpsilonFront(
            len(self._objectives), self._solve_cell, search, self._offer if helpers else None
        )

    def recall(self, earlier: Front) -> None:
        """Each plan says which cell it was found for, and how close its proof came."""
        self._earlier = earlier
        for plan in earlier.points:
            point, limits = self._point(plan), plan.limits or {}
            if plan.optimised != self._objectives[0].name:
                self.engine.add(point)
                continue
            floors = [
                o.sign * limits[o.name]
                if limits.get(o.name) != self._limits.get(o.name)
                else -np.inf
                for o in self._objectives
            ]
            proven = point.gap <= self._search.target_gap
            self.engine.learn(np.array(floors), Answer(point, proven=proven, cut_short=not proven))

    def draw(self) -> None:
        engine, search, grid = self.engine, self._search, self._options.grid
        if self._earlier and self._earlier.cells:
            engine.recall_payoff()
        elif not engine.find_payoff(
            max(search.seconds_left * _PAYOFF_SHARE, 2.0), lexicographic=self._method.lexicographic
        ):
            return
        engine.fill(engine.even_levels(grid))
        if self._method.looks_closer and 2 < len(engine.points) < grid**2 / 3 and not search.over:
            engine.fill(engine.closer_levels(grid))
        engine.retry()
        self._complete = not engine.unsettled

    def _task(self, cell: Cell[Plan]) -> CellTask:
        limits, bonus = dict(self._limits), {}
        for objective, floor, weight in zip(
            self._objectives, cell.floors.tolist(), cell.bonus.tolist(), strict=True
        ):
            if floor > objective.sign * limits.get(objective.name, -objective.sign * np.inf):
                limits[objective.name], bonus[objective.name] = objective.sign * floor, weight
        options = Options(
            method=self._method.solves_by,
            threads=1,
            **self._options.model_dump(include={"gap", "backend", "seed"}),
        )
        aim = Aim(self._objectives[cell.objective].name, limits, bonus)
        return CellTask(aim, options, cell.start.payload if cell.start else None)

    def _point(self, plan: Plan) -> Point[Plan]:
        assert plan.objectives
        values = self._signs * [plan.objectives[objective.name] for objective in self._objectives]
        return Point(values, plan, np.inf if plan.gap is None else plan.gap)

    def _answer(self, result: CellResult) -> Answer[Plan]:
        point = self._point(result.plan) if result.plan.found else None
        return Answer(point, result.plan.status == "infeasible", result.proven, result.cut_short)

    def _solve_cell(self, cell: Cell[Plan]) -> Answer[Plan]:
        task, seconds = self._task(cell), cell.seconds
        while True:
            answer = self._answer(solve_within(self._search, self._checked, task, seconds))
            # Without any point there is no front, so the first may take as long as it needs.
            if answer.point or not answer.cut_short or self.engine.points or self._search.over:
                return answer
            seconds *= 3

    def _offer(self, cell: Cell[Plan]) -> Future[Answer[Plan] | None] | None:
        seconds = min(cell.seconds, self._search.seconds_left - _RETURN_SECONDS)
        if seconds < min(cell.seconds, _RETURN_SECONDS):
            return None
        task = self._task(cell)

        def read(result: CellResult) -> Answer[Plan] | None:
            # The helper's evaluator has passed it, but a helper may run another release.
            checked, plan = self._checked.aimed(task.aim), result.plan
            if plan.found and checked.planner.evaluate(checked.data, plan.tables).violations:
                return None
            return self._answer(result)

        assert self._helpers
        timed = task.options.model_copy(update={"time_limit": seconds})
        return self._helpers.offer(replace(task, options=timed), read)

    def front(self) -> Front:
        engine, checked = self.engine, self._checked
        points = sorted(engine.points, key=lambda point: -point.values[0])
        about = (checked.planner.name, self._options.method)
        seconds = round(self._search.clock.seconds, 4)
        if not points:
            if checked.obstacles or engine.infeasible:
                summary = " ".join(["No plan can meet every rule.", *checked.obstacles[:1]])
                return Front(*about, "infeasible", seconds, summary, notes=checked.obstacles)
            return Front(
                *about,
                "no_plan",
                seconds,
                "No plan was found before the search ended. Allow more time.",
            )
        values = np.array([point.values for point in points])
        ideal, nadir = values.max(axis=0), values.min(axis=0)
        shortfall = (ideal - values) / np.where(ideal > nadir, ideal - nadir, 1.0)
        plans = [point.payload for point in points]
        gaps = [plan.gap for plan in plans if plan.gap is not None]
        proof = (
            f" Half are proven within {percent(float(np.median(gaps)))} of the best."
            if len(gaps) == len(plans) > 2
            else ""
        )
        found = f"{len(plans):,} plans, none of which another beats on every count."
        found = found if len(plans) > 1 else "1 plan, the best found on every count."
        return Front(
            *about,
            status="complete" if self._complete else "partial",
            seconds=seconds,
            summary=f"{found}{proof}",
            metrics=front_metrics(values, ideal, nadir),
            balanced=int(np.argmin(np.linalg.norm(shortfall, axis=1))),
            cells_done=engine.cells_done,
            cells=engine.cells,
            notes=list(dict.fromkeys(note for plan in plans for note in plan.notes)),
            points=plans,
        )


def pareto(
    checked: Checked,
    options: FrontOptions,
    watcher: Watcher | None = None,
    on_front: Callable[[Front], None] | None = None,
    *,
    earlier: Front | None = None,
    helpers: Helpers | None = None,
) -> Front:
    """The front. `on_front` is given it whenever it has changed; Stop keeps what has been found.

    `earlier` is what an interrupted search with the same network and options had found.
    """
    watcher = watcher or Watcher()
    search = new_search(checked, options, watcher)
    drawing = _Drawing(checked, options, search, helpers)
    if earlier and earlier.found:
        drawing.recall(earlier)
    shown = (drawing.engine.points, 0)

    def show_news() -> None:
        nonlocal shown
        engine = drawing.engine
        if on_front and (engine.points is not shown[0] or engine.cells_done != shown[1]):
            shown = (engine.points, engine.cells_done)
            on_front(drawing.front())

    if not checked.obstacles:
        outcome = attend(drawing.draw, search, watcher, show_news)
        if outcome.done() and (error := outcome.exception()):
            show_news()
            raise error
    return explained(drawing.front(), checked, options, search, watcher)
