"""One pass over a grid, whose cells are shared between this computer's cores and any helpers."""

import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from chainwright.optimize.epsilon_grid import Grid, Place
from chainwright.optimize.search import Search

Question = TypeVar("Question")
Reply = TypeVar("Reply")

_TICK_SECONDS = 0.05
_FIRST_REFUSAL_SECONDS = 1.0  # for which an offer is left to the helpers, if there is other work


@dataclass(frozen=True)
class _Errand(Generic[Question]):
    at: Place
    question: Question
    since: float = field(default_factory=time.monotonic)


class Pass(Generic[Question, Reply]):
    """`solve` runs in other threads. `offer` gives None if it makes no offer, or else a future.

    That future is running once a helper has it, is withdrawn by cancelling, and gives None if its
    helper is lost. A core never waits for an offer that nobody has taken.
    """

    def __init__(
        self,
        grid: Grid,
        search: Search,
        solve: Callable[[Question], Reply],
        offer: Callable[[Question], Future[Reply | None] | None] | None,
    ) -> None:
        self._grid, self._search, self._solve, self._offer = grid, search, solve, offer
        self._here: dict[Future[Reply | None], _Errand[Question]] = {}
        self._away: dict[Future[Reply | None], _Errand[Question]] = {}
        # These are not offered again, in case it was the cell that brought its helper down.
        self._lost: list[Place] = []

    @property
    def helpers(self) -> int:
        return sum(future.running() for future in self._away)

    def make(
        self, pose: Callable[[Place], Question], hear: Callable[[Question, Reply], None]
    ) -> None:
        with ThreadPoolExecutor(self._search.threads) as cores:
            try:
                while True:
                    self._collect(hear)
                    if not self._search.over:
                        self._hand_out(cores, pose)
                    if not self._here and (self._search.over or not self._away):
                        return
                    wait([*self._here, *self._away], _TICK_SECONDS, FIRST_COMPLETED)
            except BaseException:
                self._search.end()
                raise

    def _collect(self, hear: Callable[[Question, Reply], None]) -> None:
        for errands in (self._here, self._away):
            for future in [future for future in errands if future.done()]:
                errand = errands.pop(future)
                if (reply := future.result()) is None:
                    self._lost.append(errand.at)
                else:
                    self._grid.busy.remove(errand.at)
                    hear(errand.question, reply)
        for future, errand in list(self._away.items()):
            if self._grid.answered[errand.at] and future.cancel():
                self._grid.busy.remove(self._away.pop(future).at)

    def _withdraw(self, older_than: float) -> Place | None:
        for future, errand in self._away.items():
            if time.monotonic() - errand.since >= older_than and future.cancel():
                return self._away.pop(future).at
        return None

    def _next_for_a_core(self) -> Place | None:
        if self._lost:
            return self._lost.pop()
        return self._withdraw(_FIRST_REFUSAL_SECONDS) or self._grid.take() or self._withdraw(0.0)

    def _hand_out(self, cores: ThreadPoolExecutor, pose: Callable[[Place], Question]) -> None:
        while len(self._here) < self._search.threads and (at := self._next_for_a_core()):
            errand = _Errand(at, pose(at))
            self._here[cores.submit(self._solve, errand.question)] = errand
        # There is always more on offer than is taken, so every idle helper soon has a cell.
        while self._offer and len(self._away) <= 1.5 * self.helpers and (at := self._grid.take()):
            errand = _Errand(at, pose(at))
            if future := self._offer(errand.question):
                self._away[future] = errand
            else:
                self._lost.append(at)
                self._offer = None
