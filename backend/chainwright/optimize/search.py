"""The state of one solve: when to stop, the best plans, the bound, and their history."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, ClassVar
from weakref import WeakSet

Tables = dict[str, list[dict[str, Any]]]

# A solver's own "optimal" is this far from exact, so a gap of 0 could never be met.
_EXACT = 1e-9
_KEPT_PLANS = 4


def relative_gap(objective: float | None, bound: float | None) -> float | None:
    if objective is None or bound is None:
        return None
    if abs(objective) < _EXACT:
        return 0.0 if abs(bound) < _EXACT else None
    return abs(objective - bound) / abs(objective)


@dataclass(frozen=True)
class Progress:
    """A point of the convergence curve."""

    seconds: float
    iteration: int
    best: float | None
    bound: float | None


@dataclass(frozen=True)
class Candidate:
    """A plan as a method offers it. Its tables are only made if it is to be shown."""

    value: float
    tables: Callable[[], Tables]


class Clock:
    """Wall time since a solve began, less the time spent compiling kernels."""

    _all: ClassVar[WeakSet["Clock"]] = WeakSet()
    _registering: ClassVar[threading.Lock] = threading.Lock()

    def __init__(self, limit: float, stop: threading.Event | None = None) -> None:
        self.limit = limit
        self.stop = stop or threading.Event()
        self._began = time.monotonic()
        self._paused_at: float | None = None
        with self._registering:
            self._all.add(self)

    @classmethod
    def running(cls) -> list["Clock"]:
        with cls._registering:
            return list(cls._all)

    @property
    def seconds(self) -> float:
        return (self._paused_at or time.monotonic()) - self._began

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.stop.is_set() else max(0.0, self.limit - self.seconds)

    @property
    def is_paused(self) -> bool:
        return self._paused_at is not None

    @contextmanager
    def paused(self) -> Iterator[None]:
        self._paused_at = time.monotonic()
        try:
            yield
        finally:
            self._began += time.monotonic() - self._paused_at
            self._paused_at = None


class Search:
    """A method offers plans and proves bounds here, until the search is `over`. Thread-safe."""

    def __init__(
        self,
        clock: Clock,
        *,
        maximise: bool = False,
        target_gap: float = 1e-4,
        seed: int = 0,
        threads: int = 1,
        iterations: int | None = None,
    ) -> None:
        self.clock, self.maximise, self.seed, self.threads = clock, maximise, seed, threads
        self.target_gap = max(target_gap, _EXACT)
        self.iterations = iterations
        self.iteration = 0
        self._sign = -1.0 if maximise else 1.0
        self.best = self._sign * math.inf
        self.bound = -self._sign * math.inf
        self.infeasible = False
        self.candidates: deque[Candidate] = deque(maxlen=_KEPT_PLANS)
        self.trace: list[Progress] = []
        self._parent: Search | None = None
        self._ended, self._turn_ends = False, math.inf
        self._lock = threading.Lock()

    def part(
        self,
        *,
        seconds: float = math.inf,
        target_gap: float | None = None,
        maximise: bool | None = None,
    ) -> "Search":
        """A search for another problem, which ends with this one and reports nothing to it."""
        part = Search(
            Clock(seconds),
            maximise=self.maximise if maximise is None else maximise,
            target_gap=self.target_gap if target_gap is None else target_gap,
            seed=self.seed,
            threads=self.threads,
        )
        part._parent = self
        return part

    @property
    def seconds_left(self) -> float:
        inherited = self._parent.seconds_left if self._parent else math.inf
        return max(
            0.0, min(self.clock.seconds_left, self._turn_ends - self.clock.seconds, inherited)
        )

    @contextmanager
    def turn(self, seconds: float) -> Iterator[None]:
        """Within it the search is over after `seconds`, for every thread."""
        before, self._turn_ends = (
            self._turn_ends,
            min(self._turn_ends, self.clock.seconds + seconds),
        )
        try:
            yield
        finally:
            self._turn_ends = before

    @property
    def has_plan(self) -> bool:
        return math.isfinite(self.best)

    @property
    def cutoff(self) -> float:
        """What cannot beat this value need not be searched: the gap would be met without it."""
        return (
            self.best - self._sign * self.target_gap * abs(self.best)
            if self.has_plan
            else self.best
        )

    @property
    def proven(self) -> bool:
        """Whether the best plan is known to be within the target gap."""
        return self.has_plan and self._sign * (self.bound - self.cutoff) >= 0

    @property
    def over(self) -> bool:
        return (
            self._ended
            or self.infeasible
            or self.seconds_left <= 0
            or self.proven
            or (self.iterations is not None and self.iteration >= self.iterations)
            or (self._parent is not None and self._parent.over)
        )

    def end(self) -> None:
        self._ended = True

    def step(self) -> None:
        """Counts an iteration of the method's main loop."""
        self.iteration += 1

    def improves(self, value: float) -> bool:
        return self._sign * (self.best - value) > 1e-12 * abs(value)

    def offer(self, value: float, tables: Callable[[], Tables]) -> bool:
        """Keeps a plan if it is the best so far. `tables` may be called later, from any thread."""
        with self._lock:
            if not self.improves(value):
                return False
            self.best = float(value)
            self.candidates.append(Candidate(self.best, tables))
            self._record()
            return True

    def prove(self, bound: float) -> None:
        """Records that no plan of the whole model is better than `bound`, or than the best one."""
        with self._lock:
            bound = self._sign * min(self._sign * float(bound), self._sign * self.best)
            if math.isfinite(bound) and self._sign * (bound - self.bound) > 0:
                self.bound = bound
                self._record()

    def prove_infeasible(self) -> None:
        self.infeasible = not self.has_plan

    def progress(self) -> Progress:
        best, bound = (value if math.isfinite(value) else None for value in (self.best, self.bound))
        return Progress(round(self.clock.seconds, 4), self.iteration, best, bound)

    def _record(self) -> None:
        point = self.progress()
        # Points thin out as time passes, so that a long run's curve stays a few hundred long.
        crowded = len(self.trace) > 50 and point.seconds < 1.01 * self.trace[-2].seconds + 0.002
        if crowded:
            self.trace[-1] = point
        else:
            self.trace.append(point)
