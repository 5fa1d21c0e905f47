"""Sustainable's own method: ever closer relaxations give the bound, and their designs are made whole."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from chainwright.arrays import Bools, Ints
from chainwright.optimize import solver
from chainwright.optimize.program import Program, Solution
from chainwright.optimize.search import Search
from chainwright.planners.options import Options
from chainwright.planners.plain import solve_plain
from chainwright.planners.sustainable.ceilings import build_model
from chainwright.planners.sustainable.data import Sustainable
from chainwright.planners.sustainable.model import SustainableModel
from chainwright.planners.sustainable.relaxation import require_a_truck, with_periods_merged

_QUICK_TO_SOLVE = 4000  # variables
_ROUGH_GAP = 2e-3  # a merged model is further than this from the truth anyway


def solve(data: Sustainable, search: Search, options: Options) -> None:
    solver.warm_up(min(2, search.threads))
    model = build_model(data, search)
    require_a_truck(model)
    planning = _Planning(model, search)
    ladder = _block_ladder(data) if model.size > _QUICK_TO_SOLVE else []
    for blocks in ladder:
        planning.follow(
            *with_periods_merged(model, planning.relaxed, blocks),
            max(search.target_gap / 3, _ROUGH_GAP),
        )
    planning.follow(
        planning.relaxed, np.arange(model.size), max(search.target_gap / 3, _ROUGH_GAP / 10)
    )
    if not search.over:
        solve_plain(lambda: model, search)


def _block_ladder(data: Sustainable) -> list[list[Ints]]:
    """Ever finer blocks of periods. Those before the first returns are unlike the rest, and stay apart."""
    early, later = np.split(np.arange(data.periods), [data.lifetime])
    ladder = [
        [early, *np.array_split(later, count)] for count in (1, 3) if 1.5 * count <= len(later)
    ]
    return ladder or [[np.arange(data.periods)]] * (data.periods > 2)


class _Planning:
    def __init__(self, model: SustainableModel, search: Search) -> None:
        self._model, self._search, self._whole = model, search, model.program()
        self.relaxed = self._whole.relaxed(model.variables.trips)
        self._tried: set[bytes] = set()

    def follow(self, program: Program, place: Ints, gap: float) -> None:
        """Solves a relaxation. A second core makes plans of its designs while it is still at work."""
        search, used = self._search, place[self._model.variables.used]
        with ThreadPoolExecutor(1) as second_core:
            rounding = second_core.submit(lambda: None)

            def hear(news: Solution) -> None:
                nonlocal rounding
                search.step()
                if news.bound is not None:
                    search.prove(news.bound)
                if news.status == "feasible" and search.threads > 1 and rounding.done():
                    rounding.result()
                    rounding = second_core.submit(self._make_whole, news[used] > 0.5)

            start = (
                self._model.hint_from(search.candidates[-1].tables())
                if search.candidates and program is self.relaxed
                else None
            )
            best = solver.solve(
                program,
                search,
                seconds=0.6 * search.seconds_left,
                gap=gap,
                hint=start,
                highs=solver.LEAN,
                on_progress=hear,
            )
            if best.status == "infeasible":
                search.prove_infeasible()
            if best.found:
                self._make_whole(best[used] > 0.5, best if program is self.relaxed else None)
        rounding.result()

    def _solve(self, program: Program, share: float, *, is_plan: bool = False) -> Solution:
        def offer(news: Solution) -> None:
            if is_plan and news.found:
                self._search.offer(news.objective, lambda: self._model.tables(news))

        gap, seconds = (
            max(self._search.target_gap / 4, _ROUGH_GAP / 4),
            share * self._search.seconds_left,
        )
        return solver.solve(
            program, self._search, seconds=seconds, gap=gap, highs=solver.LEAN, on_progress=offer
        )

    def _make_whole(self, sites: Bools, fractional: Solution | None = None) -> None:
        """With these sites: the best technologies and routes, and then whole trips on those routes."""
        of = self._model.variables
        if fractional is None:
            if sites.tobytes() in self._tried:
                return
            self._tried.add(sites.tobytes())
            fractional = self._solve(self.relaxed.fixed(of.used, sites), 0.25)
        if (
            fractional.status == "infeasible"
        ):  # merged periods can hide a peak that needs another site
            fractional = self._solve(self.relaxed.fixed(of.used[sites], np.ones(1)), 0.25)
        if not fractional.found or not self._search.improves(fractional.objective):
            return
        designed = self._whole.fixed(of.used, fractional[of.used].round()).fixed(
            of.installed, fractional[of.installed].round()
        )
        never = fractional[of.trips].sum(axis=1) < 1e-7
        weightless = fractional[of.flows].sum(axis=(1, 2)) > 0
        for program in (designed.fixed(of.trips[never & ~weightless], np.zeros(1)), designed):
            if self._solve(program, 0.4, is_plan=True).found:
                return
