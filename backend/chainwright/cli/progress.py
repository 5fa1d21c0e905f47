"""The progress of a solve or a front, on standard error."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from threading import Event

from rich.console import Console
from rich.live import Live
from rich.spinner import Spinner

from chainwright.cli.printing import plain
from chainwright.engine.checking import Checked
from chainwright.engine.solving import Watcher
from chainwright.optimize.search import Progress, relative_gap
from chainwright.planners.front import Front
from chainwright.wording import counted, percent

_LOG_SECONDS = 2.0


class Line:
    """Redrawn in place on a terminal. In a log it is a new line now and then."""

    def __init__(self, console: Console, checked: Checked, stop: Event) -> None:
        self.watcher = Watcher(stop, self._on_progress, self._on_status)
        self.front_watcher = Watcher(stop, on_status=self._on_status)
        self._console = console
        self._amount = partial(checked.planner.amount, units=checked.lookup.units)
        self._began, self._logged = time.monotonic(), -math.inf
        self._figures, self._status = "no plan yet", ""
        self._has_plan = False
        self._said: set[str] = set()
        self._spinner = Spinner("dots")

    def _on_progress(self, point: Progress) -> None:
        parts = ["no plan yet" if point.best is None else f"best {self._amount(point.best)}"]
        if point.bound is not None:
            parts.append(f"bound {self._amount(point.bound)}")
        if (gap := relative_gap(point.best, point.bound)) is not None:
            parts.append(f"gap {percent(gap)}")
        self._show(parts, point.seconds, has_plan=point.best is not None)

    def on_front(self, front: Front) -> None:
        parts = [f"{counted(len(front.points), 'plan')} found" if front.found else "no plan yet"]
        if front.cells:
            parts.append(f"{front.cells_done} of {front.cells} cells searched")
        self._show(parts, front.seconds, has_plan=front.found)

    def _show(self, parts: list[str], seconds: float, *, has_plan: bool) -> None:
        self._figures = "  ".join(parts)
        due = (has_plan and not self._has_plan) or seconds >= self._logged + _LOG_SECONDS
        self._has_plan |= has_plan
        if due and not self._console.is_interactive:
            self._logged = seconds
            self._console.print(plain(f"{seconds:.1f} s  {self._figures}"))

    def _on_status(self, status: str) -> None:
        self._status = status
        if status and status not in self._said and not self._console.is_interactive:
            self._said.add(status)  # the compiler starts anew for each kernel
            self._console.print(plain(status))

    def draw(self) -> Spinner:
        figures = f"{time.monotonic() - self._began:.0f} s  {self._figures}  (Ctrl-C stops)"
        self._spinner.update(text=plain(self._status or figures))
        return self._spinner


@contextmanager
def watching(console: Console, checked: Checked, stop: Event) -> Iterator[Line]:
    line = Line(console, checked, stop)
    if not console.is_interactive:
        yield line
        return
    with Live(console=console, get_renderable=line.draw, transient=True, refresh_per_second=8):
        yield line
