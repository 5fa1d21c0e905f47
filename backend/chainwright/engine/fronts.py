"""Draws the Pareto front of a network whose planner has several objectives."""

from collections.abc import Callable

import numpy as np

from chainwright.engine.checking import Checked
from chainwright.engine.judging import Judge
from chainwright.engine.solving import Watcher, attend, explained, go_on_from, new_search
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
    def __init__(self, checked: Checked, options: FrontOptions, search: Search) -> None:
        self._checked, self._options, self._search = checked, options, search
        self._method, self._objectives = front_method(checked, options), checked.planner.objectives
        self._complete = False
        self._limits = checked.aim(options).limits
        self._signs = np.array([objective.sign for objective in self._objectives])
        self.engine: EpsilonFront[Plan] = EpsilonFront(
            len(self._objectives), self._solve_cell, search
        )

    def draw(self) -> None:
        engine, search = self.engine, self._search
        if engine.find_payoff(
            max(search.seconds_left * _PAYOFF_SHARE, 2.0), lexicographic=self._method.lexicographic
        ):
            grid = self._options.grid
            engine.fill(engine.even_levels(grid))
            if (
                self._method.looks_closer
                and 2 < len(engine.points) < grid**2 / 3
                and not search.over
            ):
                engine.fill(engine.closer_levels(grid))
            self._complete = not engine.unsettled

    def _solve_cell(self, cell: Cell[Plan]) -> Answer[Plan]:
        limits, bonus = dict(self._limits), {}
        for objective, floor, weight in zip(
            self._objectives, cell.floors.tolist(), cell.bonus.tolist(), strict=True
        ):
            if floor > objective.sign * limits.get(objective.name, -objective.sign * np.inf):
                limits[objective.name], bonus[objective.name] = objective.sign * floor, weight
        checked = self._checked.aimed(Aim(self._objectives[cell.objective].name, limits, bonus))
        options = Options(
            method=self._method.solves_by, gap=self._options.gap, backend=self._options.backend
        )
        seconds = cell.seconds
        while True:
            search = self._search.part(seconds=seconds, maximise=checked.planner.maximise)
            search.threads = 1
            if cell.start:
                go_on_from(cell.start.payload, checked, search, strict=False)
            checked.planner.solve(checked.data, search, options)
            plan = Judge(checked, search, options.method).plan()
            # Without any point there is no front, so the first may take as long as it needs.
            if (
                plan.found
                or search.infeasible
                or self.engine.points
                or self._search.over
                or not search.over
            ):
                break
            seconds *= 3
        if not plan.objectives:
            return Answer(infeasible=search.infeasible)
        values = self._signs * [plan.objectives[objective.name] for objective in self._objectives]
        return Answer(Point(values, plan), proven=search.proven)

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
) -> Front:
    """The front. `on_front` is given it whenever it has changed; Stop keeps what has been found."""
    watcher = watcher or Watcher()
    search = new_search(checked, options, watcher)
    drawing = _Drawing(checked, options, search)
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
