"""The progress of a solve, on standard error."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event

from rich.console import Console
from rich.live import Live
from rich.spinner import Spinner

from chainwright.cli.printing import plain
from chainwright.engine.solving import Watcher
from chainwright.optimize.search import Progress, relative_gap
from chainwright.wording import Units, percent

_LOG_SECONDS = 2.0


class _Line:
    """Redrawn in place on a terminal. In a log it is a new line now and then."""

    def __init__(self, console: Console, units: Units) -> None:
        self._console, self._units = console, units
        self._began, self._logged = time.monotonic(), -math.inf
        self._figures, self._status = "no plan yet", ""
        self._has_plan = False
        self._spinner = Spinner("dots")

    def on_progress(self, point: Progress) -> None:
        money = self._units.money
        parts = ["no plan yet" if point.best is None else f"best {money(point.best)}"]
        if point.bound is not None:
            parts.append(f"bound {money(point.bound)}")
        if (gap := relative_gap(point.best, point.bound)) is not None:
            parts.append(f"gap {percent(gap)}")
        self._figures = "  ".join(parts)
        first_plan = point.best is not None and not self._has_plan
        self._has_plan |= first_plan
        due = first_plan or point.seconds >= self._logged + _LOG_SECONDS
        if due and not self._console.is_interactive:
            self._logged = point.seconds
            self._console.print(plain(f"{point.seconds:.1f} s  {self._figures}"))

    def on_status(self, status: str) -> None:
        self._status = status
        if status and not self._console.is_interactive:
            self._console.print(plain(status))

    def draw(self) -> Spinner:
        figures = f"{time.monotonic() - self._began:.0f} s  {self._figures}  (Ctrl-C stops)"
        self._spinner.update(text=plain(self._status or figures))
        return self._spinner


@contextmanager
def watching(console: Console, units: Units, stop: Event) -> Iterator[Watcher]:
    line = _Line(console, units)
    watcher = Watcher(stop, line.on_progress, line.on_status)
    if not console.is_interactive:
        yield watcher
        return
    with Live(console=console, get_renderable=line.draw, transient=True, refresh_per_second=8):
        yield watcher
